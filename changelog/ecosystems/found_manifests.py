"""Writing the version into the manifests that no setting lists."""

import logging

from changelog.ecosystems.build_files import BuildTool
from changelog.ecosystems.editing import Place, Source, Target
from changelog.ecosystems.evidence import is_ignored, numbers_of
from changelog.ecosystems.protocol import Ecosystem, Manifest
from changelog.ecosystems.registry import ECOSYSTEMS
from changelog.support.errors import ChangelogError

log = logging.getLogger(__name__)


def write_found_manifests(target: Target) -> None:
    stale: list[Place] = []
    taken: set[Source] = set()
    for ecosystem in ECOSYSTEMS:
        if isinstance(ecosystem, BuildTool):
            stale += ecosystem.write_found(target)
            continue
        manifests = _find_manifests(ecosystem, target)
        for manifest in manifests:
            if ecosystem.is_lenient or manifest.needs_evidence:
                free = [place for place in manifest.places if place.source not in taken]
                manifest = with_maintained_places(ecosystem, manifest._replace(places=free), target, stale)
            ecosystem.write_manifest(manifest, target)
            for name in ecosystem.lock_names if manifest.places_to_write(target) else ():
                if lock := target.sources.nearest(target.folder, name):
                    ecosystem.write_lock(lock, manifest, target)
        taken.update(place.source for manifest in manifests for place in manifest.places)
    warn_of_stale(stale, target)


def _find_manifests(ecosystem: Ecosystem, target: Target) -> list[Manifest]:
    try:
        return ecosystem.find_manifests(target.folder, target.sources)
    except ChangelogError as error:
        if not ecosystem.is_lenient:
            raise
        log.warning("a manifest is passed over: %s", error)
        return []


def with_maintained_places(ecosystem: Ecosystem, manifest: Manifest, target: Target, stale: list[Place]) -> Manifest:
    """Return the manifest with only the places that a release may write, and add the stale ones to `stale`."""
    kept = []
    for place in manifest.places_to_write(target):
        is_filled_by_build = target.current and not numbers_of(place.text) and place.text not in target.current
        if is_filled_by_build or is_ignored(place.source, target.sources):
            continue
        if not ecosystem.is_maintained(place, target):
            stale.append(place)
        elif not ecosystem.spell(target.version):
            log.warning(
                "%s keeps %s, since its format has no version %s", place.source.name, place.text, target.version
            )
        else:
            kept.append(place)
    return manifest._replace(places=kept)


def warn_of_stale(places: list[Place], target: Target) -> None:
    left = [place for place in places if not place.source.is_edited((0, len(place.source.text)))]
    if names := dict.fromkeys(f"{place.source.name} ({place.text})" for place in left):
        log.warning(
            "the version stays as it is in %s, since the current one is %s; "
            "put that there, or choose the files with release.version_files",
            *(", ".join(names), target.current[0]),
        )
