"""package.json, and package-lock.json or npm-shrinkwrap.json."""

import os
from pathlib import Path

from changelog.manifests.own_version import Found, write_own_version
from changelog.manifests.source import Source
from changelog.manifests.spelling import spell_for
from changelog.manifests.structured import Keys, Structure
from changelog.manifests.target import Target


def write_manifest(source: Source, target: Target) -> Found:
    return write_own_version(Structure(source, "json"), ["version"], target, "semver")


def write_lock(source: Source, manifest_source: Source, target: Target) -> bool:
    """A workspace's lock lists each member under its folder, and its root under the empty name."""
    lock = Structure(source, "json")
    folder = Path(os.path.relpath(manifest_source.path.parent, source.path.parent)).as_posix()
    places: list[Keys] = [("packages", folder, "version")]
    if folder == ".":
        places = [("version",), ("packages", "", "version")]
    present = [keys for keys in places if lock.text(*keys)]
    for keys in present:
        lock.replace(keys, spell_for(target.version, "semver", source.name))
    return bool(present)
