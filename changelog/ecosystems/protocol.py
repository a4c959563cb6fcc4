"""What an ecosystem provides: it reads a manifest into a value, and edits the manifest and its locks from that."""

import re
from abc import ABC, abstractmethod
from typing import NamedTuple

from changelog.ecosystems.editing import Keys, ParsedFile, Source, Target
from changelog.model.package import Spelling
from changelog.support.errors import ChangelogError
from changelog.tag_names import by_version, parse_version


class Manifest(NamedTuple):
    file: ParsedFile
    name: str | None
    versions: dict[Keys, str]
    """Each place that states the package's version, with its text."""
    is_dynamic: bool = False
    """Whether the build sets the version, whatever the file states."""
    inherits_version: bool = False
    """Whether the package takes the version of its workspace."""

    @property
    def version(self) -> str | None:
        return next(iter(self.versions.values()), None)

    def versions_to_replace(self, target: Target) -> dict[Keys, str]:
        """Return the places that a release writes: those that no build fills in."""
        if self.is_dynamic:
            return {}
        return {keys: text for keys, text in self.versions.items() if not _is_placeholder(text, target)}


class Ecosystem(ABC):
    manifest_name: str
    lock_names: tuple[str, ...] = ()
    spelling: Spelling = "semver"

    @property
    def file_names(self) -> tuple[str, ...]:
        return self.manifest_name, *self.lock_names

    @abstractmethod
    def read(self, source: Source) -> Manifest:
        """Read a manifest, and change nothing."""

    def write_manifest(self, manifest: Manifest, target: Target) -> None:
        """Replace the version in a manifest. A leading `v` stays."""
        source = manifest.file.source
        for keys, old in manifest.versions_to_replace(target).items():
            new = target.version_for(source, self.spelling)
            if not target.may_lower and old not in target.current and _is_later_release(old, new):
                raise ChangelogError(
                    f"{source.name} has the version {old}, which comes after the next version, {new}; "
                    f"tag the commit that was released as {old}, or name the version with --tag"
                )
            prefix = len(old) - len(old.lstrip("vV"))
            manifest.file.replace(keys, new, (prefix, len(old)))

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
