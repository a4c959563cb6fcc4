"""PHP: composer.json. Most state no version, since Packagist takes it from the tag."""

import logging
import re

from changelog.ecosystems.editing import ParsedFile, Source, Sources, Target
from changelog.ecosystems.protocol import Ecosystem, Manifest

log = logging.getLogger(__name__)

_COMPOSER_VERSION = r"(?i)[0-9.]+(-?(alpha|beta|rc|patch|pl|[abp])([.-]?[0-9]+)*)?(-?dev)?(\+.+)?"


class Php(Ecosystem):
    manifest_names = ("composer.json",)
    is_lenient = True

    def read(self, source: Source, sources: Sources) -> Manifest:
        file = ParsedFile(source, "json")
        return Manifest(source, file.text("name"), file.places_at(("version",)))

    def spell(self, version: str) -> str | None:
        return version if re.fullmatch(_COMPOSER_VERSION, version) else None

    def write_manifest(self, manifest: Manifest, target: Target) -> None:
        super().write_manifest(manifest, target)
        source = manifest.source
        if source.new() != source.old and source.path.with_name("composer.lock").is_file():
            log.warning(
                "composer.lock's content-hash covers the version in %s; refresh it with `composer update --lock`",
                source.name,
            )
