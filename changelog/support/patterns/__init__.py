"""Regular expressions and path globs that behave as Rust's do."""

import re

from changelog.support.patterns.globs import Glob
from changelog.support.patterns.matching import Pattern, compile_pattern

__all__ = ["Glob", "Pattern", "compile_pattern", "escaped"]


def escaped(text: str) -> str:
    """Return a pattern that matches this text. `re.escape` also escapes spaces and dashes, which reads badly."""
    return re.sub(r"[\\.^$*+?()\[\]{}|]", r"\\\g<0>", text)
