"""R: DESCRIPTION. Its versions are numbers only, and 1.2.0.9000 is the development version after 1.2.0."""

import re

from changelog.ecosystems.editing import Place, Source, Sources
from changelog.ecosystems.protocol import Ecosystem, Manifest


class R(Ecosystem):
    manifest_names = ("DESCRIPTION",)
    is_lenient = True

    def read(self, source: Source, sources: Sources) -> Manifest:
        name = re.search(r"(?m)^\ufeff?Package:\s*(\S+)", source.text)
        version = re.search(r"(?m)^Version:\s*([0-9]+(?:[.-][0-9]+)+)[^\S\n]*$", source.text)
        if not name or not version:
            return Manifest(source, None, [])
        return Manifest(source, name[1], [Place.at(source, version.span(1))])

    def spell(self, version: str) -> str | None:
        return version if re.fullmatch(r"[0-9]+([.-][0-9]+)+", version) else None

    def holds(self, text: str, version: str) -> bool:
        return super().holds(text.replace("-", "."), version.replace("-", "."))

    def is_development(self, text: str) -> bool:
        return bool(re.search(r"\.9[0-9]{3}$", text))
