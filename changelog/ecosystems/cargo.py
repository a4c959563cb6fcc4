"""Cargo.toml, of a crate or of a workspace, and Cargo.lock."""

import logging

from changelog.ecosystems.cargo_workspace import follow_requirements, released_crates
from changelog.ecosystems.own_version import Found, write_own_version
from changelog.ecosystems.source import Source
from changelog.ecosystems.spelling import spell_for
from changelog.ecosystems.structured import Structure
from changelog.ecosystems.target import Target

log = logging.getLogger(__name__)


def write_manifest(source: Source, target: Target) -> Found:
    manifest = Structure(source, "toml")
    tables = [("package",), ("workspace", "package")]
    results = [write_own_version(manifest, (*table, "version"), target, "semver") for table in tables]
    if Found.VERSION in results:
        follow_requirements(manifest, target)
        return Found.VERSION
    if manifest.get("package", "version", "workspace"):
        log.warning("%s takes its version from the workspace, so it is left alone", source.name)
        return Found.DYNAMIC
    return Found.DYNAMIC if Found.DYNAMIC in results else Found.NOTHING


def write_lock(source: Source, manifest_source: Source, target: Target) -> bool:
    lock = Structure(source, "toml")
    names = released_crates(Structure(manifest_source, "toml"), target.sources)
    version = spell_for(target.version, "semver", source.name)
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
