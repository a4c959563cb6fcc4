"""Choosing the files that get the version, and the way to find its place in each."""

import os
import posixpath
import re
from pathlib import Path

from changelog.config.release import VersionFile
from changelog.ecosystems.key_path import write_at_key
from changelog.ecosystems.kinds import KINDS, Kind, kind_of
from changelog.ecosystems.markers import write_at_markers
from changelog.ecosystems.own_version import Found
from changelog.ecosystems.source import Source
from changelog.ecosystems.target import Target
from changelog.ecosystems.text import write_at_pattern, write_over_current
from changelog.support.errors import ChangelogError
from changelog.support.git import Git


def write_version(target: Target, entries: tuple[VersionFile, ...], find_manifests: bool, changelog: Path) -> None:
    """Put the version into `target.sources`. Nothing is written to disk."""
    if find_manifests:
        for kind in KINDS:
            _write_manifest_and_locks(kind, target)
    listed = [(entry, _sources_of(entry, target, changelog)) for entry in entries]
    whole = [source for entry, sources in listed if not _names_place(entry) for _, source in sources]
    for entry, sources in listed:
        if sum(map(bool, (entry.pattern, entry.key, entry.markers, entry.lines))) > 1:
            raise ChangelogError(f"the version file {entry.path} may have only one of pattern, key, markers and lines")
        results = [_write_entry(entry, name, source, target, whole) for name, source in sources]
        if entry.optional or any(results):
            continue
        if not sources:
            raise ChangelogError(
                f"version_files names {entry.path}, but {target.folder} has no such file besides the changelog; "
                "mend the path, or add optional = true"
            )
        raise ChangelogError(f"the version file {entry.path} {_what_it_lacks(entry, target)}")


def _write_manifest_and_locks(kind: Kind, target: Target) -> None:
    manifest = target.sources.open(target.folder / kind.manifest)
    if not manifest or kind.write_manifest(manifest, target) is not Found.VERSION:
        return
    for name in kind.locks:
        lock = target.sources.nearest(target.folder, name)
        if lock and kind.write_lock:
            kind.write_lock(lock, manifest, target)


def _names_place(entry: VersionFile) -> bool:
    return bool(entry.pattern or entry.key or entry.markers or entry.lines)


def _sources_of(entry: VersionFile, target: Target, changelog: Path) -> list[tuple[str, Source]]:
    """An entry's files, each with the name that it goes by. The changelog names versions too, but as history."""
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


def _write_entry(entry: VersionFile, file_name: str, source: Source, target: Target, whole: list[Source]) -> bool:
    """Write the version into one file, and tell whether that has a place for it.

    `whole` are the files that are listed with no place. A lock follows the manifests among them.
    """
    kind = kind_of(file_name)
    spelling = entry.spelling or (kind.spelling if kind else "tag")
    if entry.pattern:
        return write_at_pattern(source, target, spelling, entry.pattern)
    if entry.key:
        return write_at_key(source, target, spelling, entry.key, entry.format)
    if entry.markers:
        return write_at_markers(source, target, spelling)
    if entry.lines or not kind:
        return write_over_current(source, target, spelling, entry.lines)
    if file_name == kind.manifest:
        return kind.write_manifest(source, target) is not Found.NOTHING
    assert kind.write_lock
    manifests = [_manifest_of(source, kind, target), *_released_members(source, kind, target, whole)]
    results = [kind.write_lock(source, manifest, target) for manifest in manifests if manifest]
    return any(results)


def _released_members(lock: Source, kind: Kind, target: Target, whole: list[Source]) -> list[Source]:
    """The listed manifests that get the version, and that lie in the folder of the lock or below it."""
    below = [each for each in whole if each.path.name == kind.manifest and each.path.is_relative_to(lock.path.parent)]
    return [manifest for manifest in below if kind.write_manifest(manifest, target) is Found.VERSION]


def _manifest_of(lock: Source, kind: Kind, target: Target) -> Source | None:
    """A lock above the package is its workspace's. Any other belongs to the manifest beside it."""
    folder = target.folder if target.folder.is_relative_to(lock.path.parent) else lock.path.parent
    return target.sources.open(folder / kind.manifest)


def _what_it_lacks(entry: VersionFile, target: Target) -> str:
    if entry.pattern:
        return f"has no version that matches `{entry.pattern.source}`; mend the pattern"
    if entry.key:
        return f"has no key `{entry.key}`; mend the key"
    if entry.markers:
        return "has no version that x-release-please-version marks; add that comment to its line"
    cure = "give its entry a `pattern` or a `key`"
    if not entry.lines and kind_of(posixpath.basename(entry.path)):
        return f"has no version of the project's own; add one, or {cure}"
    if not target.current:
        return f"cannot be searched for the current version before the first release; {cure}"
    where = f" in a line that matches `{entry.lines.source}`" if entry.lines else ""
    return f"does not hold the current version, {target.current[0]}{where}; put it there, or {cure}"
