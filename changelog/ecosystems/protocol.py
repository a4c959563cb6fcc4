"""What an ecosystem provides: it reads a manifest into a value, and edits the manifest and its locks from that."""

import re
from abc import ABC, abstractmethod
from fnmatch import fnmatchcase
from pathlib import Path
from typing import NamedTuple

from changelog.ecosystems.editing import Place, Source, Sources, Target
from changelog.ecosystems.editing.spelling import spell
from changelog.ecosystems.evidence import is_same_version, label_of, numbers_of
from changelog.model.package import Spelling
from changelog.support.errors import ChangelogError
from changelog.tag_names import by_version, parse_version

_DEVELOPMENT_LABELS = {
    "dev",
    "devel",
    "develop",
    "development",
    "snapshot",
    "wip",
    "next",
    "pre",
    "alpha",
    "beta",
    "rc",
}


class Manifest(NamedTuple):
    source: Source
    name: str | None
    places: list[Place]
    """Where the package's version is stated: in the manifest, or in a file that this names."""
    is_dynamic: bool = False
    """Whether the build sets the version, whatever the file states."""
    inherits_version: bool = False
    """Whether the package takes the version of its workspace."""
    needs_evidence: bool = False
    """Whether a place is written only if `Ecosystem.is_maintained` says so."""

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
    is_lenient: bool = False
    """Whether projects may have such a manifest and not keep their version in it.

    One that is found needs evidence, and never stops a release. One that is listed, and shows no version, is searched
    as text.
    """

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

    def spell(self, version: str) -> str | None:
        """Return a version as this ecosystem spells it, or None if it has no such version."""
        return spell(version, self.spelling)

    def new_text(self, place: Place, target: Target) -> str:
        """Return what a release writes in a place."""
        if not self.is_lenient:
            return target.version_for(place.source, self.spelling)
        return self.spell(target.version) or target.version

    def holds(self, text: str, version: str) -> bool:
        """Whether the text of a place is this version."""
        return is_same_version(text, version) or is_same_version(text, self.spell(version) or version)

    def is_development(self, text: str) -> bool:
        """Whether a version marks the work between two releases, as 1.3.0.dev0 does."""
        return not _DEVELOPMENT_LABELS.isdisjoint(label_of(text))

    def is_maintained(self, place: Place, target: Target) -> bool:
        """Whether a place has kept up with the releases. Before the first release, each one has."""
        if not target.current or any(self.holds(place.text, each) for each in (*target.current, target.version)):
            return True
        if self.is_development(place.text):
            return numbers_of(place.text) >= min(map(numbers_of, target.current))
        # The last release had to pass over a file that cannot spell its version.
        return not self.spell(target.current[0]) and numbers_of(place.text) < numbers_of(target.version)

    def write_manifest(self, manifest: Manifest, target: Target) -> None:
        """Replace the version in each of a manifest's places."""
        for place in manifest.places_to_write(target):
            if (self.is_lenient or manifest.needs_evidence) and place.source.is_edited(place.find_span()):
                continue  # An entry of version_files, or another manifest, has chosen its spelling.
            old, new = place.text, self.new_text(place, target)
            is_known = old in target.current or (self.is_lenient and self.is_development(old))
            if not target.may_lower and not is_known and _is_later_release(old, new):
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
