"""Writing the changelogs that a command has edited, or reporting that they are stale."""

from collections.abc import Sequence
from contextlib import suppress

from changelog.cli.reporting import say
from changelog.model.actions import WriteFile
from changelog.support.errors import ChangelogError
from changelog.support.writing import emit


def write_or_check(edits: Sequence[WriteFile], check: bool) -> int:
    """Write the files that change, or with `check` report them and return 1."""
    stale = [edit for edit in edits if edit.changes_file and not edit.is_private]
    if check:
        from changelog.support.diffs import unified_difference  # It loads difflib.

        for edit in stale:
            emit(unified_difference(edit.old or b"", edit.new, edit.path.as_posix()))
            say(f"{edit.path} is stale; run the same `changelog` command without --check")
        return int(bool(stale))
    for edit in stale:
        if not edit.path.parent.is_dir():
            raise ChangelogError(f"cannot write {edit.path}: its folder does not exist; create it, or check the path")
    for edit in stale:
        emit(edit.new, edit.path)
        say(f"updated {edit.path}")
    for note in (edit for edit in edits if edit.is_private):
        with suppress(ChangelogError):  # A git directory that is read-only must not fail the update.
            emit(note.new, note.path)
    return 0
