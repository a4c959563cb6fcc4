"""The entry rules, which settle what the entries are before the configured processing reads them."""

import re
from collections.abc import Callable, Mapping, Sequence
from itertools import chain

from changelog.commits.cherry_picks import repeats
from changelog.commits.footers import with_release_notes
from changelog.commits.forge_words import may_be_squash, without_forge_words
from changelog.commits.lenient import mend
from changelog.commits.merges import without_merges
from changelog.commits.picked_up import PullRequests
from changelog.commits.release_commits import release_subject
from changelog.commits.reverts import RevertedAncestors, cancelled
from changelog.commits.squashes import squashed_messages, with_details_of_squash
from changelog.commits.whole_pulls import fold_pull_requests
from changelog.config.schema import GitSection
from changelog.model.context import Commit, Release
from changelog.model.history import History, Revision
from changelog.model.journal import Journal
from changelog.model.merged_branches import MergedBranches
from changelog.support.text import first_line


class EntryRules:
    """Index the duplicates once, then filter each release. `releases` and `earlier` come oldest first.

    If a path filter has chosen the commits, `unfiltered` are all that it chose from, newest first.
    """

    def __init__(
        self,
        releases: Sequence[Release],
        earlier: Sequence[Revision],
        history: History,
        options: GitSection,
        journal: Journal,
        follows: Callable[[str, str], bool] | None = None,
        unfiltered: Sequence[Revision] | None = None,
        release_message: str = "",
    ) -> None:
        self.releases = releases
        self._all_branches = None if unfiltered is None else MergedBranches(unfiltered[::-1])
        self._release_subject = release_subject(release_message) if options.skip_release_commits else None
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
            if not options.first_parent:
                commits = self._without_merges(commits, release)
        if self._release_subject:
            commits = _without_release_commits(commits, self._release_subject, journal)
        entries = []
        for commit in commits:
            has_body = "\n" in commit.message
            parts = (
                _expanded(commit, self._merged, options, journal) if has_body and options.expand_squashes else [commit]
            )
            if options.lenient:
                _mend_all(parts, journal)
            entries += (
                with_release_notes(commit, parts, journal) if has_body and options.release_note_footers else parts
            )
        return entries

    def _without_merges(self, commits: list[Commit], release: Release) -> list[Commit]:
        # Whoever rewords a merge with a note wants it listed.
        merges = [commit for commit in commits if len(commit.revision.parents) > 1 and commit.id not in self._notes]
        if not merges:
            return commits
        own_branches = MergedBranches(release.revisions)
        branches = self._all_branches or own_branches
        commits, standing = fold_pull_requests(commits, merges, branches, self.options, self.journal)
        if standing:
            present = {commit.id for commit in commits} - standing
            merges = [merge for merge in merges if merge.id in present]
        return without_merges(commits, merges, own_branches, self._all_branches is not None, self.journal)


def _without_release_commits(commits: list[Commit], subject: re.Pattern[str], journal: Journal) -> list[Commit]:
    kept = []
    for commit in commits:
        if subject.match(commit.message):
            journal.dropped(commit.id, "git.skip_release_commits: its subject is that of release.commit_message")
        else:
            kept.append(commit)
    return kept


def _apply_notes(commits: list[Commit], notes: Mapping[str, str], options: GitSection, journal: Journal) -> None:
    for commit in commits:
        if commit.id in notes:
            text = notes[commit.id]
            is_footer = options.release_note_footers and re.match(r"(?i)(?:release-note|changelog)s?:", text)
            commit.reword(f"{commit.message.rstrip()}\n\n{text}" if is_footer else text)
            journal.note(commit.id, "note", f"{options.notes_ref} replaces the message with {commit.message!r}")


def _mend_all(commits: list[Commit], journal: Journal) -> None:
    for commit in commits:
        if (mended := mend(commit.message)) is not commit.message:
            commit.reword(mended)
            journal.note(commit.id, "lenient", f"git.lenient reads it as {mended!r}")


def _expanded(commit: Commit, merged: PullRequests, options: GitSection, journal: Journal) -> list[Commit]:
    messages = squashed_messages(commit.message, options.lenient) if may_be_squash(commit, options) else None
    if not messages:
        return [commit]
    for message in [message for message in messages if merged.already_have(message, commit)]:
        messages.remove(message)
        journal.note(commit.id, "squash", f"{first_line(message)!r} is left out: an older pull request had it")
    if messages and options.forge_messages:
        messages = with_details_of_squash(messages, commit.message)
    found = "1 entry" if len(messages) == 1 else f"{len(messages)} entries"
    journal.note(commit.id, "squash", f"git.expand_squashes finds {found} in its message")
    return [commit.part(message) for message in messages]
