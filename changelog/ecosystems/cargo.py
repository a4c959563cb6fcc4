"""Cargo: Cargo.toml, of a crate or of a workspace, and Cargo.lock."""

import logging
from collections.abc import Mapping

from changelog.ecosystems.editing import ParsedFile, Source, Sources, Target
from changelog.ecosystems.members import cargo_members
from changelog.ecosystems.protocol import Ecosystem, Manifest

log = logging.getLogger(__name__)


class Cargo(Ecosystem):
    manifest_names = ("Cargo.toml",)
    lock_names = ("Cargo.lock",)

    def read(self, source: Source, sources: Sources) -> Manifest:
        file = ParsedFile(source, "toml")
        places = file.places_at(("package", "version"), ("workspace", "package", "version"))
        inherits = bool(file.get("package", "version", "workspace"))
        return Manifest(source, file.text("package", "name"), places, inherits_version=inherits)

    def write_manifest(self, manifest: Manifest, target: Target) -> None:
        if manifest.places_to_write(target):
            super().write_manifest(manifest, target)
        elif manifest.inherits_version and not _is_workspace_version_edited(manifest, target.sources):
            log.warning("%s takes its version from the workspace, so it is left alone", manifest.source.name)

    def write_lock(self, source: Source, manifest: Manifest, target: Target) -> bool:
        lock = ParsedFile(source, "toml")
        names = _released_crates(ParsedFile(manifest.source, "toml"), target.sources)
        version = target.version_for(source, self.spelling)
        return write_locked_versions(lock, dict.fromkeys(names, version))


def write_locked_versions(lock: ParsedFile, versions: Mapping[str, str]) -> bool:
    """Give the crates of the repository that have these names their versions, and tell whether the lock has any."""
    entries = [(index, entry) for index, entry in enumerate(lock.items("package")) if isinstance(entry, dict)]
    # Where two crates share a name, their dependents say "name version".
    references = {}
    for index, entry in entries:
        name = str(entry.get("name"))
        if name in versions and "source" not in entry and (old := lock.text("package", index, "version")):
            lock.replace(("package", index, "version"), versions[name])
            references[f"{name} {old}"] = versions[name]
    for index, entry in entries:
        dependencies = entry.get("dependencies")
        for position, reference in enumerate(map(str, dependencies) if isinstance(dependencies, list) else ()):
            if reference in references:
                part = reference.index(" ") + 1, len(reference)
                lock.replace(("package", index, "dependencies", position), references[reference], part)
    return bool(references)


def _released_crates(manifest: ParsedFile, sources: Sources) -> set[str]:
    """The names of the crates whose version this manifest sets: its own, and those that inherit the workspace's."""
    crates = [manifest] if manifest.text("package", "version") else []
    if manifest.text("workspace", "package", "version"):
        members = [
            sources.open(folder / "Cargo.toml") for folder in cargo_members(manifest.source.path.parent, sources)
        ]
        files = [manifest, *(ParsedFile(source, "toml") for source in members if source)]
        crates += [crate for crate in files if crate.get("package", "version", "workspace")]
    return {name for crate in crates if (name := crate.text("package", "name"))}


def _is_workspace_version_edited(member: Manifest, sources: Sources) -> bool:
    """Whether this release has written the version that the member inherits."""
    above = {folder / "Cargo.toml" for folder in member.source.path.parents}
    return any(
        source.is_edited(place.find_span())
        for source in sources.opened()
        if source.path in above and source.has_edits
        for place in ParsedFile(source, "toml").places_at(("workspace", "package", "version"))
    )
