"""Choosing the files that get the version, and the way to find its place in each."""

import logging
import os
import posixpath
import re
from pathlib import Path

from changelog.ecosystems.build_files import BuildTool
from changelog.ecosystems.editing import Place, Source, Target
from changelog.ecosystems.evidence import is_ignored, numbers_of
from changelog.ecosystems.listed_manifest import write_own_links
from changelog.ecosystems.places.key_path import write_at_key
from changelog.ecosystems.places.markers import write_at_markers
from changelog.ecosystems.places.text import write_at_pattern, write_over_current
from changelog.ecosystems.protocol import Ecosystem, Manifest
from changelog.ecosystems.registry import ECOSYSTEMS, ecosystem_of
from changelog.model.package import VersionFile
from changelog.support.errors import ChangelogError
from changelog.support.git import Git

log = logging.getLogger(__name__)


def write_version(target: Target, entries: tuple[VersionFile, ...], find_manifests: bool, changelog: Path) -> None:
    """Put the version into `target.sources`. Nothing is written to disk."""
    _write_entries(target, entries, changelog)
    if find_manifests:
        _write_found_manifests(target)


def _write_entries(target: Target, entries: tuple[VersionFile, ...], changelog: Path) -> None:
    listed = [(entry, _sources_of(entry, target, changelog)) for entry in entries]
    plain = [source for entry, sources in listed if not _count_places(entry) for _, source in sources]
    # Manifests go last, since they leave alone a file that they name and that has an entry of its own.
    for entry, sources in sorted(listed, key=lambda each: bool(ecosystem_of(posixpath.basename(each[0].path)))):
        if _count_places(entry) > 1:
            raise ChangelogError(f"the version file {entry.path} may have only one of pattern, key, markers and lines")
        results = [_write_entry(entry, name, source, target, plain) for name, source in sources]
        if entry.optional or any(results):
            continue
        if not sources:
            raise ChangelogError(
                f"version_files names {entry.path}, but {target.folder} has no such file besides the changelog; "
                "mend the path, or add optional = true"
            )
        raise ChangelogError(f"the version file {entry.path} {_describe_missing_place(entry, target)}")


def _write_found_manifests(target: Target) -> None:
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
                manifest = _with_maintained_places(ecosystem, manifest._replace(places=free), target, stale)
            ecosystem.write_manifest(manifest, target)
            for name in ecosystem.lock_names if manifest.places_to_write(target) else ():
                if lock := target.sources.nearest(target.folder, name):
                    ecosystem.write_lock(lock, manifest, target)
        taken.update(place.source for manifest in manifests for place in manifest.places)
    _warn_of_stale(stale, target)


def _find_manifests(ecosystem: Ecosystem, target: Target) -> list[Manifest]:
    try:
        return ecosystem.find_manifests(target.folder, target.sources)
    except ChangelogError as error:
        if not ecosystem.is_lenient:
            raise
        log.warning("a manifest is passed over: %s", error)
        return []


def _with_maintained_places(ecosystem: Ecosystem, manifest: Manifest, target: Target, stale: list[Place]) -> Manifest:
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


def _warn_of_stale(places: list[Place], target: Target) -> None:
    left = [place for place in places if not place.source.is_edited((0, len(place.source.text)))]
    if names := dict.fromkeys(f"{place.source.name} ({place.text})" for place in left):
        log.warning(
            "the version stays as it is in %s, since the current one is %s; "
            "put that there, or choose the files with release.version_files",
            *(", ".join(names), target.current[0]),
        )


def _count_places(entry: VersionFile) -> int:
    """Count the keys with which an entry names the place of the version."""
    return sum(map(bool, (entry.pattern, entry.key, entry.markers, entry.lines)))


def _sources_of(entry: VersionFile, target: Target, changelog: Path) -> list[tuple[str, Source]]:
    """Open an entry's files, except the changelog. Each comes with its listed name, which may be that of a link."""
    paths = [path for path in _paths_of(entry, target) if path.resolve() != changelog]
    return [(path.name, source) for path in paths if (source := target.sources.open(path))]


def _paths_of(entry: VersionFile, target: Target) -> list[Path]:
    """The file that an entry names, or those that match it and that git does not ignore."""
    root = target.sources.root
    written = entry.path.replace("\\", "/")
    folder = root if written.startswith("/") else target.folder
    path = folder / written.lstrip("/")
    if os.path.isfile(path) or not re.search(r"[*?[]", written):
        return [path]
    literal_folder = re.sub(r"[*?[\\]", r"\\\g<0>", folder.relative_to(root).as_posix())
    pattern = posixpath.normpath(f"{literal_folder}/{written}")
    if pattern.startswith("../"):
        raise ChangelogError(f"{entry.path} leads outside the work tree; a release changes only files inside it")
    git = Git(root, {"GIT_LITERAL_PATHSPECS": "0"})
    listing = git.start("ls-files", "-z", "--cached", "--others", "--exclude-standard", "--", f":(glob){pattern}")
    return [root / name for name in sorted(set(os.fsdecode(listing.read()).split("\0"))) if name]


def _write_entry(entry: VersionFile, file_name: str, source: Source, target: Target, plain: list[Source]) -> bool:
    """Write the version into one file, and tell whether that has a place for it.

    `plain` are the files that are listed by their path alone.
    """
    ecosystem = ecosystem_of(file_name)
    spelling = entry.spelling or (ecosystem.spelling if ecosystem and not ecosystem.is_lenient else "tag")
    if entry.pattern:
        return write_at_pattern(source, target, spelling, entry.pattern)
    if entry.key:
        return write_at_key(source, target, spelling, entry.key, entry.format)
    if entry.markers:
        return write_at_markers(source, target, spelling)
    if entry.lines or not ecosystem or (ecosystem.is_lenient and entry.spelling):
        return write_over_current(source, target, spelling, entry.lines)
    if ecosystem.is_manifest(file_name):
        return _write_listed_manifest(ecosystem, source, target)
    results = [ecosystem.write_lock(source, each, target) for each in _manifests_of(source, ecosystem, target, plain)]
    return any(results) or (ecosystem.is_lenient and write_over_current(source, target, spelling))


def _write_listed_manifest(ecosystem: Ecosystem, source: Source, target: Target) -> bool:
    try:
        manifest = ecosystem.read(source, target.sources)
    except ChangelogError:
        if ecosystem.is_lenient and write_over_current(source, target, "tag"):
            return True
        raise
    has_version = bool(manifest.places) or manifest.is_dynamic or manifest.inherits_version
    if ecosystem.is_lenient and not manifest.places_to_write(target):
        return write_over_current(source, target, "tag") or has_version
    if manifest.needs_evidence:
        stale: list[Place] = []
        manifest = _with_maintained_places(ecosystem, manifest, target, stale)
        _warn_of_stale(stale, target)
    ecosystem.write_manifest(manifest, target)
    if ecosystem.is_lenient:
        write_own_links(manifest, target)
    return has_version


def _manifests_of(lock: Source, ecosystem: Ecosystem, target: Target, plain: list[Source]) -> list[Manifest]:
    """Return the manifests that a listed lock follows: its own, and the listed ones below it that get the version."""
    top = lock.path.parent
    # A lock above the package is its workspace's. Any other belongs to the manifest beside it.
    folder = target.folder if target.folder.is_relative_to(top) else top
    below = [each for each in plain if ecosystem.is_manifest(each.path.name) and each.path.is_relative_to(top)]
    listed = [ecosystem.read(each, target.sources) for each in below]
    released = [manifest for manifest in listed if manifest.places_to_write(target)]
    return [*ecosystem.find_manifests(folder, target.sources), *released]


def _describe_missing_place(entry: VersionFile, target: Target) -> str:
    if entry.pattern:
        return f"has no version that matches `{entry.pattern.source}`; mend the pattern"
    if entry.key:
        return f"has no key `{entry.key}`; mend the key"
    if entry.markers:
        return "has no version that x-release-please-version marks; add that comment to its line"
    cure = "give its entry a `pattern` or a `key`"
    if not entry.lines and ecosystem_of(posixpath.basename(entry.path)):
        return f"has no version of the project's own; add one, or {cure}"
    if not target.current:
        return f"cannot be searched for the current version before the first release; {cure}"
    where = f" in a line that matches `{entry.lines.source}`" if entry.lines else ""
    return f"does not hold the current version, {target.current[0]}{where}; put it there, or {cure}"
