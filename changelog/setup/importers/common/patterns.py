"""Writing patterns, and translating those of other tools, whose dialects have features that ours lacks."""

import re

from changelog.support.errors import ChangelogError
from changelog.support.patterns import Pattern, escaped

VERSION = r"(\d+\.\d+\.\d+[\w.+-]*)"
"""A group that captures a version."""

_PIECE = re.compile(r"(?s)\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\(\?P?<\w+>|\(\?<?.|.")


def tag_pattern(prefix: str, suffix: str = "") -> str:
    return rf"^{escaped(prefix)}\d+\.\d+\.\d+" + (f".*{escaped(suffix)}$" if suffix else "")


def is_pattern(source: str) -> bool:
    try:
        Pattern(source)
    except ChangelogError:
        return False
    return bool(source)


def split_at_group(pattern: str, *openings: str) -> tuple[str, str, str] | None:
    """Return what is before, inside and after the first group that begins in one of these ways, such as `(?!`."""
    opening, depth = None, 0
    for piece in _PIECE.finditer(pattern):
        if opening is None and piece[0] in openings:
            opening = piece
        if opening and piece[0].startswith("("):
            depth += 1
        elif opening and piece[0] == ")":
            depth -= 1
            if not depth:
                return pattern[: opening.start()], pattern[opening.end() : piece.start()], pattern[piece.end() :]
    return None
