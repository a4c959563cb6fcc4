"""Letting the packages of a run release each other, until no rule changes anything more."""

import logging
from collections import defaultdict, deque
from collections.abc import Callable, Sequence

from changelog.config import Selection
from changelog.config.packages import work_tree_root
from changelog.model.plan import PackageRelease
from changelog.pipeline.build import Pipeline
from changelog.plan.changelog_draft import ChangelogDraft
from changelog.plan.decision import Demand
from changelog.plan.dependents import Links, Move
from changelog.plan.together import demand_on_leader, demands_on_followers, groups_by_name
from changelog.support.errors import ChangelogError

log = logging.getLogger(__name__)

Decide = Callable[[ChangelogDraft, Demand], PackageRelease]


def settle(
    releases: Sequence[PackageRelease], drafts: Sequence[ChangelogDraft], pipeline: Pipeline, decide: Decide
) -> list[PackageRelease]:
    """Return the releases with dependents and `release.together` applied, and give the drafts their entries."""
    workspace = _Workspace(releases, drafts, pipeline, decide)
    workspace.settle()
    return list(workspace.releases.values())


class _Workspace:
    def __init__(
        self, releases: Sequence[PackageRelease], drafts: Sequence[ChangelogDraft], pipeline: Pipeline, decide: Decide
    ) -> None:
        self.releases = {release.package.name: release for release in releases if release.package}
        self._drafts = dict(zip(self.releases, drafts, strict=True))
        self._pipeline = pipeline
        self._decide = decide
        self._groups = groups_by_name(pipeline.config)
        self._levels = {name: release.level for name, release in self.releases.items()}
        self._changed = deque(name for name, release in self.releases.items() if release.tag)
        self._moves: dict[str, dict[str, Move]] = defaultdict(dict)
        """For each dependent, the move of each of its dependencies."""

    def settle(self) -> None:
        links = self._read_links()
        while self._changed:
            name = self._changed.popleft()
            if group := self._groups.get(name):
                self._align(group)
            for move in links.moves_of(self.releases[name]) if links else ():
                self._follow(move)
        for name, moves in self._moves.items():
            self._record(name, list(moves.values()))

    def _read_links(self) -> Links | None:
        """Read the requirements, and follow those that earlier runs have raised. A broken manifest becomes a doubt."""
        config = self._pipeline.config
        root = work_tree_root(config).resolve()
        if config.release.dependents == "never" or len(config.package) < 2 or not (root / ".git").exists():
            return None
        try:
            links = Links(self._pipeline, root)
            earlier = list(links.earlier_moves(self.releases))
        except ChangelogError as error:
            for name, release in self.releases.items():
                self.releases[name] = release._replace(doubts=(*release.doubts, str(error)))
            return None
        for move in earlier:
            self._follow(move)
        return links

    def _follow(self, move: Move) -> None:
        name = move.link.dependent.name
        self._moves[name][move.link.dependency.name] = move
        release = self.releases.get(name)
        # A package that was never released has published no requirement.
        if release and release.previous_tag and not release.tag:
            self._meet(name, Demand((move.reason,), (move.link.dependency.name,)))

    def _align(self, group: Sequence[str]) -> None:
        if raised := demand_on_leader({name: self.releases[name] for name in group}, self._levels):
            self._meet(*raised)
        for name, demand in demands_on_followers({name: self.releases[name] for name in group}).items():
            self._meet(name, demand)

    def _meet(self, name: str, demand: Demand) -> None:
        before = self.releases[name]
        self.releases[name] = self._decide(self._drafts[name], demand)
        if self.releases[name].tag != before.tag:
            self._changed.append(name)

    def _is_new(self, name: str) -> bool:
        return name in self.releases and self.releases[name].state == "new"

    def _record(self, name: str, moves: Sequence[Move]) -> None:
        """Put the moves into a dependent's notes and reasons, or name it if the run leaves it out."""
        release = self.releases.get(name)
        if release is None:
            if self._pipeline.series(Selection(package=moves[0].link.dependent)).tags:
                log.warning("%s is due as well, since %s; release it with --package %s", name, moves[0].reason, name)
        elif release.tag and not release.commit:
            # What was prepared has its entries, or a person has reworded or deleted them.
            unwritten = [move for move in moves if release.state == "new" or self._is_new(move.link.dependency.name)]
            self._drafts[name].add_dependency_updates([move.message for move in unwritten])
            dependencies = [move.link.dependency.name for move in moves]
            self.releases[name] = release._replace(
                reasons=tuple(dict.fromkeys([*release.reasons, *(move.reason for move in moves)])),
                follows=tuple(dict.fromkeys([*release.follows, *dependencies])) if release.follows else (),
            )
