"""What `update` may ask the repository besides its releases."""

from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path

from changelog.commits.read import CommitReader
from changelog.commits.reverts import cancelled
from changelog.config import Config, Selection
from changelog.document.update_plan import Evidence, Origin
from changelog.history.file_history import commit_adding, is_committed
from changelog.model.context import Commit, Release
from changelog.model.history import History, Revision
from changelog.model.journal import Journal


def evidence_of(
    history: History | None,
    config: Config,
    path: Path,
    revisions: Sequence[Revision],
    latest_listed: Callable[[], Release | None],
    shipped_elsewhere: Callable[[], Sequence[Commit]],
) -> Evidence:
    """`revisions` are the commits that no finished section covers, oldest first."""

    @cache
    def withdrawn() -> list[Commit]:
        return [*_withdrawn(history, config, revisions), *shipped_elsewhere()] if history else []

    @cache
    def origin_of(title: str) -> Origin | None:
        root = history.git_directory() if history else None
        if root is None or not path.resolve().is_relative_to(root):
            return None
        if not is_committed(root, path, title):
            return Origin(is_committed=False)
        return Origin(True, commit_adding(root, path, title, revisions))

    return Evidence(withdrawn, cache(latest_listed), origin_of)


def _withdrawn(history: History, config: Config, revisions: Sequence[Revision]) -> list[Commit]:
    reverted = cancelled(revisions, Journal()) if config.git.cancel_reverts else set()
    reworded = history.notes() if config.git.notes_ref else {}
    gone = [revision for revision in revisions if revision.id in reverted or revision.id in reworded]
    gone += history.abandoned()
    rules = config.git._replace(
        cancel_reverts=False,
        dedupe_cherry_picks=False,
        notes_ref=None,
        require_conventional=False,
        fail_on_unmatched_commit=False,
    )
    [read] = CommitReader([Release(revisions=gone)], [], history, rules, Selection(), Journal()).read_all()
    return read.commits
