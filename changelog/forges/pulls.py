"""Which pull request each commit merged."""

from collections.abc import Iterable, Sequence
from itertools import chain, pairwise

from changelog.forges.protocol import CLOCK_SLACK, Forge, PullRequest
from changelog.model.history import Revision

_SHORTEST_ID = 12


def find_pulls(forge: Forge, revisions: Sequence[Revision]) -> dict[str, PullRequest]:
    """Return the pull request that each commit merged. One last updated before a commit existed cannot be its."""
    if not revisions:
        return {}
    ids = {revision.id[:_SHORTEST_ID]: revision.id for revision in revisions}
    earliest = {revision.id: revision.committer_time - CLOCK_SLACK for revision in revisions}
    found: dict[str, PullRequest] = {}

    def take(pulls: Iterable[PullRequest]) -> None:
        for pull in pulls:
            id_ = ids.get((pull.commit or "")[:_SHORTEST_ID])
            # Where several share a commit, git-cliff names the newest.
            if id_ and (id_ not in found or pull.number > found[id_].number):
                found[id_] = pull

    pending, is_ordered = list(earliest), True
    for pages_read, page in enumerate(forge.pulls(min(earliest.values())), 1):
        take(page)
        reached = _oldest_update(page) if is_ordered else None
        is_ordered = reached is not None
        pending = [id_ for id_ in pending if id_ not in found and (reached is None or earliest[id_] <= reached)]
        if not pending:
            break
        # How many pages are left is unknown. Switching now costs at most twice the cheaper way.
        if len(pending) <= pages_read and (lookups := list(filter(None, map(forge.pulls_of, pending)))):
            take(chain.from_iterable(chain.from_iterable(lookups)))
            break
    return found


def _oldest_update(page: Sequence[PullRequest]) -> int | None:
    """The time after which no later page was updated, if the server keeps to that order."""
    times = [pull.updated for pull in page if pull.updated is not None]
    is_ordered = len(times) == len(page) and all(newer >= older for newer, older in pairwise(times))
    return times[-1] if is_ordered else None
