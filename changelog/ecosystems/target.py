"""What is being written, and for which project."""

from pathlib import Path
from typing import NamedTuple

from changelog.ecosystems.source import Sources


class Target(NamedTuple):
    sources: Sources
    folder: Path
    """That of the project or package."""
    version: str
    """As the tag spells it, without the tag's prefix."""
    current: tuple[str, ...] = ()
    """The versions that the files may hold now."""
    package: str | None = None
    may_lower: bool = False
    """Whether the version was named by the user, and so may come before a manifest's."""
