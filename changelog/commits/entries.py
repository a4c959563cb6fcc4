"""The entry rules, which settle what the entries are before the configured processing reads them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain

from changelog.commits.cherry_picks import repeats
from changelog.commits.forge_words import may_be_squash, without_forge_words
from changelog.commits.lenient import mend
from changelog.commits.merges import without_merges
from changelog.commits.picked_up import PullRequests
from changelog.commits.reverts import RevertedAncestors, cancelled
from changelog.commits.squashes import squashed_messages, with_details_of_squash
from changelog.config.schema import GitSection
from changelog.model.context import Commit, Release
from changelog.model.history import History, Revision
from changelog.model.journal import Journal
from changelog.support.text import first_line


class EntryRules:
    """Index the duplicates once, then filter each release. `releases` and `earlier` come oldest first."""

    def __init__(
        self,
        releases: Sequence[Release],
        earlier: Sequence[Revision],
        history: History,
        options: GitSection,
        journal: Journal,
        follows: Callable[[str, str], bool] | None = None,
        is_filtered: bool = False,
    ) -> None:
        self.releases = releases
        self._is_filtered = is_filtered
        self.options = options
        self.journal = journal
        members = [release.revisions for release in releases]
        self._copies: set[str] = set()
        if options.dedupe_cherry_picks:
            self._copies = repeats(list(chain(earlier, *members)), history, journal, follows)
        self._notes = history.notes() if options.notes_ref else {}
        self._ancestors = RevertedAncestors(members, history)
        self._remote = history.remote_url() if options.cancel_reverts else None
        self._merged = PullRequests([earlier, *members])

    def entries_of(self, release: Release) -> list[Commit]:
        """Return the release's entries. Its commits may be reworded on the way."""
        options, journal, notes = self.options, self.journal, self._notes
        commits = release.commits
        undone = (
            cancelled(release.revisions, journal, self._ancestors, self._remote) if options.cancel_reverts else set()
        )
        if undone or self._copies:
            commits = [commit for commit in commits if commit.id not in self._copies and commit.id not in undone]
        if notes:
            _apply_notes(commits, notes, options, journal)
        if options.forge_messages:
            commits = without_forge_words(commits, options, journal)
            # Whoever rewords a merge with a note wants it listed.
            merges = [commit for commit in commits if len(commit.revision.parents) > 1 and commit.id not in notes]
            if merges and not options.first_parent:
                commits = without_merges(commits, merges, release.revisions, self._is_filtered, journal)
        if options.expand_squashes:
            commits = list(_expanded(commits, self._merged, options, journal))
        if options.lenient:
            _mend_all(commits, journal)
        return commits


def _apply_notes(commits: list[Commit], notes: Mapping[str, str], options: GitSection, journal: Journal) -> None:
    for commit in commits:
        if commit.id in notes:
            commit.reword(notes[commit.id])
            journal.note(commit.id, "note", f"{options.notes_ref} replaces the message with {commit.message!r}")


def _mend_all(commits: list[Commit], journal: Journal) -> None:
    for commit in commits:
        if (mended := mend(commit.message)) is not commit.message:
            commit.reword(mended)
            journal.note(commit.id, "lenient", f"git.lenient reads it as {mended!r}")


def _expanded(commits: list[Commit], merged: PullRequests, options: GitSection, journal: Journal) -> Iterator[Commit]:
    for commit in commits:
        has_list = "\n" in commit.message and may_be_squash(commit, options)
        messages = squashed_messages(commit.message, options.lenient) if has_list else None
        if not messages:
            yield commit
            continue
        for message in [message for message in messages if merged.already_have(message, commit)]:
            messages.remove(message)
            journal.note(commit.id, "squash", f"{first_line(message)!r} is left out: an older pull request had it")
        if messages and options.forge_messages:
            messages = with_details_of_squash(messages, commit.message)
        found = "1 entry" if len(messages) == 1 else f"{len(messages)} entries"
        journal.note(commit.id, "squash", f"git.expand_squashes finds {found} in its message")
        for message in messages:
            yield commit.part(message)
