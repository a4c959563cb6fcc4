"""Which commits change which path. The packages of a monorepo share one index."""

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from itertools import compress
from operator import attrgetter

from changelog.model.history import History, Revision


class PathIndex:
    def __init__(self, history: History) -> None:
        self._history = history
        self._indexed: set[str] = set()
        self._commits: dict[str, list[str]] = defaultdict(list)

    def changing(self, choose: Callable[[Collection[str]], set[str]], revisions: Sequence[Revision]) -> list[Revision]:
        """Those that change at least one of the paths that `choose` picks."""
        ids = list(map(attrgetter("id"), revisions))
        if not self._indexed.issuperset(ids):
            self._add([revision for revision in revisions if revision.id not in self._indexed])
        found = set().union(*(self._commits[path] for path in choose(self._commits)))
        return list(compress(revisions, map(found.__contains__, ids)))

    def _add(self, revisions: Sequence[Revision]) -> None:
        paths = self._history.changed_paths(revisions)
        for revision in revisions:
            self._indexed.add(revision.id)
            for path in paths.get(revision.id, ()):
                self._commits[path].append(revision.id)
