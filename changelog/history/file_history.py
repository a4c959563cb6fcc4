"""When a text came into a file of the work tree."""

import os
from collections.abc import Sequence
from pathlib import Path

from changelog.model.history import Revision
from changelog.support.git import Git, as_lines


def is_committed(root: Path, path: Path, text: str) -> bool:
    [found] = Git(root).read_objects([f"HEAD:{_inside(root, path)}"])
    return found is not None and text.encode(errors="surrogateescape") in found[1]


def commit_adding(root: Path, path: Path, text: str, revisions: Sequence[Revision]) -> str | None:
    """Return the newest of the commits, which come oldest first, that changes how often the file holds the text."""
    ids = [revision.id for revision in revisions]
    # The text is joined to its option, so it cannot be taken for another.
    options = ("--stdin", "-r", "--root", "--no-textconv", "--no-patch", f"-S{text}", "--", _inside(root, path))
    changing = set(Git(root).run("diff-tree", *options, feed=as_lines(ids)).split())
    return next((id_ for id_ in reversed(ids) if id_ in changing), None)


def _inside(root: Path, path: Path) -> str:
    return Path(os.path.relpath(path.resolve(), root)).as_posix()
