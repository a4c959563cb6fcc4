"""Cancelling a change against its revert."""

from collections.abc import Container, Iterable, Sequence
from functools import cached_property

from changelog.commits.revert_claims import revert_claim
from changelog.commits.revert_targets import SHORT_ID, TargetFinder
from changelog.commits.squashes import squashed_messages
from changelog.commits.weight import Weight, weight_of, words_of
from changelog.model.history import History, RemoteUrl, Revision, Span
from changelog.model.journal import Journal


def reverted_ids(message: str) -> list[str]:
    claim = revert_claim(message) if "\n" in message else None
    return claim.ids if claim else []


class RevertedAncestors:
    """Tells an id that a revert takes from an earlier release from one that a rebase left stale.

    The history is asked once for all reverts, and only if the answer matters.
    """

    def __init__(self, releases: Iterable[Sequence[Revision]], history: History) -> None:
        self._releases = releases
        self._history = history

    def __contains__(self, prefix: object) -> bool:
        return str(prefix)[:SHORT_ID] in self._ancestors

    @cached_property
    def _ancestors(self) -> set[str]:
        reverts = {
            each.id: ids for release in self._releases for each in release if (ids := reverted_ids(each.message))
        }
        known = [each.id for each in self._history.revisions([id_ for ids in reverts.values() for id_ in ids])]
        if not known:
            return set()
        abandoned = {each.id for each in self._history.walk(Span(known, list(reverts)))}
        return {id_[:SHORT_ID] for id_ in known if id_ not in abandoned}


def cancelled(
    revisions: Sequence[Revision], journal: Journal, ancestors: Container[str] = (), remote: RemoteUrl | None = None
) -> set[str]:
    """Find the ids of one release's commits that undo each other. `revisions` come oldest first."""
    claims = {
        index: claim
        for index, revision in enumerate(revisions)
        if ("evert" in revision.message or "Reapply" in revision.message) and (claim := revert_claim(revision.message))
    }
    if not claims:
        return set()
    finder = TargetFinder(revisions, ancestors, remote)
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
        if undone and len(undone) == len(targets) and not _lists_a_breaking_change(revert, undone):
            gone.add(revert.id)
            reason = f"it reverts {undone[0].id[:7]} of the same release, by {means}"
            journal.dropped(revert.id, f"git.cancel_reverts: {reason}")
    return gone


def _lists_a_breaking_change(revert: Revision, undone: Sequence[Revision]) -> bool:
    """Whether the revert is a squash that also lists a breaking change, other than those that it undoes."""
    reverted = " ".join(revision.message for revision in undone).casefold()
    listed = squashed_messages(revert.message, lenient=True)
    breaking = [message for message in listed if weight_of(message) == Weight.BREAKING]
    return any(words_of(message) not in reverted for message in breaking)
