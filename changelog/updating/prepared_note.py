"""The note of which commits a prepared section was written for.

Until the section is committed, nothing else tells an entry that a person deleted from a commit that was made later.
"""

from collections.abc import Callable, Iterable

from changelog.document.titles import identity
from changelog.history.file_history import FileHistory
from changelog.model.actions import WriteFile
from changelog.model.context import Commit
from changelog.model.history import Revision

_NAME = "CHANGELOG_PREPARED"


def note_for(past: FileHistory, tag: str, revisions: Iterable[Revision]) -> WriteFile:
    path = past.private_path(_NAME)
    text = "\n".join([tag, *map(_line, revisions)])
    return WriteFile(
        path, path.read_bytes() if path.is_file() else None, text.encode(errors="replace"), is_private=True
    )


def written_for(past: FileHistory, version: str) -> Callable[[Commit], bool] | None:
    """Return a test for the commits that this version's section was written for, if that happened in this clone."""
    path = past.private_path(_NAME)
    tag, *lines = path.read_bytes().decode(errors="replace").split("\n") if path.is_file() else [""]
    known = set(lines)
    if identity(tag) != identity(version):
        return None
    return lambda commit: all(_line(each.revision) in known for each in (commit, *commit.absorbed))


def _line(revision: Revision) -> str:
    """Name a commit by what a rebase keeps."""
    return " ".join(map(str, revision.likeness))
