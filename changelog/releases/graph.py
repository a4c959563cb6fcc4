"""The commit graph, read as far as it is needed, and the one pass that gives each commit its release."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from heapq import heappop, heappush
from itertools import islice
from typing import NamedTuple

from changelog.model.history import Revision, Tag
from changelog.model.precedence import by_version, natural

FIRST_BATCH = 256


TagOrder = Callable[[Tag], tuple[object, ...]]


def tag_order(tag: Tag) -> tuple[object, ...]:
    """Among tags that ancestry leaves unordered, version comes first, then the clock, then the spelling."""
    return by_version(tag.name), tag.commit_time, natural(tag.name)


def clock_order(tag: Tag) -> tuple[object, ...]:
    return tag.commit_time, *tag_order(tag)


class Placement(NamedTuple):
    """Rank 0 is unreleased, rank 1 is the latest release, rank 2 the one before, and so on."""

    tags: list[Tag]
    """The tag of rank 1 comes first."""
    ranks: list[int]
    """By position in `Graph.revisions`."""
    settled: float
    """Every unread commit has at least this rank, so the lower ranks are whole."""
    predecessors: Sequence[int]
    """By rank: the lowest rank that the release descends from, or one past the last if there is none."""

    def before(self, rank: int, passes_over: Callable[[Tag], bool] = lambda _: False) -> int:
        rank = self.predecessors[rank]
        while rank <= len(self.tags) and passes_over(self.tags[rank - 1]):
            rank = self.predecessors[rank]
        return rank

    def is_whole_until(self, rank: int) -> bool:
        """Whether the tag of this rank is known, and every release after it is whole."""
        return rank <= min(self.settled, len(self.tags))


class Graph:
    def __init__(self, walk: Iterator[Revision], first_parent: bool) -> None:
        self.revisions: list[Revision] = []
        self.complete = False
        self._walk = walk
        self._parent_limit = 1 if first_parent else None
        self._link()

    def read(self, count: int | None = None) -> None:
        """Read `count` more commits, or all of them."""
        if not self.complete:
            known = len(self.revisions)
            self.revisions += islice(self._walk, count)
            self.complete = count is None or len(self.revisions) < known + count
            self._link()

    def _link(self) -> None:
        """Number the commits. All unread parents share the number after the last."""
        unread = len(self.revisions)
        self.position = {revision.id: index for index, revision in enumerate(self.revisions)}
        position, limit = self.position.get, self._parent_limit
        self._parents = [
            (position(parents[0], unread),)
            if len(parents := revision.parents) == 1
            else tuple(position(parent, unread) for parent in parents[:limit])
            for revision in self.revisions
        ]
        self._child_counts = [0] * (unread + 1)
        for parents_of_one in self._parents:
            for parent in parents_of_one:
                self._child_counts[parent] += 1
        self._child_counts[unread] = -1
        self._tips = [index for index, count in enumerate(self._child_counts) if not count]
        self._order: list[int] | None = None

    def topological_order(self) -> list[int]:
        """Children before parents, a merged branch before the line that it joined: git's and libgit2's order."""
        if self._order is None:
            self._order = []
            waiting, ready = self._child_counts.copy(), self._tips[::-1]
            while ready:
                index = ready.pop()
                self._order.append(index)
                for parent in self._parents[index]:
                    waiting[parent] -= 1
                    if not waiting[parent]:
                        ready.append(parent)
        return self._order

    def place(self, tag_on: Mapping[str, Tag], order: TagOrder = tag_order) -> Placement:
        """Go from the tips to the roots. A tag is passed only when no untagged commit is ready, highest first."""
        tagged = {self.position[commit]: tag for commit, tag in tag_on.items() if commit in self.position}
        waiting, ready = self._child_counts.copy(), self._tips.copy()
        ranks = [0] * len(waiting)
        ready_tags: list[_HighestFirst] = []
        tags: list[Tag] = []
        settled = float("inf")
        unread = len(self.revisions)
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
            for parent in self._parents[index]:
                if ranks[parent] < rank:
                    ranks[parent] = rank
                waiting[parent] -= 1
                if not waiting[parent]:
                    ready.append(parent)
                elif parent == unread and rank < settled:
                    settled = rank
        predecessors = range(1, len(tags) + 2) if is_one_line else self._predecessors(tags)
        return Placement(tags, ranks[:unread], settled, predecessors)

    def _predecessors(self, tags: Sequence[Tag]) -> list[int]:
        none = len(tags) + 1
        rank_at = {self.position[tag.commit]: rank for rank, tag in enumerate(tags, 1)}
        lowest = [none] * (len(self.revisions) + 1)
        predecessors = [1] * none
        for index in reversed(self.topological_order()):
            lowest[index] = min((lowest[parent] for parent in self._parents[index]), default=none)
            if rank := rank_at.get(index):
                predecessors[rank], lowest[index] = lowest[index], rank
        return predecessors

    def place_until(self, tag_on: Mapping[str, Tag], is_enough: Callable[[Placement], bool]) -> Placement:
        """Read in doubling batches, so that all the passes together cost no more than two."""
        while True:
            placement = self.place(tag_on)
            if self.complete or (self.revisions and is_enough(placement)):
                return placement
            self.read(max(FIRST_BATCH, len(self.revisions)))

    def first_parents_until(self, tip: str | None, ends: set[str]) -> set[str]:
        """The line from `tip` to just above one of `ends`, or nothing if it passes them by."""
        line: set[str] = set()
        while tip is not None and tip in self.position and tip not in ends:
            line.add(tip)
            tip = next(iter(self.revisions[self.position[tip]].parents), None)
        return line if tip in ends else set()

    def reached_by(self, commits: set[str]) -> set[str]:
        """The commits that are in `commits` or have a descendant there."""
        reached = [revision.id in commits for revision in self.revisions] + [False]
        for index in self.topological_order():
            for parent in self._parents[index] if reached[index] else ():
                reached[parent] = True
        return {revision.id for revision, found in zip(self.revisions, reached, strict=False) if found}

    def reaching(self, commits: set[str]) -> set[str]:
        """The commits that are in `commits` or have an ancestor there."""
        reaches = [revision.id in commits for revision in self.revisions] + [False]
        for index in reversed(self.topological_order()):
            reaches[index] = reaches[index] or any(reaches[parent] for parent in self._parents[index])
        return {revision.id for revision, found in zip(self.revisions, reaches, strict=False) if found}


def outside_parents(revisions: Sequence[Revision], first_parent: bool) -> list[str]:
    inside = {revision.id for revision in revisions}
    parents = (parent for revision in revisions for parent in revision.parents[: 1 if first_parent else None])
    return [parent for parent in dict.fromkeys(parents) if parent not in inside]


class _HighestFirst:
    """The sort key is worked out only when two tags compete, which along one line they never do."""

    def __init__(self, tag: Tag, index: int, order: TagOrder) -> None:
        self.tag = tag
        self.index = index
        self._order = order

    def __lt__(self, other: "_HighestFirst") -> bool:
        return self._order(self.tag) > self._order(other.tag)
