"""Helm: Chart.yaml. Its `appVersion` is the version of what the chart installs, so it stays."""

from changelog.ecosystems.editing import ParsedFile, Source
from changelog.ecosystems.protocol import Ecosystem, Manifest


class Helm(Ecosystem):
    manifest_name = "Chart.yaml"

    def read(self, source: Source) -> Manifest:
        file = ParsedFile(source, "yaml")
        return Manifest(file, file.text("name"), file.texts_at(("version",)))
