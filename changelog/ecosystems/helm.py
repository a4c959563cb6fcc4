"""Helm: Chart.yaml. Its `appVersion` is the version of what the chart installs, so it stays."""

from changelog.ecosystems.editing import ParsedFile, Source, Sources
from changelog.ecosystems.protocol import Ecosystem, Manifest


class Helm(Ecosystem):
    manifest_names = ("Chart.yaml",)

    def read(self, source: Source, sources: Sources) -> Manifest:
        file = ParsedFile(source, "yaml")
        return Manifest(source, file.text("name"), file.places_at(("version",)))
