"""npm: package.json, and package-lock.json or npm-shrinkwrap.json."""

import os
from pathlib import Path

from changelog.ecosystems.editing import ParsedFile, Source, Sources, Target
from changelog.ecosystems.protocol import Ecosystem, Manifest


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
        return True
