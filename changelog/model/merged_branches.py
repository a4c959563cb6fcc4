"""Which commits each merge brought in."""

from collections.abc import Sequence
from functools import cached_property

from changelog.model.history import Revision


class MergedBranches:
    """The branches that the merges of one release brought in. One walk finds them all, on first use."""

    def __init__(self, revisions: Sequence[Revision]) -> None:
        self._revisions = revisions

    def brought_by(self, merge: Revision) -> list[Revision]:
        """The release's commits that the merge reaches and its first parent does not."""
        if len(merge.parents) < 2:
            return []
        order, spans = self._walk
        return order[spans.get(merge.id, slice(0))]

    @cached_property
    def _walk(self) -> tuple[list[Revision], dict[str, slice]]:
        """List parents before children, first parents first. A branch then stands just before its merge."""
        unseen = {revision.id: revision for revision in self._revisions}
        order: list[Revision] = []
        starts: dict[str, int] = {}
        spans: dict[str, slice] = {}
        for tip in reversed(self._revisions):
            pending = [(tip, 0)] if unseen.pop(tip.id, None) else []
            while pending:
                revision, visited = pending.pop()
                parents = revision.parents
                if visited == len(parents):
                    if visited > 1:
                        spans[revision.id] = slice(starts[revision.id], len(order))
                    order.append(revision)
                    continue
                if visited == 1:
                    starts[revision.id] = len(order)
                pending.append((revision, visited + 1))
                if parent := unseen.pop(parents[visited], None):
                    pending.append((parent, 0))
        return order, spans
