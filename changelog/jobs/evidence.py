"""What `update` may ask the repository besides its releases."""

from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path

from changelog.commits.read import CommitReader
from changelog.commits.reverts import cancelled
from changelog.config import Config, Selection
from changelog.document.outline import Document
from changelog.document.update_plan import Evidence, Origin
from changelog.history.file_history import commit_adding, is_committed
from changelog.history.git_diffs import changing
from changelog.model.context import Commit, Release
from changelog.model.history import History, Revision
from changelog.model.journal import Journal
from changelog.support.git import Git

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

    def as_tagged(tags: Sequence[str]) -> list[Document]:
        return [read(text) for text in texts_at(history, path, [f"refs/tags/{tag}" for tag in tags])]

    def edits() -> list[tuple[Document, Document]]:
        commits = _commits_changing(history, path, revisions)[-_EDITS_TO_READ:]
        names = [*(name for commit in commits for name in (f"{commit}^", commit)), "HEAD"]
        texts = texts_at(history, path, names)
        read_once = cache(read)
        versions = [*map(read_once, texts), document]
        return list(zip(versions[::2], versions[1::2], strict=True))

    return Evidence(withdrawn, cache(latest_listed), origin_of, as_tagged, edits)


def texts_at(history: History | None, path: Path, commits: Sequence[str]) -> list[str]:
    """Return the file as each commit has it, or nothing where it has none."""
    place = _place_of(history, path)
    if place is None:
        return [""] * len(commits)
    git, name = place
    blobs = git.read_objects(f"{commit}:{name}" for commit in commits)
    return [blob[1].decode("utf-8-sig", "surrogateescape").replace("\r\n", "\n") if blob else "" for blob in blobs]


def _commits_changing(history: History | None, path: Path, revisions: Sequence[Revision]) -> list[str]:
    place = _place_of(history, path)
    plain = [revision for revision in revisions if len(revision.parents) == 1]
    found = changing(place[0], plain, place[1]) if place and plain else ()
    return [revision.id for revision in plain if revision.id in found]


def _place_of(history: History | None, path: Path) -> tuple[Git, str] | None:
    root = history.git_directory() if history else None
    if root is None or not path.resolve().is_relative_to(root):
        return None
    return Git(root), path.resolve().relative_to(root).as_posix()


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
