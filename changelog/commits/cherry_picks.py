"""Finding the commits that repeat an earlier one."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

from changelog.commits.reverts import reverted_ids
from changelog.model.history import History, Revision
from changelog.model.journal import Journal

_TRAILER = r"\(cherry picked from commit ([0-9a-f]{40,64})\)"


def repeats(
    revisions: Sequence[Revision], history: History, journal: Journal, follows: Callable[[str, str], bool] | None = None
) -> set[str]:
    """The ids of the later copies. `revisions` come in release order, oldest first.

    A copy names its original in the trailer of `cherry-pick -x`, or keeps its author, author date and subject.
    Where releases branch, a copy is a repeat only if it `follows` the other, so that each line lists a backport once.
    """
    pairs = _candidate_pairs(revisions, follows)
    # A script can make unrelated commits that share all of that and the commit time too; their diffs decide.
    doubtful = {revision.id: revision for first, copy, sure in pairs if not sure for revision in (first, copy)}
    patches = history.patch_ids(list(doubtful.values())) if doubtful else {}
    copies = set()
    for first, copy, sure in pairs:
        if sure or (first.id in patches and patches[first.id] == patches.get(copy.id)):
            copies.add(copy.id)
            journal.dropped(copy.id, f"git.dedupe_cherry_picks: the same change is already in {first.id[:7]}")
    return copies


def _candidate_pairs(
    revisions: Sequence[Revision], follows: Callable[[str, str], bool] | None
) -> list[tuple[Revision, Revision, bool]]:
    """List each original with its likely copy, and whether the two are certainly the same change."""
    picked = {
        revision.id: re.findall(_TRAILER, revision.message) for revision in revisions if "(cherry" in revision.message
    }
    sources = {source for named in picked.values() for source in named}
    times = Counter([revision.author_time for revision in revisions])
    if not picked and len(times) == len(revisions):
        return []
    seen: dict[object, list[Revision]] = {}
    reverted: set[str] = set()
    pairs = []
    for revision in revisions:
        if "evert" in revision.message:
            reverted.update(commit[:7] for commit in reverted_ids(revision.message))
        if times[revision.author_time] == 1 and revision.id not in picked and revision.id not in sources:
            continue
        ids = [revision.id, *picked.get(revision.id, ())]
        identity = revision.likeness
        named = next((seen[id_] for id_ in ids if id_ in seen), None)
        alike = named or seen.get(identity, [])
        # A change that was reverted in between is news again.
        if alike and alike[0].id[:7] in reverted:
            alike = []
        if first := next((other for other in alike if not follows or follows(revision.id, other.id)), None):
            pairs.append((first, revision, bool(named) or first.committer_time != revision.committer_time))
        else:
            alike.append(revision)
        seen |= dict.fromkeys([*ids, identity], alike)
    return pairs
