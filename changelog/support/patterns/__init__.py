"""Regular expressions and path globs that behave as Rust's do."""

from changelog.support.patterns.globs import Glob
from changelog.support.patterns.matching import Pattern, compile_pattern

__all__ = ["Glob", "Pattern", "compile_pattern"]
