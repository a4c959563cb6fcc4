"""The commits that each submodule gained in each release."""

import logging
from collections.abc import Iterable, Sequence
from contextlib import closing

from changelog.model.context import Commit, Release
from changelog.model.history import History, Span
from changelog.releases.graph import Graph

log = logging.getLogger(__name__)


def add_submodule_commits(releases: Sequence[Release], history: History, topological: bool) -> None:
    """`releases` come oldest first."""
    ends = [(release, release.commit_id) for release in releases if release.commit_id]
    steps = [(release.previous.commit_id if release.previous else None, end) for release, end in ends]
    by_path: dict[str, list[tuple[Release, Span]]] = {}
    for (release, _), moves in zip(ends, history.submodule_moves(steps), strict=True):
        for path, span in moves.items():
            by_path.setdefault(path, []).append((release, span))
    for path, spans in by_path.items():
        submodule = history.submodule(path)
        if submodule is None:
            log.warning(
                "submodule %s is not checked out, so its commits are missing; run `git submodule update --init`", path
            )
            continue
        with closing(submodule):
            _fill(path, submodule, spans, topological)


def _fill(path: str, submodule: History, spans: list[tuple[Release, Span]], topological: bool) -> None:
    ends = sorted({commit for _, span in spans for commit in (*span.tips, *span.excluded)})
    graph = Graph.of(submodule.walk(Span(ends)), first_parent=False)
    known: set[str] = set()
    known_from: Sequence[str] = ()
    for release, span in spans:
        if any(commit not in graph.position for commit in (*span.tips, *span.excluded)):
            log.warning(
                "submodule %s lacks commits of %s; run `git fetch` in it", path, release.version or "this branch"
            )
            continue
        if list(span.excluded) != list(known_from):
            known = _gained(graph, span.excluded, set())
        gained = _gained(graph, span.tips, known)
        revisions = [graph.revisions[index] for index in sorted(graph.position[commit] for commit in gained)]
        # While a submodule only moves forward, each release extends what the one before it walked.
        if any(parent in span.excluded for revision in revisions for parent in revision.parents) or not span.excluded:
            known |= gained
            known_from = span.tips
        else:
            known_from = span.excluded
        if topological:
            part = Graph.of(revisions, first_parent=False)
            revisions = [revisions[index] for index in part.topological_order()]
        release.submodule_commits[path] = [Commit(revision) for revision in revisions]


def _gained(graph: Graph, tips: Iterable[str], known: set[str]) -> set[str]:
    gained: set[str] = set()
    pending = list(tips)
    while pending:
        commit = pending.pop()
        if commit not in known and commit not in gained:
            gained.add(commit)
            pending += graph.revisions[graph.position[commit]].parents
    return gained
