"""The entry rules, which settle what the entries are before the configured processing reads them."""

from collections.abc import Iterator, Sequence
from copy import copy

from changelog.commits.cherry_picks import repeats
from changelog.commits.lenient import mend
from changelog.commits.reverts import cancelled
from changelog.commits.squashes import squashed_messages
from changelog.config.schema import GitSection
from changelog.model.context import Commit, Release
from changelog.model.history import History, Revision
from changelog.model.journal import Journal


def apply_entry_rules(
    releases: Sequence[Release], earlier: Sequence[Revision], history: History, options: GitSection, journal: Journal
) -> None:
    """`releases` and `earlier` come oldest first."""
    copies: set[str] = set()
    if options.dedupe_cherry_picks:
        copies = repeats(
            [*earlier, *(revision for release in releases for revision in release.revisions)], history, journal
        )
    notes = history.notes() if options.notes_ref else {}
    for release in (release for release in releases if release.commits):
        undone = cancelled(release.revisions, journal) if options.cancel_reverts else set()
        commits = [commit for commit in release.commits if commit.id not in copies and commit.id not in undone]
        for commit in commits if notes else ():
            if commit.id in notes:
                commit.reword(notes[commit.id])
                journal.note(commit.id, "note", f"{options.notes_ref} replaces the message with {commit.message!r}")
        if options.lenient:
            _mend_all(commits, journal)
        release.commits = list(_expanded(commits, options, journal)) if options.expand_squashes else commits


def _mend_all(commits: list[Commit], journal: Journal) -> None:
    for commit in commits:
        if (mended := mend(commit.message)) is not commit.message:
            commit.reword(mended)
            journal.note(commit.id, "lenient", f"git.lenient reads it as {mended!r}")


def _expanded(commits: list[Commit], options: GitSection, journal: Journal) -> Iterator[Commit]:
    for commit in commits:
        # A true merge brings its commits with it, unless only first parents are read.
        may_be_squash = "\n" in commit.message and (options.first_parent or not commit.merge_commit)
        messages = squashed_messages(commit.message, options.lenient) if may_be_squash else None
        if not messages:
            yield commit
            continue
        journal.note(commit.id, "squash", f"git.expand_squashes finds {len(messages)} entries in its body")
        for message in messages:
            entry = copy(commit)
            entry.links = []
            entry.reword(message)
            yield entry
