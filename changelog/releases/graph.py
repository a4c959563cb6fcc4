"""The commit graph, read as far as it is needed."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from copy import copy
from itertools import islice

from changelog.model.history import Revision

UNREAD = -1
"""The number of every parent that has not been read. A list by number has one slot more for it, at its end."""


class Graph:
    def __init__(self, walk: Iterator[Revision], first_parent: bool) -> None:
        self.revisions: list[Revision] = []
        self.complete = False
        self.first_parent = first_parent
        self._walk = walk
        self._link()

    @classmethod
    def of(cls, revisions: Iterable[Revision], first_parent: bool) -> "Graph":
        graph = cls(iter(revisions), first_parent)
        graph.read()
        return graph

    def read(self, count: int | None = None) -> None:
        """Read `count` more commits, or all of them."""
        if not self.complete:
            known = len(self.revisions)
            self.revisions += islice(self._walk, count)
            self.complete = count is None or len(self.revisions) < known + count
            self._link()

    def _link(self) -> None:
        """Number the commits."""
        self.own_count = len(self.revisions)
        """The commits that come after so many were joined from other branches."""
        self.position = {revision.id: index for index, revision in enumerate(self.revisions)}
        position, limit = self.position.get, 1 if self.first_parent else None
        self.parents = [
            (position(parents[0], UNREAD),)
            if len(parents := revision.parents) == 1
            else tuple(position(parent, UNREAD) for parent in parents[:limit])
            for revision in self.revisions
        ]
        self.child_counts = [0] * (len(self.revisions) + 1)
        self._count_children(self.parents)
        self.tips = [index for index, count in enumerate(self.child_counts) if not count]

    def _count_children(self, parents: Iterable[Sequence[int]]) -> None:
        counts = self.child_counts
        for parents_of_one in parents:
            for parent in parents_of_one:
                counts[parent] += 1
        counts[UNREAD] = -1
        self._order: list[int] | None = None

    def joined(self, others: Sequence[Revision]) -> "Graph":
        """Return a graph that also has these commits of other branches. Our own keep their numbers and their order."""
        if not others:
            return self
        graph = copy(self)
        graph.revisions = [*self.revisions, *others]
        graph.position = self.position | {each.id: index for index, each in enumerate(others, self.own_count)}
        # A merge of our commits ships them, even where only first parents are read.
        parents = [
            tuple(
                graph.position.get(parent, UNREAD)
                for at, parent in enumerate(revision.parents)
                if not (at and self.first_parent) or parent in self.position
            )
            for revision in others
        ]
        graph.parents = self.parents + parents
        graph.child_counts = self.child_counts[:-1] + [0] * (len(others) + 1)
        graph._count_children(parents)
        tips = [*range(self.own_count, len(graph.revisions)), *self.tips]
        graph.tips = [index for index in tips if not graph.child_counts[index]]
        return graph

    def is_own(self, commit: str) -> bool:
        return self.position.get(commit, self.own_count) < self.own_count

    def topological_order(self) -> list[int]:
        """Children before parents, a merged branch before the line that it joined: git's and libgit2's order."""
        if self._order is None:
            self._order = []
            waiting, ready = self.child_counts.copy(), self.tips[::-1]
            while ready:
                index = ready.pop()
                self._order.append(index)
                for parent in self.parents[index]:
                    waiting[parent] -= 1
                    if not waiting[parent]:
                        ready.append(parent)
        return self._order

    def first_parents(self, tip: str | None) -> list[Revision]:
        """Return the line from `tip` down, as far as the graph has it."""
        line = []
        index = self.position.get(tip or "", UNREAD)
        while index != UNREAD:
            line.append(self.revisions[index])
            index = self.parents[index][0] if self.parents[index] else UNREAD
        return line

    def reached_by(self, commits: Collection[str]) -> set[str]:
        """The commits that are in `commits` or have a descendant there."""
        reached = [revision.id in commits for revision in self.revisions] + [False]
        for index in self.topological_order():
            for parent in self.parents[index] if reached[index] else ():
                reached[parent] = True
        return {revision.id for revision, found in zip(self.revisions, reached, strict=False) if found}

    def reaching(self, commits: Collection[str]) -> set[str]:
        """The commits that are in `commits` or have an ancestor there."""
        reaches = [revision.id in commits for revision in self.revisions] + [False]
        for index in reversed(self.topological_order()):
            reaches[index] = reaches[index] or any(reaches[parent] for parent in self.parents[index])
        return {revision.id for revision, found in zip(self.revisions, reaches, strict=False) if found}


def outside_parents(revisions: Sequence[Revision], first_parent: bool) -> list[str]:
    inside = {revision.id for revision in revisions}
    parents = (parent for revision in revisions for parent in revision.parents[: 1 if first_parent else None])
    return [parent for parent in dict.fromkeys(parents) if parent not in inside]
