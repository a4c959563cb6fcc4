"""Cargo: Cargo.toml, of a crate or of a workspace, and Cargo.lock."""

import glob
import logging
from collections.abc import Iterator
from pathlib import Path

from changelog.ecosystems.editing import Keys, ParsedFile, Source, Sources, Target
from changelog.ecosystems.protocol import Ecosystem, Manifest
from changelog.ecosystems.requirements import REQUIREMENT, allows

log = logging.getLogger(__name__)

_DEPENDENCY_TABLES = ("dependencies", "dev-dependencies", "build-dependencies")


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
            _raise_requirements(ParsedFile(manifest.source, "toml"), target)
        elif manifest.inherits_version:
            log.warning("%s takes its version from the workspace, so it is left alone", manifest.source.name)

    def write_lock(self, source: Source, manifest: Manifest, target: Target) -> bool:
        lock = ParsedFile(source, "toml")
        names = _released_crates(ParsedFile(manifest.source, "toml"), target.sources)
        version = target.version_for(source, self.spelling)
        entries = range(len(lock.items("package")))
        # Where two crates share a name, their dependents say "name version".
        references = set()
        for index in entries:
            name, old = lock.text("package", index, "name"), lock.text("package", index, "version")
            if name in names and old and not lock.get("package", index, "source"):
                lock.replace(("package", index, "version"), version)
                references.add(f"{name} {old}")
        for index in entries:
            for position, reference in enumerate(map(str, lock.items("package", index, "dependencies"))):
                if reference in references:
                    part = reference.index(" ") + 1, len(reference)
                    lock.replace(("package", index, "dependencies", position), version, part)
        return bool(references)


def _released_crates(manifest: ParsedFile, sources: Sources) -> set[str]:
    """The names of the crates whose version this manifest sets: its own, and those that inherit the workspace's."""
    crates = [manifest] if manifest.text("package", "version") else []
    if manifest.text("workspace", "package", "version"):
        crates += [crate for crate in _members(manifest, sources) if crate.get("package", "version", "workspace")]
    return {name for crate in crates if (name := crate.text("package", "name"))}


def _raise_requirements(manifest: ParsedFile, target: Target) -> None:
    """Raise each requirement on a released crate that would refuse its new version, since nothing would build."""
    names = _released_crates(manifest, target.sources)
    version = target.version_for(manifest.source, "semver").partition("+")[0]
    for crate in _members(_workspace_root(manifest, target.sources), target.sources):
        for keys in _path_dependencies(crate):
            name = crate.text(*keys, "package") or keys[-1]
            requirement = REQUIREMENT.fullmatch(crate.text(*keys, "version") or "")
            if name in names and requirement and not allows(requirement, version, default_operator="^"):
                crate.replace((*keys, "version"), version, requirement.span(2))


def _workspace_root(manifest: ParsedFile, sources: Sources) -> ParsedFile:
    above = manifest
    while above.get("workspace") is None:
        source = sources.nearest(above.source.path.parent.parent, "Cargo.toml")
        if source is None or len(source.path.parts) >= len(above.source.path.parts):
            return manifest
        above = ParsedFile(source, "toml")
    return above


def _members(root: ParsedFile, sources: Sources) -> list[ParsedFile]:
    """The root, the crates that it lists, and those that any of them depends on by path."""
    top = root.source.path.parent
    excluded = [top / str(folder) for folder in root.items("workspace", "exclude")]
    pending = [top]
    for pattern in root.items("workspace", "members"):
        pending += [top / folder for folder in glob.glob(str(pattern), root_dir=top, recursive=True)]
    members: dict[Path, ParsedFile] = {}
    while pending:
        folder = pending.pop().resolve()
        if folder in members or folder in excluded or not folder.is_relative_to(sources.root):
            continue
        if source := sources.open(folder / "Cargo.toml"):
            crate = members[folder] = ParsedFile(source, "toml")
            beside = [(folder / crate.get(*keys, "path")).resolve() for keys in _path_dependencies(crate)]
            pending += [each for each in beside if each.is_relative_to(top)]
    return list(members.values())


def _path_dependencies(crate: ParsedFile) -> Iterator[Keys]:
    owners: list[Keys] = [(), ("workspace",), *(("target", platform) for platform in crate.table("target"))]
    for owner in owners:
        for table in _DEPENDENCY_TABLES:
            for name in crate.table(*owner, table):
                if crate.text(*owner, table, name, "path"):
                    yield (*owner, table, name)
