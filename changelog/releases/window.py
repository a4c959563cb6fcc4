"""Reading just enough of a history to tell which commits a run asks for, and their releases."""

import logging
from collections.abc import Iterable, Mapping
from itertools import chain
from typing import NamedTuple

from changelog.config import Selection
from changelog.config.schema import GitSection
from changelog.model.history import History, Revision, Span, Tag
from changelog.model.precedence import by_series_and_version
from changelog.releases.graph import Graph, Placement, outside_parents, tag_order
from changelog.releases.path_index import PathIndex
from changelog.releases.tags import is_skipped
from changelog.support.errors import ChangelogError

log = logging.getLogger(__name__)


class Window(NamedTuple):
    graph: Graph
    placement: Placement
    ranks: range
    """The releases that were asked for."""
    size: int | None = None
    """For a range: it is the graph's first so many commits, and the rest only say what came before."""


class SideRelease(NamedTuple):
    """A tag that this line never merged, although it shipped some of the line's commits."""

    tag: Tag
    shipped: set[str]


class WindowReader:
    """Graphs and placements are kept, so that the packages of a monorepo share one walk."""

    def __init__(self, history: History) -> None:
        self.history = history
        self.paths = PathIndex(history)
        self._graphs: dict[str, Graph] = {}
        self._placements: dict[tuple[str, frozenset[Tag]], Placement] = {}

    def read_ahead(self, options: GitSection, selection: Selection) -> None:
        """Where the whole graph is needed anyway, read it while git is still listing the tags."""
        if not selection.wants_one_release and selection.range is None:
            self._graph(selection.head or self.history.head(), options).read()

    def read(self, tag_on: Mapping[str, Tag], options: GitSection, selection: Selection) -> Window:
        if selection.range is not None and not (selection.wants_one_release and tag_on):
            return self._range(self.history.resolve(selection.range), tag_on, options)
        head = selection.head or self.history.head()
        if not selection.wants_one_release:
            return self._whole(head, tag_on, options)
        if selection.current and not selection.unreleased and len(tag_on) > 1 and head not in tag_on:
            if not any(tag.commit == head for tag in self.history.tags()):
                raise ChangelogError("--current needs a tag on the current commit; tag it, or use --latest")
            return self._one(head, 0, tag_on, options)
        highest = self._highest(head, tag_on, options) if options.topo_order and not selection.current else None
        if selection.unreleased:
            if highest:
                return self._range(Span([head], [highest.commit]), tag_on, options)
            return self._one(head, 0, tag_on, options)
        window = self._one(highest.commit if highest else head, 1, tag_on, options)
        side = None if highest else self.side_release(window, tag_on, options)
        if side and not window.placement.tags:
            return self._one(side.tag.commit, 1, tag_on, options)
        if side:
            log.warning(
                "%s is not on this branch, so it is not the latest release here; --topo-order takes it", side.tag.name
            )
        return window if window.placement.tags else window._replace(ranks=range(1))

    def _graph(self, tip: str, options: GitSection) -> Graph:
        if tip not in self._graphs:
            self._graphs[tip] = Graph(self.history.walk(Span([tip])), options.first_parent)
        return self._graphs[tip]

    def _whole(self, head: str, tag_on: Mapping[str, Tag], options: GitSection) -> Window:
        graph = self._graph(head, options)
        graph.read()
        if (key := (head, frozenset(tag_on.values()))) not in self._placements:
            self._placements[key] = graph.place(tag_on)
        placement = self._placements[key]
        if not options.limit_tags or not placement.tags:
            return Window(graph, placement, range(len(placement.tags) + 1))
        # As in git-cliff, the limit gives the span between the last N tags, and one tag spans all that it reaches.
        limit = min(options.limit_tags, len(placement.tags))
        return Window(graph, placement, range(1, limit if limit > 1 else len(placement.tags) + 1))

    def _highest(self, head: str, tag_on: Mapping[str, Tag], options: GitSection) -> Tag | None:
        tags: Iterable[Tag] = tag_on.values()
        if options.use_branch_tags:
            tags = self._whole(head, tag_on, options).placement.tags
        return max(tags, key=lambda tag: by_series_and_version(tag.name), default=None)

    def _one(self, tip: str, rank: int, tag_on: Mapping[str, Tag], options: GitSection) -> Window:
        graph = self._graph(tip, options)

        def is_enough(placement: Placement) -> bool:
            if rank > len(placement.tags):
                return False
            previous = placement.before(rank, lambda tag: is_skipped(tag.name, options))
            wanted = (revision for revision, at in zip(graph.revisions, placement.ranks, strict=True) if at <= rank)
            return placement.is_whole_until(previous) and _is_past(graph, wanted, options)

        return Window(graph, graph.place_until(tag_on, is_enough), range(rank, rank + 1))

    def _range(self, span: Span, tag_on: Mapping[str, Tag], options: GitSection) -> Window:
        inside = list(self.history.walk(span))
        edge = outside_parents(inside, options.first_parent) if inside else span.tips
        graph = Graph(chain(inside, self.history.walk(Span(edge)) if edge else ()), options.first_parent)
        graph.read(len(inside))

        def oldest_rank(placement: Placement) -> int:
            return max(placement.ranks[: len(inside)], default=0)

        def is_enough(placement: Placement) -> bool:
            previous = max(placement.predecessors[: oldest_rank(placement) + 1])
            return placement.is_whole_until(previous) and _is_past(graph, inside, options)

        placement = graph.place_until(tag_on, is_enough)
        return Window(graph, placement, range(oldest_rank(placement) + 1), len(inside))

    def side_release(self, window: Window, tag_on: Mapping[str, Tag], options: GitSection) -> SideRelease | None:
        graph = window.graph
        unreleased = [revision for revision, at in zip(graph.revisions, window.placement.ranks, strict=True) if not at]
        if options.use_branch_tags or not unreleased:
            return None
        since = 0 if graph.complete else min(revision.committer_time for revision in unreleased)
        elsewhere = (tag for tag in tag_on.values() if tag.commit not in graph.position and tag.commit_time >= since)
        candidates = [tag for tag in elsewhere if not is_skipped(tag.name, options)]
        if not candidates:
            return None
        trunk = self.history.trunk()
        tips = [*(tag.commit for tag in candidates), *filter(None, [trunk])]
        side = Graph(
            self.history.walk(Span(tips, outside_parents(unreleased, options.first_parent))), options.first_parent
        )
        side.read()
        ours = {revision.id for revision in unreleased}
        # A maintenance or topic branch is not shipped by what the main branch released after it forked.
        shipping = side.reaching(ours) - side.reaching(side.first_parents_until(trunk, ours))
        tags = [tag for tag in candidates if tag.commit in shipping]
        shipped = ours & side.reached_by({tag.commit for tag in tags})
        return SideRelease(max(tags, key=tag_order), shipped) if tags else None


def _is_past(graph: Graph, wanted: Iterable[Revision], options: GitSection) -> bool:
    """Whether the walk, which goes by date, has left the wanted commits behind.

    Until then an unread commit could still be the child of one, or the original that one was picked from.
    """
    reached = graph.revisions[-1].committer_time
    return all(
        reached < revision.committer_time and (reached < revision.author_time or not options.dedupe_cherry_picks)
        for revision in wanted
    )
