"""What keeps a release apart from another that is running, or that was killed.

The files and the commit of a killed release are recognised as a prepared one. Only a push that is still due
leaves no trace of its own, so that is noted in the git directory.
"""

import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from changelog.history.work_tree import WorkTree
from changelog.support.errors import ChangelogError


@contextmanager
def only_release(tree: WorkTree) -> Iterator[None]:
    """Keep a second release out of the work tree. The system drops the lock when a process dies."""
    if sys.platform == "win32":
        yield
        return
    import fcntl

    descriptor = os.open(tree.git_directory, os.O_RDONLY)
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise ChangelogError("another release is running in this work tree; wait until it has ended") from None
        except OSError:
            pass  # Some network file systems cannot lock a folder.
        yield
    finally:
        os.close(descriptor)


def note_path(tree: WorkTree) -> Path:
    return tree.git_directory / "CHANGELOG_PUSH"


def note_of(tree: WorkTree, tags: Sequence[str]) -> bytes:
    return "\n".join([tree.branch or "HEAD", *tags]).encode(errors="replace")


def tags_to_push(tree: WorkTree) -> list[str]:
    """Return the tags that a release on this branch was stopped before pushing. They need not exist."""
    path = note_path(tree)
    if not path.is_file():
        return []
    branch, *tags = path.read_bytes().decode(errors="replace").split("\n")
    if branch != (tree.branch or "HEAD"):
        return []
    for tag in tags:
        if tag in tree.tags and not tree.reaches(tree.head, f"refs/tags/{tag}"):
            raise ChangelogError(
                f"the push of {tag} was stopped, and the branch no longer has its commit, as after a rebase; "
                f"run `git tag -d {tag}`, and then this again"
            )
    return tags
