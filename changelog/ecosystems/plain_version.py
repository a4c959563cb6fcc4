"""A file that holds nothing but the version, such as VERSION or version.txt."""

import re
from pathlib import Path

from changelog.ecosystems.editing import Source, Sources
from changelog.ecosystems.protocol import Ecosystem, Manifest
from changelog.ecosystems.scripts import lone_version, open_named


class PlainVersion(Ecosystem):
    manifest_names = ()  # When it is listed, it is a text file like any other.
    spelling = "tag"
    is_lenient = True

    def find_manifests(self, folder: Path, sources: Sources) -> list[Manifest]:
        paths = [path for path in sorted(folder.glob("*")) if re.fullmatch(r"(?i)\.?version(\.txt|\.md)?", path.name)]
        return [self.read(source, sources) for path in paths if (source := open_named(sources, path))]

    def read(self, source: Source, sources: Sources) -> Manifest:
        return Manifest(source, None, lone_version(source))
