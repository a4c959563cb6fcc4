"""Reading the commits that only the tags of other branches reach."""

from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from math import inf

from changelog.model.history import History, Revision, Span, Tag
from changelog.releases.graph import Graph


class BranchWalk:
    """One walk for all tags. It goes back in time as far as our own graph has been read, and no further."""

    def __init__(self, history: History, graph: Graph, tips: Sequence[str]) -> None:
        self._history = history
        self._graph = graph
        self._tips = tips
        self._started_from: set[str] = set()
        self._leaves_out_ours = False
        self._walk: Iterator[Revision] = iter(())
        self._read: list[Revision] = []

    @cached_property
    def trunk(self) -> str | None:
        """The tip of the main branch, unless we are that branch. Seen from another commit, HEAD stands in for it."""
        head = self._history.head()
        return self._history.trunk() or (None if head in self._tips else head)

    @property
    def branch(self) -> str | None:
        """The name of our branch."""
        return self._history.branch() if self._history.head() in self._tips else None

    @property
    def _horizon(self) -> float:
        return -inf if self._graph.complete else self._graph.revisions[-1].committer_time

    def start(self, tags: Collection[Tag], with_trunk: bool) -> bool:
        """Set git to work on these tags, and on the trunk if asked. Return whether any tag is on another branch."""
        graph, horizon = self._graph, self._horizon
        unread = [tag for tag in tags if tag.commit not in graph.position]
        if not any(tag.commit_time > horizon for tag in unread):
            return False
        tips = {tag.commit for tag in unread}
        if with_trunk and self.trunk:
            tips.add(self.trunk)
        # Git needs the whole history to tell our commits from theirs, so it is asked only once we have read it all.
        can_leave_out_ours = graph.complete and not graph.first_parent
        if self._started_from and not self._started_from >= tips:
            # After a second package has asked, the walk serves them all.
            tips.update(tag.commit for tag in self._history.tags() if tag.commit not in graph.position)
        if not self._started_from >= tips or can_leave_out_ours != self._leaves_out_ours:
            self._started_from, self._leaves_out_ours = tips, can_leave_out_ours
            self._walk = self._history.walk(Span(sorted(tips), self._tips if can_leave_out_ours else ()))
            self._read = []
        return True

    def commits(self) -> list[Revision]:
        """Return what the tags that it was started on reach, and our graph lacks."""
        graph, horizon = self._graph, self._horizon
        while not self._read or self._read[-1].committer_time > horizon:
            if (revision := next(self._walk, None)) is None:
                break
            self._read.append(revision)
        return [each for each in self._read if each.committer_time > horizon and each.id not in graph.position]
