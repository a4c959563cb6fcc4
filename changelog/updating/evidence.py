"""What `update` may ask the repository besides its releases."""

from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path

from changelog.commits.entries import EntryRules
from changelog.commits.read import CommitReader
from changelog.commits.reverts import cancelled
from changelog.config import Config, Selection
from changelog.document.outline import Document
from changelog.document.update_plan import Evidence, Origin
from changelog.history.file_history import file_history
from changelog.model.context import Commit, Release
from changelog.model.history import History, Revision
from changelog.model.journal import Journal

_EDITS_TO_READ = 30


def evidence_of(
    history: History | None,
    config: Config,
    path: Path,
    revisions: Sequence[Revision],
    latest_listed: Callable[[], Release | None],
    shipped_elsewhere: Callable[[], Sequence[Commit]],
    document: Document,
    read: Callable[[str], Document],
) -> Evidence:
    """`revisions` are the commits that no finished section covers, oldest first."""
    past = file_history(history, path)

    @cache
    def withdrawn() -> list[Commit]:
        return [*_withdrawn(history, config, revisions), *shipped_elsewhere()] if history else []

    @cache
    def origin_of(title: str) -> Origin | None:
        if past is None:
            return None
        if title not in past.texts_at(["HEAD"])[0]:
            return Origin(is_committed=False)
        return Origin(True, past.commit_adding(title, revisions))

    def as_tagged(tags: Sequence[str]) -> list[Document]:
        texts = past.texts_at([f"refs/tags/{tag}" for tag in tags]) if past else [""] * len(tags)
        return [read(text) for text in texts]

    def edits() -> list[tuple[Document, Document]]:
        if past is None:
            return []
        commits = past.commits_changing(revisions)[-_EDITS_TO_READ:]
        names = [*(name for commit in commits for name in (f"{commit}^", commit)), "HEAD"]
        versions = [*map(cache(read), past.texts_at(names)), document]
        return list(zip(versions[::2], versions[1::2], strict=True))

    return Evidence(withdrawn, cache(latest_listed), origin_of, as_tagged, edits)


def _withdrawn(history: History, config: Config, revisions: Sequence[Revision]) -> list[Commit]:
    reverted = cancelled(revisions, Journal(), remote=history.remote_url()) if config.git.cancel_reverts else set()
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
    [read] = CommitReader(
        EntryRules([Release(revisions=gone)], [], history, rules, Journal()), history, Selection()
    ).read_all()
    return read.commits
