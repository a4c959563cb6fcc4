"""Dart and Flutter: pubspec.yaml. App stores want a higher build number, the 7 of 1.2.0+7, in each release."""

from changelog.ecosystems.editing import ParsedFile, Place, Source, Sources, Target
from changelog.ecosystems.protocol import Ecosystem, Manifest


class Dart(Ecosystem):
    manifest_names = ("pubspec.yaml",)
    is_lenient = True

    def read(self, source: Source, sources: Sources) -> Manifest:
        file = ParsedFile(source, "yaml")
        return Manifest(source, file.text("name"), file.places_at(("version",)))

    def new_text(self, place: Place, target: Target) -> str:
        new = super().new_text(place, target)
        old, _, build = place.text.partition("+")
        if "+" in new or not build.isdecimal():
            return new
        if old == new:  # The release is prepared, and has been counted.
            return place.text
        return f"{new}+{int(build) + 1:0{len(build)}d}"
