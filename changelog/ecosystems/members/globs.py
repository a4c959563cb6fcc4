"""Finding the folders that a workspace's globs name."""

import os
import posixpath
import re
from collections.abc import Iterable, Iterator, Sequence
from fnmatch import fnmatchcase
from pathlib import Path


def matching_folders(root: Path, globs: Iterable[object], manifest_name: str) -> list[Path]:
    """Return the folders below `root` that have this manifest and match a glob, but none that starts with `!`."""
    included: set[Path] = set()
    excluded: set[Path] = set()
    for glob in (each for each in globs if isinstance(each, str)):
        found = excluded if glob.startswith("!") else included
        for choice in _without_braces(glob.removeprefix("!")):
            parts = posixpath.normpath(choice.replace("\\", "/")).split("/")
            found.update(_descend(root, [part for part in parts if part not in ("", ".", manifest_name)]))
    folders = {Path(os.path.realpath(each)) for each in included - excluded if os.path.isfile(each / manifest_name)}
    return sorted(folder for folder in folders if root in folder.parents)


def _without_braces(glob: str) -> list[str]:
    braces = re.search(r"\{([^{}]*)\}", glob)
    if not braces:
        return [glob]
    before, after = glob[: braces.start()], glob[braces.end() :]
    return [each for choice in braces[1].split(",") for each in _without_braces(before + choice + after)]


def _descend(folder: Path, parts: Sequence[str]) -> Iterator[Path]:
    if not parts:
        yield folder
    elif parts[0] == "**":
        yield from _descend(folder, parts[1:])
        for child in _children(folder):
            if not child.is_symlink():
                yield from _descend(child, parts)
    elif re.search(r"[*?[]", parts[0]):
        for child in _children(folder):
            if fnmatchcase(child.name, parts[0]):
                yield from _descend(child, parts[1:])
    elif parts[0] != "node_modules":
        yield from _descend(folder / parts[0], parts[1:])


def _children(folder: Path) -> list[Path]:
    """Return the folders that a wildcard can stand for."""
    try:
        names = [entry.name for entry in os.scandir(folder) if entry.is_dir()]
    except OSError:
        return []
    return [folder / name for name in names if name != "node_modules" and not name.startswith(".")]
