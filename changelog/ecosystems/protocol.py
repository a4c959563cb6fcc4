"""What an ecosystem provides: it reads a manifest into a value, and edits the manifest and its locks from that."""

import re
from abc import ABC, abstractmethod
from fnmatch import fnmatchcase
from pathlib import Path
from typing import NamedTuple

from changelog.ecosystems.editing import Place, Source, Sources, Target
from changelog.model.package import Spelling
from changelog.support.errors import ChangelogError
from changelog.tag_names import by_version, parse_version


class Manifest(NamedTuple):
    source: Source
    name: str | None
    places: list[Place]
    """Where the package's version is stated: in the manifest, or in a file that this names."""
    is_dynamic: bool = False
    """Whether the build sets the version, whatever the file states."""
    inherits_version: bool = False
    """Whether the package takes the version of its workspace."""

    @property
    def version(self) -> str | None:
        return self.places[0].text if self.places else None

    def places_to_write(self, target: Target) -> list[Place]:
        """Return the places that a release writes: those that no build fills in."""
        if self.is_dynamic:
            return []
        return [place for place in self.places if not _is_placeholder(place.text, target)]


class Ecosystem(ABC):
    manifest_names: tuple[str, ...]
    """File names, in which `*` stands for any text."""
    lock_names: tuple[str, ...] = ()
    spelling: Spelling = "semver"

    @property
    def file_names(self) -> tuple[str, ...]:
        return *self.manifest_names, *self.lock_names

    def is_manifest(self, file_name: str) -> bool:
        return any(fnmatchcase(file_name, name) for name in self.manifest_names)

    def find_manifests(self, folder: Path, sources: Sources) -> list[Manifest]:
        """Read the manifests of the project or package in `folder`, which no setting lists."""
        found = [source for name in self.manifest_names for source in sources.matching(folder, name)]
        return [self.read(source, sources) for source in found]

    @abstractmethod
    def read(self, source: Source, sources: Sources) -> Manifest:
        """Read a manifest and the files that it names, and change nothing."""

    def write_manifest(self, manifest: Manifest, target: Target) -> None:
        """Replace the version in each of a manifest's places."""
        for place in manifest.places_to_write(target):
            old, new = place.text, target.version_for(place.source, self.spelling)
            if not target.may_lower and old not in target.current and _is_later_release(old, new):
                raise ChangelogError(
                    f"{place.source.name} has the version {old}, which comes after the next version, {new}; "
                    f"tag the commit that was released as {old}, or name the version with --tag"
                )
            place.replace(new)

    def write_lock(self, source: Source, manifest: Manifest, target: Target) -> bool:
        """Replace the version in a lock's entry for this manifest, and tell whether it has such an entry."""
        return False


def _is_placeholder(version: str, target: Target) -> bool:
    """Whether a build fills the version in, as with `${VERSION}`, or `0.0.0-development` in a released project."""
    if target.current and re.match(r"0\.0\.0-[A-Za-z]", version):
        return True
    return bool(version) and not re.match(r"[vV]?[0-9]", version)


def _is_later_release(old: str, new: str) -> bool:
    """Whether `old` is a final version with higher numbers than `new`. One like 2.0.0-dev is only a plan."""
    parsed, coming = parse_version(old), parse_version(new)
    return bool(parsed and coming and not parsed.suffix and by_version(parsed.core) > by_version(coming.core))
