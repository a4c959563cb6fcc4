"""The commits that no finished section of the file covers yet, and the entries that stand for them."""

from collections.abc import Callable, Collection, Sequence

from changelog.document.entry_history import EntryHistory
from changelog.document.markup import Block
from changelog.document.matching import Matcher, Matches
from changelog.document.printed_entries import match_printed
from changelog.document.update_plan import Evidence, Work, oldest_first
from changelog.document.words import words_in
from changelog.messages.forge_wordings import pull_reference
from changelog.model.context import Commit
from changelog.model.history import Revision
from changelog.model.merged_branches import MergedBranches


class Pending:
    def __init__(self, work: Work, evidence: Evidence, printed: Callable[[], Collection[str]] | None) -> None:
        """`printed` gives the words that the user's own template prints for these commits."""
        self.releases = [*reversed(work.adding), *filter(None, [work.unreleased])]
        self.homes = {commit: release for release in self.releases for commit in oldest_first(release)}
        """Each commit with its release, oldest first."""
        self.deleted: dict[Commit, str] = {}
        """Each commit whose entry a person deleted, with where that happened."""
        self._evidence = evidence
        self._printed = printed
        self._matcher = Matcher(list(self.homes))
        self._matcher.repositories = evidence.repositories

    def read_history(self, finished: Collection[str]) -> None:
        """Learn from the file's past. `finished` names the sections of tagged releases."""
        evidence = self._evidence
        self._matcher.merged_by = _pull_requests_of_branches(evidence.revisions)
        history = EntryHistory(self._matcher, list(self.homes), evidence, finished)
        for edit in evidence.edits():
            history.learn(edit)
        self.deleted = history.deleted

    def match(self, blocks: Sequence[Block]) -> Matches:
        found = self._matcher.match(blocks)
        if self._printed is None:
            return found
        # A template of the user's may print a description among any words. Such a line holds no other words.
        listed = {commit for commits in found.values() for commit in commits}
        unlisted = [commit for commit in self.homes if commit not in listed]
        unsure = [index for index, block in enumerate(blocks) if index not in found or block.kind == "prose"]
        for at, commits in match_printed([blocks[index] for index in unsure], unlisted).items():
            words = words_in(blocks[unsure[at]].text)
            if all(word in self._printed() or word.isdigit() for word in words):
                found.setdefault(unsure[at], []).extend(commits)
        return found

    def listed_in(self, blocks: Sequence[Block]) -> set[Commit]:
        return {commit for commits in self.match(blocks).values() for commit in commits}

    def learn_former_ids(self, withdrawn: Sequence[Commit]) -> None:
        """An amended or rebased commit keeps its author and their date, and so keeps the entry with its old id."""
        by_authorship: dict[tuple[int, str | None], list[Commit]] = {}
        for commit in self.homes:
            by_authorship.setdefault(commit.revision.likeness[:2], []).append(commit)
        for old in withdrawn:
            alike = by_authorship.get(old.revision.likeness[:2], [])
            if len(alike) > 1:
                alike = [commit for commit in alike if commit.revision.likeness == old.revision.likeness]
            if len(alike) == 1 and alike[0].revision.committer_time >= old.revision.committer_time:
                self._matcher.former_ids[old.id] = alike[0]


def _pull_requests_of_branches(revisions: Sequence[Revision]) -> dict[str, str]:
    """Return the pull request of each commit that only a merge names. One that merges others has none of its own."""
    found: dict[str, str] = {}
    branches = MergedBranches(revisions)
    for merge in revisions:
        if len(merge.parents) > 1 and (reference := pull_reference(merge.message)):
            branch = branches.brought_by(merge)
            others = {
                pull_reference(each.message): each for each in branch if pull_reference(each.message) != reference
            }
            others.pop(None, None)
            # One other number at the end of a subject is more likely an issue's than a squashed pull request's.
            if len(others) < 2 and not any(len(each.parents) > 1 for each in others.values()):
                found |= {each.id: reference for each in branch}
    return found
