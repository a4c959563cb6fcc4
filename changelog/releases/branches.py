"""Which tags of other branches are releases of our line: the latest that it continues, and all below that."""

import re
from bisect import bisect_left
from collections.abc import Collection, Sequence
from math import inf

from changelog.model.history import Revision, Tag
from changelog.releases.branch_walk import BranchWalk
from changelog.releases.graph import Graph
from changelog.releases.placement import Placement, place, place_despite_mistakes
from changelog.releases.tags import series_of, tag_order
from changelog.tag_names import is_prerelease, parse_version

_DEVELOPMENT_BRANCHES = ("dev", "develop", "development")
# A lone number at the end of a name, as in `fix/issue-1`, is more often an issue's.
_MAINTENANCE_BRANCH = (
    r"(?:^|v|(?:release|support|stable|maint)\w*[-/]|[-/_](?=[0-9]+[.\-_]))"
    r"([0-9]+(?:\.[0-9]+)?)(?:\.x)*(?:[-_](?:stable|maintenance|lts))?$"
)


class Branches:
    """`own` places the tags that our tip reaches, and `commits` are those of the other branches."""

    def __init__(self, own: Placement, commits: Sequence[Revision], walk: BranchWalk) -> None:
        self._own = own
        self._walk = walk
        self._side = Graph.of(commits, own.graph.first_parent)
        self._line = own.graph.first_parents(own.graph.revisions[0].id)
        self._depths = {revision.id: depth for depth, revision in enumerate(self._line)}
        self._bases: dict[str, int] = {}
        """For each of their commits: the depth of the newest on our line of first parents that it reaches."""
        self._forks: dict[str, str] = {}
        """For each of their commits: where its first parents leave the branch."""
        self._placements = {frozenset(own.tags): own}
        for index in reversed(self._side.topological_order()):
            self._trace(self._side.revisions[index])

    def _trace(self, revision: Revision) -> None:
        none = len(self._line)
        depths = (self._depths.get(parent, self._bases.get(parent, none)) for parent in revision.parents)
        self._bases[revision.id] = min(depths, default=none)
        first = revision.parents[0] if revision.parents else ""
        self._forks[revision.id] = self._forks.get(first, first)

    def placed(self, tags: Collection[Tag]) -> Placement:
        """Place these tags on our graph and the branches that lead to them."""
        if (key := frozenset(tags)) not in self._placements:
            reached = self._side.reached_by({tag.commit for tag in tags})
            graph = self._own.graph.joined([each for each in self._side.revisions if each.id in reached])
            self._placements[key] = place_despite_mistakes(graph, tags) if reached else place(graph, tags)
        return self._placements[key]

    def releases(self, tags: Collection[Tag]) -> list[Tag]:
        """Return our own tags, and those of `tags` that are releases of our line although it does not reach them."""
        own = self._own.tags
        theirs = [tag for tag in tags if tag.commit in self._side.position]
        if not theirs:
            return own
        series = next(filter(_is_series, map(series_of, own)), series_of(max(theirs, key=tag_order)))
        tags = [tag for tag in tags if series_of(tag) == series]
        theirs = self._without_strays([tag for tag in theirs if series_of(tag) == series], tags)
        lower = [tag for tag in theirs if own and tag_order(tag) < tag_order(own[0])]
        higher = [tag for tag in theirs if not own or tag_order(tag) > tag_order(own[0])]
        if not higher or 0 not in self._own.ranks:
            return [*own, *lower]
        latest = self._latest(self.placed([*own, *lower, *self._continuing(higher, tags)]))
        return [*own, *(tag for tag in theirs if latest and tag_order(tag) <= tag_order(latest))]

    def _latest(self, placement: Placement) -> Tag | None:
        """Find the highest release that is the first to ship a commit of ours, or that builds on the one which is."""
        ranks = set(placement.ranks[: placement.graph.own_count]) - {0}
        if not ranks:
            # A history that was started afresh continues the releases of the old one.
            return placement.tag_of(1) if placement.graph.complete else None
        shipping, higher = placement.tags[min(ranks) - 1], placement.tags[: min(ranks) - 1]
        base = self._bases.get(shipping.commit)
        as_good_as_ours = self._rewritten(placement) | self._promoted() if higher else set()
        for tag in higher:
            has_same_base = base != len(self._line) and self._bases[tag.commit] == base
            is_patch = _numbers(tag) and _numbers(tag)[:2] == _numbers(shipping)[:2]
            if has_same_base or is_patch or tag.commit in as_good_as_ours:
                return tag
        return shipping

    def _rewritten(self, placement: Placement) -> set[str]:
        """Return the commits that a rebase of our line left behind: we have a copy of each, and of all below it."""
        ours = zip(self._own.graph.revisions, placement.ranks, strict=False)
        copies = {revision.likeness for revision, rank in ours if not rank}
        foreign = {revision.id for revision in self._side.revisions if revision.likeness not in copies}
        return self._side.position.keys() - self._side.reaching(foreign)

    def _promoted(self) -> set[str]:
        """Return the trunk's commits if we are its development branch, which a squash does not make an ancestor."""
        if self._walk.branch not in _DEVELOPMENT_BRANCHES:
            return set()
        return {revision.id for revision in self._side.first_parents(self._walk.trunk)}

    def _without_strays(self, theirs: Sequence[Tag], tags: Collection[Tag]) -> list[Tag]:
        """Leave out a tag that was branched from a higher version than it names, such as a trial `v0.0.0-dev`.

        So goes a tag of an unrelated history that was made after our own releases began: it is another project's.
        """
        on_line = sorted((self._depths[tag.commit], tag) for tag in tags if tag.commit in self._depths)
        overtaken_at: dict[Tag, float] = {}
        if any(is_prerelease(tag.name) for tag in theirs):
            earliest = inf
            for tag in sorted(tags, key=tag_order, reverse=True):
                if is_prerelease(tag.name):
                    overtaken_at[tag] = earliest
                else:
                    earliest = min(earliest, tag.commit_time)

        first_own = min((tag.commit_time for tag in self._own.tags), default=inf)

        def is_stray(tag: Tag) -> bool:
            if (base := self._bases[tag.commit]) == len(self._line):
                return not self._forks[tag.commit] and tag.commit_time > first_own
            nearest = bisect_left(on_line, base, key=lambda found: found[0])
            if nearest < len(on_line) and tag_order(on_line[nearest][1]) > tag_order(tag):
                return True
            return overtaken_at.get(tag, inf) < self._line[base].committer_time

        return [tag for tag in theirs if not is_stray(tag)]

    def _continuing(self, higher: Sequence[Tag], tags: Collection[Tag]) -> list[Tag]:
        """Of the tags above our own latest, leave out those of lines that run beside ours."""
        on_trunk, ahead = self._trunk_after_fork()
        higher = [tag for tag in higher if tag.commit not in ahead]
        if not self._own.tags:
            return higher
        ours = self._own.tags[0]
        if kept := maintained_numbers(self._walk.branch, ours.name):
            higher = [tag for tag in higher if _numbers(tag)[: len(kept)] == kept]
        # A version that was out before our latest, and is higher, belongs to a line that merely merges ours.
        rivals = [tag for tag in tags if tag.commit_time < ours.commit_time and tag_order(tag) > tag_order(ours)]
        rival = min(rivals, key=tag_order, default=None)

        def runs_beside(tag: Tag) -> bool:
            fork = self._forks[tag.commit]
            if fork in self._own.graph.position and self._own.rank_of(fork) == 0:
                return False
            if rival and tag_order(rival) <= tag_order(tag):
                return True
            is_preview = is_prerelease(tag.name) and not is_prerelease(ours.name) and tag.commit not in on_trunk
            return is_preview and _numbers(tag)[:2] != _numbers(ours)[:2]

        return [tag for tag in higher if not runs_beside(tag)]

    def _trunk_after_fork(self) -> tuple[set[str], set[str]]:
        """Return the trunk's commits since we forked from it, and what builds on those without having merged us."""
        line = {revision.id for revision in self._side.first_parents(self._walk.trunk)}
        fork = self._forks.get(self._walk.trunk or "")
        if not fork or self._walk.branch in _DEVELOPMENT_BRANCHES:
            return line, set()
        graph = self._own.graph
        since_fork = graph.position.keys() - graph.reached_by({fork})
        merges = {revision.id for revision in self._side.revisions if not since_fork.isdisjoint(revision.parents)}
        return line, self._side.reaching(line) - self._side.reaching(merges)


def maintained_numbers(branch: str | None, latest: str) -> tuple[int, ...]:
    """Return the numbers that a branch such as `1.4.x` is named for, if its latest release has them."""
    named, version = re.search(_MAINTENANCE_BRANCH, branch or ""), parse_version(latest)
    numbers = tuple(map(int, named[1].split("."))) if named else ()
    return numbers if version and version.numbers[: len(numbers)] == numbers else ()


def _is_series(name: str | None) -> bool:
    return name is not None


def _numbers(tag: Tag) -> tuple[int, ...]:
    version = parse_version(tag.name)
    return version.numbers if version else ()
