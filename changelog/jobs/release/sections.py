"""The sections of a Markdown changelog."""

import re
from pathlib import Path

from changelog.model.precedence import by_version

_HEADING = r"(?m)^#{1,3} +\[?([\w@/-]*?\d+(?:\.\d+)+[\w.+-]*)(?!.*(?i:unreleased)).*\n"


def versions_in(path: Path, text: str) -> list[str]:
    return re.findall(_HEADING, text)


def section_notes(path: Path, text: str, version: str) -> str | None:
    _, *parts = re.split(_HEADING, text)
    bodies = (
        body for name, body in zip(parts[::2], parts[1::2], strict=True) if by_version(name) == by_version(version)
    )
    return next(bodies, None)
