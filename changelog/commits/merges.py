"""Keeping a merge from being an entry of its own, and from repeating one."""

import re

from changelog.commits.weight import Weight, weight_of, words_of
from changelog.messages.closed_issues import issues_closed_by, with_closed_issues
from changelog.messages.forge_wordings import pull_reference, read_forge_message, unwrapped, with_reference
from changelog.model.context import Commit
from changelog.model.history import Revision
from changelog.model.journal import Journal
from changelog.model.merged_branches import MergedBranches

_FROM_BREAKING_FOOTER = r"(?ms)^BREAKING[ -]CHANGE: .+"


def without_merges(
    commits: list[Commit], merges: list[Commit], branches: MergedBranches, is_filtered: bool, journal: Journal
) -> list[Commit]:
    """Drop those of `merges` that say no more than the commits which they bring in.

    `is_filtered` says that a path filter has cut holes into the history, so that a branch may not be traceable.
    """
    merge_filter = _MergeFilter(commits, branches, is_filtered, journal)
    for merge in merges:
        merge_filter.settle(merge)
    return [commit for commit in commits if commit.id in merge_filter.kept]


def _is_only_a_number(merge: Commit) -> bool:
    """Whether its message is one line of a forge's, which has no words to compare with those of its commits."""
    forged = read_forge_message(merge.message) if "\n" not in merge.message else None
    return forged is not None and not forged.title


class _MergeFilter:
    def __init__(self, commits: list[Commit], branches: MergedBranches, is_filtered: bool, journal: Journal) -> None:
        self.kept = {commit.id: commit for commit in commits}
        self._branches = branches
        self._is_filtered = is_filtered
        self._journal = journal
        self._by_words: dict[str, Commit] | None = None

    def settle(self, merge: Commit) -> None:
        """Keep the merge, or drop it and hand what it names to one of its commits."""
        branch = self._branches.brought_by(merge.revision)
        brought = [self.kept[each.id] for each in branch if each.id in self.kept]
        has_words = not _is_only_a_number(merge)
        if has_words and self._settle_by_words(merge, branch, brought):
            return
        self._drop(merge, "it is a merge, and the commits that it brings in are the entries")
        if len(brought) == 1:
            self._transfer_details(merge, brought[0], pull_reference(merge.message))
        elif brought and has_words:
            self._transfer_details(merge, max(reversed(brought), key=lambda commit: weight_of(commit.message)), None)

    def _settle_by_words(self, merge: Commit, branch: list[Revision], brought: list[Commit]) -> bool:
        """Compare the merge's title with those of its commits. Return whether that decided."""
        weight, words = weight_of(merge.message), words_of(merge.message)
        twin = next((commit for commit in brought if words_of(commit.message) == words), None)
        if not twin and self._is_filtered:
            twin = self._twin_in_release(words)
        if twin and weight > weight_of(twin.message):
            self._drop(twin, f"the merge {merge.id[:7]} says the same, with a weightier type")
            self._transfer_details(twin, merge, pull_reference(twin.message))
        elif twin:
            self._drop(merge, f"it is a merge that repeats {twin.id[:7]}")
            self._transfer_details(merge, twin, pull_reference(merge.message))
        elif not brought and not self._is_filtered:
            self._drop(merge, "it is a merge that brings in no new change")
        elif self._says_more(merge, weight, branch):
            self._journal.note(
                merge.id, "merge", "git.forge_messages keeps it, because its title says more than its commits"
            )
        else:
            return False
        return True

    def _says_more(self, merge: Commit, weight: Weight, branch: list[Revision]) -> bool:
        """Whether the merge's title is an entry of its own.

        A conventional subject that a person gave a merge is meant as one. A title that a forge copied is one only if
        its type outweighs those of its commits.
        """
        if weight == Weight.UNTYPED:
            return False
        forged = read_forge_message(merge.revision.message)
        if weight >= Weight.CHORE and not forged:
            return True
        if forged and not forged.title and len(branch) == 1 and re.search(_FROM_BREAKING_FOOTER, merge.message):
            return branch[0].id not in self.kept  # Its only commit can take the footer.
        return all(weight_of(unwrapped(each.message)) < weight for each in branch)

    def _twin_in_release(self, words: str) -> Commit | None:
        if self._by_words is None:
            self._by_words = {words_of(each.message): each for each in self.kept.values() if not each.merge_commit}
        found = self._by_words.get(words)
        return found if found and found.id in self.kept else None

    def _transfer_details(self, dropped: Commit, target: Commit, reference: str | None) -> None:
        """Give an entry that stays the pull request, the breaking note and the closed issues of one that goes."""
        message = target.message
        note = re.search(_FROM_BREAKING_FOOTER, dropped.message) if "BREAKING" in dropped.message else None
        if note and not re.search(_FROM_BREAKING_FOOTER, message):
            message = f"{message.rstrip()}\n\n{note[0]}"
        message = with_closed_issues(message, issues_closed_by(dropped.message))
        if reference and not pull_reference(message):
            message = with_reference(message, reference)
        if message != target.message:
            target.reword(message)
            self._journal.note(target.id, "merge", f"git.forge_messages adds what {dropped.id[:7]} names: {message!r}")

    def _drop(self, commit: Commit, reason: str) -> None:
        del self.kept[commit.id]
        self._journal.dropped(commit.id, f"git.forge_messages: {reason}")
