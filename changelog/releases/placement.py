"""The one pass over the graph that gives each commit its release."""

from collections.abc import Callable, Collection, Iterable, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from changelog.model.history import Tag
from changelog.releases.graph import UNREAD, Graph
from changelog.releases.tags import is_made_before, series_of, tag_order

TagOrder = Callable[[Tag], tuple[object, ...]]


class Placement(NamedTuple):
    """Rank 0 is unreleased, rank 1 is the latest release, rank 2 the one before, and so on."""

    graph: Graph
    tags: list[Tag]
    """The tag of rank 1 comes first."""
    ranks: list[int]
    """By position in `Graph.revisions`."""
    settled: float
    """Every unread commit has at least this rank, so the lower ranks are whole."""
    predecessors: Sequence[int]
    """By rank: the rank of the previous release, or one past the last if there is none."""

    def rank_of(self, commit: str) -> int:
        return self.ranks[self.graph.position[commit]]

    def tag_of(self, rank: int) -> Tag | None:
        return self.tags[rank - 1] if 0 < rank <= len(self.tags) else None

    def is_on_another_branch(self, rank: int) -> bool:
        return rank > 0 and not self.graph.is_own(self.tags[rank - 1].commit)

    def before(self, rank: int, passes_over: Callable[[Tag], bool] = lambda _: False) -> int:
        rank = self.predecessors[rank]
        while rank <= len(self.tags) and passes_over(self.tags[rank - 1]):
            rank = self.predecessors[rank]
        return rank

    def is_whole_until(self, rank: int) -> bool:
        """Whether the tag of this rank is known, and every release after it is whole."""
        return rank <= min(self.settled, len(self.tags))

    def follows(self, commit: str, other: str) -> bool:
        """Whether those who upgrade to the release of `commit` have seen the notes that list `other`."""
        if commit not in self.graph.position or other not in self.graph.position:
            return True
        rank, earlier = self.rank_of(commit), self.rank_of(other)
        are_ours = rank < earlier and not (self.is_on_another_branch(rank) or self.is_on_another_branch(earlier))
        if are_ours and (rank == 0 or is_made_before(self.tags[earlier - 1], self.tags[rank - 1])):
            return True
        while rank < earlier:
            rank = self.predecessors[rank]
        return rank == earlier


def place(graph: Graph, releases: Iterable[Tag], order: TagOrder = tag_order) -> Placement:
    """Go from the tips to the roots. A tag is passed only when no untagged commit is ready, highest first."""
    tagged = {graph.position[tag.commit]: tag for tag in releases}
    waiting, ready, parents = graph.child_counts.copy(), graph.tips.copy(), graph.parents
    ranks = [0] * len(waiting)
    ready_tags: list[_HighestFirst] = []
    tags: list[Tag] = []
    settled = float("inf")
    is_one_line = True
    while ready or ready_tags:
        if not ready:
            is_one_line &= len(ready_tags) == 1
            index = heappop(ready_tags).index
            tags.append(tagged[index])
            ranks[index] = len(tags)
        elif (index := ready.pop()) in tagged:
            heappush(ready_tags, _HighestFirst(tagged[index], index, order))
            continue
        rank = ranks[index]
        for parent in parents[index]:
            if ranks[parent] < rank:
                ranks[parent] = rank
            waiting[parent] -= 1
            if not waiting[parent]:
                ready.append(parent)
            elif parent == UNREAD and rank < settled:
                settled = rank
    predecessors = range(1, len(tags) + 2) if is_one_line else _predecessors(graph, tags)
    return Placement(graph, tags, ranks[:-1], settled, predecessors)


def place_despite_mistakes(graph: Graph, releases: Collection[Tag]) -> Placement:
    """Place the tags, letting one that is lower than an ancestor compete with that ancestor's version.

    Otherwise a mistyped `v2.6.3` after `v20.6.2` would put every older release branch above them both.
    """
    standing = {tag.commit: index for index, tag in enumerate(sorted(releases, key=tag_order))}
    highest = [0] * (len(graph.revisions) + 1)
    for commit, own in standing.items():
        highest[graph.position[commit]] = own
    for index in reversed(graph.topological_order()):
        for parent in graph.parents[index]:
            if highest[index] < highest[parent]:
                highest[index] = highest[parent]
    return place(graph, releases, lambda tag: (highest[graph.position[tag.commit]], standing[tag.commit]))


def _predecessors(graph: Graph, tags: Sequence[Tag]) -> list[int]:
    """Find for each release the next that is its ancestor, or that is lower in its series and was tagged before it."""
    predecessors = [1]
    ancestors: list[int] = []
    for rank, tag in enumerate(tags, 1):
        before = rank + 1
        while before <= len(tags) and not _precedes(tags[before - 1], tag):
            ancestors = ancestors or _nearest_ancestors(graph, tags)
            if before == ancestors[rank]:
                break
            before += 1
        predecessors.append(before)
    return predecessors


def _precedes(earlier: Tag, tag: Tag) -> bool:
    return series_of(earlier) == series_of(tag) and tag_order(earlier) < tag_order(tag) and is_made_before(earlier, tag)


def _nearest_ancestors(graph: Graph, tags: Sequence[Tag]) -> list[int]:
    """By rank: the lowest rank that the release descends from, or one past the last."""
    none = len(tags) + 1
    rank_at = {graph.position[tag.commit]: rank for rank, tag in enumerate(tags, 1)}
    lowest = [none] * (len(graph.revisions) + 1)
    ancestors = [1] * none
    for index in reversed(graph.topological_order()):
        for parent in graph.parents[index]:
            if lowest[parent] < lowest[index]:
                lowest[index] = lowest[parent]
        if rank := rank_at.get(index):
            ancestors[rank], lowest[index] = lowest[index], rank
    return ancestors


class _HighestFirst:
    """The sort key is worked out only when two tags compete, which along one line they never do."""

    __slots__ = ("_key", "_order", "index", "tag")

    def __init__(self, tag: Tag, index: int, order: TagOrder) -> None:
        self.tag = tag
        self.index = index
        self._order = order
        self._key: tuple[object, ...] = ()

    def __lt__(self, other: "_HighestFirst") -> bool:
        self._key = self._key or self._order(self.tag)
        other._key = other._key or self._order(other.tag)
        return self._key > other._key
