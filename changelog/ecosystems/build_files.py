"""What Maven, Gradle and .NET share: a build may state several versions, and not each one is the project's."""

import logging
import re
from abc import abstractmethod
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from changelog.ecosystems.editing import Place, Source, Sources, Target
from changelog.ecosystems.evidence import is_ignored, numbers_of
from changelog.ecosystems.protocol import Ecosystem, Manifest
from changelog.support.errors import ChangelogError

log = logging.getLogger(__name__)


class Declaration(NamedTuple):
    """One version that a build declares."""

    version: str
    places: Sequence[Place]
    label: Place | None = None
    """Where the part after the numbers stands, if the build keeps it apart."""
    numeric_copies: Sequence[Place] = ()
    """Places that follow the version, and take only its numbers."""
    is_numeric: bool = False
    """Whether the build also uses these places where a label is an error."""


def _without_label(version: str) -> str:
    return re.split(r"[^0-9.]", version)[0].rstrip(".")


class BuildTool(Ecosystem):
    spelling = "tag"

    @abstractmethod
    def declarations(self, source: Source, sources: Sources) -> list[Declaration]:
        """Return the versions that a build file declares for its own project."""

    @abstractmethod
    def takes_version_from_tag(self, source: Source, sources: Sources) -> bool: ...

    def read(self, source: Source, sources: Sources) -> Manifest:
        places = [place for each in self.declarations(source, sources) for place in each.places]
        return Manifest(source, None, places, is_dynamic=not places and self.takes_version_from_tag(source, sources))

    def write_manifest(self, manifest: Manifest, target: Target) -> None:
        for declaration in self.declarations(manifest.source, target.sources):
            self._write(declaration, target)

    def build_files(self, target: Target) -> list[Path]:
        """Return the paths at which the project may have build files."""
        return [target.folder / name for name in self.manifest_names]

    def is_main_version(self, declaration: Declaration, found: Sequence[Declaration], target: Target) -> bool:
        """Whether the layout shows that this is the version of the whole project."""
        return True

    def write_found(self, target: Target) -> list[Place]:
        """Write the versions that follow the releases, in files that no setting lists. Return the stale ones."""
        found = self._find(target)
        stale = []
        for declaration in found:
            whole = declaration.places[0]._replace(text=declaration.version)
            is_placeholder = not re.match(r"[vV]?[0-9]", whole.text) or (target.current and not numbers_of(whole.text))
            if is_placeholder or is_ignored(whole.source, target.sources):
                continue
            known = [*target.current, target.version]
            if declaration.is_numeric:
                known += [_without_label(version) for version in known]
            if any(self.holds(whole.text, version) for version in known) or (
                self.is_maintained(whole, target) and self.is_main_version(declaration, found, target)
            ):
                self._write(declaration, target)
            elif target.current:
                stale.append(whole)
        return stale

    def _find(self, target: Target) -> list[Declaration]:
        found = []
        for path in self.build_files(target):
            try:
                if source := target.sources.open(path):
                    if self.takes_version_from_tag(source, target.sources):
                        return []
                    found += self.declarations(source, target.sources)
            except ChangelogError as error:
                log.warning("%s does not get the version: %s", path.name, error)
        return found

    def _write(self, declaration: Declaration, target: Target) -> None:
        source, label = declaration.places[0].source, declaration.label
        manifest = Manifest(source, None, list(declaration.places), needs_evidence=True)
        if not manifest.places_to_write(target):
            return
        version = self.spell(target.version) or target.version
        numbers = _without_label(version)
        if declaration.is_numeric and not label and numbers != version:
            log.warning(
                "%s gets only %s, since the build also uses that value where only numbers may stand; "
                "give the rest of %s to the build, or add a VersionSuffix beside a VersionPrefix",
                *(source.name, numbers, version),
            )
        if label and not label.source.is_edited(label.find_span()):
            rest = version.removeprefix(numbers)
            label.source.replace(label.find_span(), rest if label.text.startswith("-") else rest.removeprefix("-"))
        # With a label, the numbers are only a plan, which a release may fall short of.
        if label or (declaration.is_numeric and numbers != version):
            target = target._replace(version=numbers, may_lower=True)
        super().write_manifest(manifest, target)
        for place in declaration.numeric_copies:
            if not place.source.is_edited(place.find_span()):
                place.replace(".".join([*numbers.split("."), "0", "0"][:3]))

    def new_text(self, place: Place, target: Target) -> str:
        return self.spell(target.version) or target.version
