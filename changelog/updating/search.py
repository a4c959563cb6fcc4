"""Finding the changelog that no setting names: among several files, or below the project's top folder."""

import logging
import re
from collections.abc import Sequence
from pathlib import Path

from changelog.document.detection import changelogs_in, has_name_of_notes, is_pointer, releases_in
from changelog.document.titles import identity
from changelog.support.errors import ChangelogError
from changelog.support.git import Git
from changelog.tag_names import by_version, parse_version

log = logging.getLogger(__name__)

_RECENT_TAGS = 10
_MOST_FILES = 20
_DOCUMENTATION_FOLDER = re.compile(r"(?i)docs?|documentation|\.github|website|site")
_FOREIGN_FOLDER = re.compile(r"(?i)_?vendor(?:ed)?|third[-_]?party|node_modules|tests?|testdata|fixtures|examples?")


def find_changelog(folder: Path, is_whole_project: bool) -> Path | None:
    """Return the folder's changelog. That of a whole project may also be among its documentation."""
    found = changelogs_in(folder)
    if is_whole_project and all(map(is_pointer, found)) and (moved := _changelog_elsewhere(folder, found)):
        return moved
    if len(found) > 1:
        tags = _versions_tagged(folder) if is_whole_project else []
        found = _with_latest_tag(found, tags) or _with_highest_version(found)
    if len(found) > 1:
        names = " and ".join(map(str, found))
        raise ChangelogError(f"{names} could each be the changelog; name the file, or set changelog.file")
    return found[0] if found else None


def warn_of_other_changelogs(new: Path) -> None:
    """Say that a changelog is being started although a folder below it has one."""
    if others := [
        path for path in _files_named_like_notes(new.parent) if path.parent != new.parent and releases_in(path)
    ]:
        log.warning("starting %s, although there is %s; to continue that, set changelog.file", new, others[0])


def _changelog_elsewhere(folder: Path, pointers: Sequence[Path]) -> Path | None:
    """Return the one file with a recent release that is on top, is among the documentation, or is pointed to."""
    pointing = "".join(path.read_text("utf-8", "replace") for path in pointers)
    candidates = []
    for path in _files_named_like_notes(folder):
        name = path.relative_to(folder)
        if len(name.parts) == 1 or _DOCUMENTATION_FOLDER.fullmatch(name.parts[0]) or name.as_posix() in pointing:
            candidates.append(path)
    found = _with_latest_tag(candidates, _versions_tagged(folder)[:_RECENT_TAGS]) if candidates else []
    return found[0] if len(found) == 1 else None


def _files_named_like_notes(folder: Path) -> list[Path]:
    """Return those in and below the folder, nearest first, without the ignored ones and those of other projects."""
    patterns = [f":(icase,glob)**/{start}*" for start in ("change", "history", "news", "release", "whats")]
    names = map(
        Path,
        _ask_git(folder, "ls-files", "-z", "--cached", "--others", "--exclude-standard", "--", *patterns).split("\0"),
    )
    own = [
        name for name in names if has_name_of_notes(name.name) and not any(map(_FOREIGN_FOLDER.fullmatch, name.parts))
    ]
    paths = [folder / name for name in sorted(own, key=lambda name: len(name.parts))]
    return [path for path in paths if path.is_file() and not path.is_symlink()][:_MOST_FILES]


def _versions_tagged(folder: Path) -> list[str]:
    """Return the version tags that HEAD reaches, newest first."""
    order = ("--sort=-version:refname", "--sort=-creatordate")  # The last key decides first.
    listing = _ask_git(folder, "for-each-ref", "--merged=HEAD", *order, "--format=%(refname:strip=2)", "refs/tags")
    return [name for name in listing.split() if parse_version(name)]


def _ask_git(folder: Path, command: str, *arguments: str) -> str:
    """Return git's answer, or nothing outside a work tree and before the first commit."""
    try:
        return Git(folder, {"GIT_LITERAL_PATHSPECS": "0"}).run(command, *arguments) if folder.is_dir() else ""
    except ChangelogError:
        return ""


def _with_latest_tag(paths: Sequence[Path], tags: Sequence[str]) -> list[Path]:
    """Return the files that have the newest of the tags that any of them has."""
    listed = {path: set(map(identity, releases_in(path))) for path in paths}
    for tag in tags:
        if having := [path for path in paths if identity(tag) in listed[path]]:
            return having
    return []


def _with_highest_version(paths: Sequence[Path]) -> list[Path]:
    highest = {path: max(releases_in(path), key=by_version, default="") for path in paths}
    if not all(highest.values()):
        return list(paths)  # One without releases may be the successor of an archive.
    top = identity(max(highest.values(), key=by_version))
    return [path for path in paths if identity(highest[path]) == top]
