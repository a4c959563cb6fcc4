"""Which pull request brought in each commit, beyond the one commit that the forge names as its merge."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import chain

from changelog.forges.protocol import Forge, PullRequest
from changelog.model.history import History, Revision, Span
from changelog.support.merge_walk import inherited_from_merges
from changelog.support.text import first_line

_REBASE_SECONDS = 60


def with_branches(
    forge: Forge, history: History, revisions: Sequence[Revision], pulls: Mapping[str, PullRequest]
) -> dict[str, PullRequest]:
    """Extend `pulls` to the commits of each merged or rebased branch."""
    listed = {revision.id: revision for revision in revisions}
    found = dict(pulls)
    for id_, pull in pulls.items():
        found |= dict.fromkeys(_rebased(forge, pull, listed[id_], listed, pulls), pull)
    if merges := [revision.id for revision in revisions if revision.id in pulls and len(revision.parents) > 1]:
        # A path filter leaves holes in `revisions`, so the graph comes from the history.
        parents = {revision.id: revision.parents for revision in history.walk(Span(merges))}
        reached = set(chain.from_iterable(parents.values()))
        found = inherited_from_merges(pulls, parents, [tip for tip in parents if tip not in reached]) | found
    return found


def _rebased(
    forge: Forge, pull: PullRequest, tip: Revision, listed: Mapping[str, Revision], pulls: Mapping[str, PullRequest]
) -> list[str]:
    """List the commits before `tip` that have the subjects of the pull request's own. A rebase changes their ids."""

    def predecessor(revision: Revision) -> Revision | None:
        if len(revision.parents) != 1 or revision.parents[0] in pulls:
            return None
        return listed.get(revision.parents[0])

    earlier = predecessor(tip)
    if not earlier or not _may_belong_together(earlier, tip):
        return []
    subjects = Counter(map(first_line, chain.from_iterable(forge.messages_of(pull.number))))
    subjects[first_line(tip.message)] -= 1
    if subjects[first_line(tip.message)] < 0:
        return []  # It was squashed.
    commits = []
    while earlier and subjects[first_line(earlier.message)] > 0:
        subjects[first_line(earlier.message)] -= 1
        commits.append(earlier.id)
        earlier = predecessor(earlier)
    return commits


def _may_belong_together(earlier: Revision, later: Revision) -> bool:
    """Whether two commits may be of one rebased branch. This spares most squashed pull requests a request."""
    return earlier.author_email == later.author_email or later.committer_time - earlier.committer_time < _REBASE_SECONDS
