"""Choosing the files that get the version, and the way to find its place in each."""

import logging
import os
import posixpath
import re
from pathlib import Path

from changelog.ecosystems.editing import Place, Source, Target
from changelog.ecosystems.found_manifests import warn_of_stale, with_maintained_places, write_found_manifests
from changelog.ecosystems.listed_manifest import write_own_links
from changelog.ecosystems.places.key_path import write_at_key
from changelog.ecosystems.places.markers import write_at_markers
from changelog.ecosystems.places.text import write_at_pattern, write_over_current
from changelog.ecosystems.protocol import Ecosystem, Manifest
from changelog.ecosystems.registry import ecosystem_of
from changelog.model.package import VersionFile
from changelog.support.errors import ChangelogError
from changelog.support.git import Git

log = logging.getLogger(__name__)


def write_version(target: Target, entries: tuple[VersionFile, ...], find_manifests: bool, changelog: Path) -> None:
    """Put the version into `target.sources`. Nothing is written to disk."""
    _write_entries(target, entries, changelog)
    if find_manifests:
        write_found_manifests(target)
    else:
        target.sources.listed_only.add(target.folder)


def _write_entries(target: Target, entries: tuple[VersionFile, ...], changelog: Path) -> None:
    listed = [(entry, _sources_of(entry, target, changelog)) for entry in entries]
    plain = [source for entry, sources in listed if not _count_places(entry) for _, source in sources]
    # Manifests go last, since they leave alone a file that they name and that has an entry of its own.
    for entry, sources in sorted(listed, key=lambda each: bool(ecosystem_of(posixpath.basename(each[0].path)))):
        if _count_places(entry) > 1:
            raise ChangelogError(f"the version file {entry.path} may have only one of pattern, key, markers and lines")
        results = [_write_entry(entry, name, source, target, plain) for name, source in sources]
        if any(results):
            continue
        if entry.optional:
            _warn_of_missing_place(entry, target, has_files=bool(sources))
            continue
        if not sources:
            raise ChangelogError(
                f"version_files names {entry.path}, but {target.folder} has no such file besides the changelog; "
                "mend the path, or add optional = true"
            )
        raise ChangelogError(f"the version file {entry.path} {_describe_missing_place(entry, target)}")


def _warn_of_missing_place(entry: VersionFile, target: Target, has_files: bool) -> None:
    if has_files:
        log.warning("the version file %s stays as it is: it %s", entry.path, _describe_missing_place(entry, target))
    elif not target.package:  # Packages may share one list, of which each has some files.
        log.warning("version_files names %s, but there is no such file; mend the path, or remove it", entry.path)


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
        manifest = with_maintained_places(ecosystem, manifest, target, stale)
        warn_of_stale(stale, target)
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
