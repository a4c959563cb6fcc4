"""Cancelling a change against its revert."""

from collections.abc import Container, Iterable, Sequence
from functools import cached_property

from changelog.commits.branches import MergedBranches
from changelog.commits.revert_claims import Claim, revert_claim
from changelog.model.forge_messages import OPENINGS, pull_reference, split_reference, unwrapped
from changelog.model.history import History, Revision, Span
from changelog.model.journal import Journal
from changelog.model.trailers import change_number
from changelog.support.text import first_line

_SHORT = 7


def reverted_ids(message: str) -> list[str]:
    claim = revert_claim(message)
    return claim.ids if claim else []


class RevertedAncestors:
    """Tells an id that a revert takes from an earlier release from one that a rebase left stale.

    The history is asked once for all reverts, and only if the answer matters.
    """

    def __init__(self, releases: Iterable[Sequence[Revision]], history: History) -> None:
        self._releases = releases
        self._history = history

    def __contains__(self, prefix: object) -> bool:
        return str(prefix)[:_SHORT] in self._ancestors

    @cached_property
    def _ancestors(self) -> set[str]:
        reverts = {
            each.id: ids for release in self._releases for each in release if (ids := reverted_ids(each.message))
        }
        known = [each.id for each in self._history.revisions([id_ for ids in reverts.values() for id_ in ids])]
        if not known:
            return set()
        abandoned = {each.id for each in self._history.walk(Span(known, list(reverts)))}
        return {id_[:_SHORT] for id_ in known if id_ not in abandoned}


def cancelled(revisions: Sequence[Revision], journal: Journal, ancestors: Container[str] = ()) -> set[str]:
    """Find the ids of one release's commits that undo each other. `revisions` come oldest first."""
    claims = {
        index: claim
        for index, revision in enumerate(revisions)
        if ("evert" in revision.message or "Reapply" in revision.message) and (claim := revert_claim(revision.message))
    }
    if not claims:
        return set()
    finder = _Finder(revisions, ancestors)
    reverts = {revisions[index].id for index in claims}
    found = [
        (revisions[index], *finder.targets(index, claim))
        for index, claim in claims.items()
        # The merge of a revert only repeats its title.
        if not any(each.id in reverts for each in finder.branches.brought_by(revisions[index]))
    ]
    gone: set[str] = set()
    # Newest first, so that reverting a revert brings the change back.
    for revert, targets, means in reversed(found):
        if revert.id in gone:
            continue
        undone = [target for target in targets if target and target.id not in gone]
        for target in undone:
            for revision in (target, *finder.branches.brought_by(target)):
                gone.add(revision.id)
                reason = f"{revert.id[:7]} reverts it in the same release, by {means}"
                journal.dropped(revision.id, f"git.cancel_reverts: {reason}")
        if undone and len(undone) == len(targets):
            gone.add(revert.id)
            reason = f"it reverts {undone[0].id[:7]} of the same release, by {means}"
            journal.dropped(revert.id, f"git.cancel_reverts: {reason}")
    return gone


class _Finder:
    """Looks up what the reverts of one release name. Each index is built on first use."""

    def __init__(self, revisions: Sequence[Revision], ancestors: Container[str]) -> None:
        self.branches = MergedBranches(revisions)
        self._revisions = revisions
        self._ancestors = ancestors
        self._taken: set[str] = set()

    def targets(self, index: int, claim: Claim) -> tuple[list[Revision | None], str]:
        """Find what a revert undoes, with None for what is outside the release, and say by what means.

        Call it for the oldest revert first: a title does not name a commit that is reverted already.
        """
        targets = [self._with_id(prefix) for prefix in claim.ids]
        means = "id"
        if not any(targets):
            targets = [each for number in claim.numbers for each in self._with_number(number, index)]
            means = "pull request"
            if not any(targets):
                targets, means = [self._with_title(claim, index)], "title"
            if any(targets) and any(prefix in self._ancestors for prefix in claim.ids):
                targets = []
        for target in filter(None, targets):
            self._taken.update(each.id for each in (target, *self.branches.brought_by(target)))
        return targets, means

    def _with_id(self, prefix: str) -> Revision | None:
        return next((each for each in self._by_id.get(prefix[:_SHORT], ()) if each.id.startswith(prefix)), None)

    def _with_number(self, number: int, before: int) -> Sequence[Revision | None]:
        return self._earlier(self._by_number.get(number, ()), before) or [None]

    def _with_title(self, claim: Claim, before: int) -> Revision | None:
        """Find the one earlier commit that has the quoted title, with or without a pull request's number."""
        if not claim.title:
            return None
        title, reference = split_reference(claim.title)
        found = self._earlier(self._by_title.get(claim.title, ()), before)
        if reference:
            numbered = self._earlier(self._by_title.get(title, ()), before)
            found += [each for each in numbered if pull_reference(each.message) == reference]
        if claim.numbers:
            found = [each for each in found if change_number(each.message) is None]
        # A merge and its commit may share a title. An id, though stale, was that of the commit.
        brought = {each.id for merge in found for each in self.branches.brought_by(merge)}
        if claim.ids and any(each.id in brought for each in found):
            found = [each for each in found if len(each.parents) < 2]
        else:
            found = [each for each in found if each.id not in brought]
        return found[0] if len(found) == 1 else None

    def _earlier(self, places: Iterable[int], before: int) -> list[Revision]:
        earlier = (self._revisions[index] for index in places if index < before)
        return [revision for revision in earlier if revision.id not in self._taken]

    @cached_property
    def _by_id(self) -> dict[str, list[Revision]]:
        found: dict[str, list[Revision]] = {}
        for revision in self._revisions:
            found.setdefault(revision.id[:_SHORT], []).append(revision)
        return found

    @cached_property
    def _by_number(self) -> dict[int | None, list[int]]:
        found: dict[int | None, list[int]] = {}
        for index, revision in enumerate(self._revisions):
            found.setdefault(change_number(revision.message), []).append(index)
        return found

    @cached_property
    def _by_title(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for index, revision in enumerate(self._revisions):
            subject = first_line(revision.message)
            found.setdefault(split_reference(subject)[0], []).append(index)
            if subject.startswith(OPENINGS) and (title := first_line(unwrapped(revision.message))) != subject:
                found.setdefault(split_reference(title)[0], []).append(index)
        return found
