"""npm: package.json, and package-lock.json or npm-shrinkwrap.json."""

import logging
import os
import posixpath
from itertools import product
from pathlib import Path

from changelog.ecosystems.editing import ParsedFile, Source, Sources, Target
from changelog.ecosystems.protocol import Ecosystem, Manifest
from changelog.ecosystems.requirements import REQUIREMENT, allows

log = logging.getLogger(__name__)

_DEPENDENCY_TABLES = ("dependencies", "devDependencies", "optionalDependencies", "peerDependencies")


class Npm(Ecosystem):
    manifest_names = ("package.json",)
    lock_names = ("package-lock.json", "npm-shrinkwrap.json")

    def read(self, source: Source, sources: Sources) -> Manifest:
        file = ParsedFile(source, "json")
        return Manifest(source, file.text("name"), file.places_at(("version",)))

    def write_lock(self, source: Source, manifest: Manifest, target: Target) -> bool:
        lock = ParsedFile(source, "json")
        # A workspace's lock lists each member under its folder, and its root under the empty name.
        folder = Path(os.path.relpath(manifest.source.path.parent, source.path.parent)).as_posix()
        places = [("version",), ("packages", "", "version")] if folder == "." else [("packages", folder, "version")]
        present = [keys for keys in places if lock.text(*keys)]
        if not present:
            return False
        version = target.version_for(source, self.spelling)
        for keys in present:
            lock.replace(keys, version)
        if manifest.name and lock.get("packages", f"node_modules/{manifest.name}", "link"):
            _warn_of_unmet_requirements(lock, manifest.name, version)
        return True


def _warn_of_unmet_requirements(lock: ParsedFile, name: str, version: str) -> None:
    """Name each member whose requirement refuses the new version, since `npm ci` would fail."""
    members = [folder for folder in lock.table("packages") if "node_modules/" not in folder]
    for folder, table in product(members, _DEPENDENCY_TABLES):
        requirement = REQUIREMENT.fullmatch(lock.text("packages", folder, table, name) or "")
        if requirement and not allows(requirement, version.partition("+")[0], default_operator="="):
            log.warning(
                "%s requires %s %s, which refuses %s; raise that requirement, and run `npm install`",
                *(posixpath.join(folder, "package.json"), name, requirement[0], version),
            )
