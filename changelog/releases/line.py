"""The releases of one line of development. Every command takes them from here."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from changelog.config.schema import GitSection
from changelog.model.history import History, Tag
from changelog.releases.branch_walk import BranchWalk
from changelog.releases.branches import Branches
from changelog.releases.candidates import without_finished_candidates
from changelog.releases.graph import Graph
from changelog.releases.placement import Placement, place
from changelog.releases.tags import is_skipped, tag_order
from changelog.tag_names import by_version


class TagRules(NamedTuple):
    tags: Sequence[Tag]
    """Those that mark a release, at most one on a commit."""
    options: GitSection
    coming: str | None
    """The version that the unreleased commits are about to get."""
    kept: Collection[str] = ()
    """The commits whose tags are never folded, because a range begins at them."""

    def folded(self, tags: Sequence[Tag]) -> Sequence[Tag]:
        if not self.options.fold_prereleases:
            return tags
        left = set(without_finished_candidates(tags, self.coming))
        return [tag for tag in tags if tag in left or tag.commit in self.kept]


class Line:
    def __init__(self, history: History, graph: Graph, tips: Sequence[str]) -> None:
        self.graph = graph
        self._walk = BranchWalk(history, graph, tips)
        self._placements: dict[tuple[int, frozenset[Tag]], Placement] = {}

    def ancestors(self, rules: TagRules) -> Placement:
        """Place only the tags that the line reaches."""
        return self._placed(rules.folded(self._reached(rules)))

    def releases(self, rules: TagRules) -> Placement:
        """Place those, and the releases that were made from the line on other branches."""
        options = rules.options
        tags = [tag for tag in rules.tags if not is_skipped(tag.name, options)]
        if not self.graph.revisions or options.use_branch_tags or not self._start_on_other_branches(tags):
            return self.ancestors(rules)
        # Git is at work meanwhile.
        own = self._placed(self._reached(rules))
        tags.sort(key=tag_order)
        commits = self._walk.commits()
        if not commits:
            return self.ancestors(rules)
        branches = Branches(own, commits, self._walk)
        return branches.placed(rules.folded(branches.releases(tags)))

    def _start_on_other_branches(self, tags: Sequence[Tag]) -> bool:
        """A tagged tip is its own latest release, so later versions need not be read."""
        tip = self.graph.revisions[0].id
        if own := next((tag for tag in tags if tag.commit == tip), None):
            version = by_version(own.name)
            tags = [tag for tag in tags if tag.commit_time <= own.commit_time or by_version(tag.name) < version]
        return self._walk.start(tags, with_trunk=own is None)

    def _reached(self, rules: TagRules) -> list[Tag]:
        return [tag for tag in rules.tags if tag.commit in self.graph.position]

    def _placed(self, tags: Sequence[Tag]) -> Placement:
        if (key := (len(self.graph.revisions), frozenset(tags))) not in self._placements:
            self._placements[key] = place(self.graph, tags)
        return self._placements[key]
