"""package.json, and package-lock.json or npm-shrinkwrap.json."""

import logging
import os
import posixpath
from itertools import product
from pathlib import Path

from changelog.ecosystems.own_version import Found, write_own_version
from changelog.ecosystems.requirements import REQUIREMENT, admits
from changelog.ecosystems.source import Source
from changelog.ecosystems.spelling import spell_for
from changelog.ecosystems.structured import Keys, Structure
from changelog.ecosystems.target import Target

log = logging.getLogger(__name__)

_KINDS = ("dependencies", "devDependencies", "optionalDependencies", "peerDependencies")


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
    name = Structure(manifest_source, "json").text("name")
    if present and name and lock.get("packages", f"node_modules/{name}", "link"):
        _warn_of_refusals(lock, name, spell_for(target.version, "semver", source.name))
    return bool(present)


def _warn_of_refusals(lock: Structure, name: str, version: str) -> None:
    """Where one member's requirement refuses another, npm takes a published version instead, and `npm ci` fails."""
    members = [folder for folder in lock.table("packages") if "node_modules/" not in folder]
    for folder, kind in product(members, _KINDS):
        requirement = REQUIREMENT.fullmatch(lock.text("packages", folder, kind, name) or "")
        if requirement and not admits(requirement, version.partition("+")[0], bare="="):
            log.warning(
                "%s requires %s %s, which refuses %s; raise that requirement, and run `npm install`",
                *(posixpath.join(folder, "package.json"), name, requirement[0], version),
            )
