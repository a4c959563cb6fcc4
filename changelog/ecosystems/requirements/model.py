"""A requirement of one manifest on another, and what a release does to both."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from changelog.ecosystems.editing import Span
from changelog.ecosystems.requirements.ranges import Syntax, is_satisfied, raised, spelled


@dataclass(frozen=True)
class Requirement:
    """One manifest's requirement on another manifest of this repository."""

    folder: Path
    """The folder of the package that requires, or that inherits the requirement from its Cargo workspace."""
    file: str
    """The file that states it, from the repository's root."""
    dependency: Path
    """The folder of the required manifest."""
    name: str
    text: str
    """The requirement as it is written."""
    is_development: bool
    dependency_version: str | None
    """What the required manifest states now."""
    syntax: Syntax
    range_span: Span | None
    """The part of `text` that is a range. A plain path has none."""
    write_range: Callable[[str], None]
    manifest_name: str
    """The file name of the required manifest."""
    packed_operator: str | None = None
    """For `workspace:*`, `workspace:^` and `workspace:~`, the operator that the published package gets."""

    @property
    def range(self) -> str | None:
        return self.text[slice(*self.range_span)] if self.range_span else None

    def accepts(self, version: str, old: str | None) -> bool:
        """Whether the requirement can stay when its dependency goes from `old` to `version`.

        One that names a pre-release does not accept that final version, since it follows it there.
        """
        if self.packed_operator is not None:
            packed = spelled(old or self.dependency_version or "", self.syntax)
            return not packed or is_satisfied(self.packed_operator + packed, version, self.syntax)
        return self.range is None or is_satisfied(self.range, version, self.syntax)

    def raise_to(self, version: str) -> str:
        """Edit the file so that the range starts at this version, and return the requirement's new text."""
        if not self.range_span or not self.range:
            return self.text
        new = raised(self.range, version, self.syntax)
        if new != self.range:
            self.write_range(new)
        return self.text[: self.range_span[0]] + new + self.text[self.range_span[1] :]


class Move(NamedTuple):
    """A manifest that gets a new version."""

    name: str | None
    old: str | None
    new: str
    listed_lock: Path | None
    """The manifest's own lock, if `version_files` decides whether that gets the version."""


class Changes(NamedTuple):
    """What a release does in one ecosystem."""

    requirements: list[Requirement]
    moves: dict[Path, Move]
    """By the manifest's folder."""
    raised: dict[Path, list[tuple[Requirement, str]]]
    """By the folder that requires: each raised requirement, with its new text."""

    def version_in(self, lock: Path, folder: Path) -> str | None:
        """Return the new version that a lock must record for the manifest in this folder."""
        move = self.moves.get(folder)
        return move.new if move and move.listed_lock != lock else None
