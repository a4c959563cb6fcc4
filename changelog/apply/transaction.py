"""The steps of a release, each of which first records how to undo it."""

import logging
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

from changelog.history.work_tree import WorkTree
from changelog.support.errors import ChangelogError
from changelog.support.writing import emit

log = logging.getLogger(__name__)

_INTENDED_TO_ADD = " A"


class Transaction:
    def __init__(self, tree: WorkTree) -> None:
        self._tree = tree
        self._undo: list[tuple[str, Callable[[], object]]] = []

    def write(self, path: Path, data: bytes) -> None:
        for folder in reversed(path.parents):
            if not folder.exists():
                self._undo.append((f"delete {folder}", partial(_remove_folder, folder)))
                folder.mkdir()
        old = path.read_bytes() if path.exists() else None
        self._undo.append((f"restore {path}", partial(_put, path, old)))
        _put(path, data)

    def commit(self, names: Sequence[str], message: str) -> None:
        """Commit these files alone. Whatever else is staged stays staged."""
        tree = self._tree
        uncommitted = set(tree.status)
        entries = tree.git.start("ls-files", "-z", "--stage", "--", *names).read()
        self._undo.append(("unstage the release's files", partial(self._restore_index, names, entries)))
        self._undo.append((f"run `git reset --soft {tree.head[:12]}`", self._restore_head))
        paths = [f":(literal){name}" for name in names]
        failure, cure = "the commit failed", "mend what git or its hook says, and run this again"
        tree.run("add", "--intent-to-add", "--force", "--", *paths, failure=failure, cure=cure)
        words = ("commit", "--quiet", "--only", "--cleanup=whitespace", "--file=-", "--", *paths)
        tree.run(*words, feed=message, failure=failure, cure=cure)

        committed = tree.names("diff-tree", "-r", "--name-only", tree.head, "HEAD")
        if swept := sorted(uncommitted.intersection(committed).difference(names)):
            raise ChangelogError(
                f"a hook added your uncommitted {swept[0]} to the commit, so nothing was released; commit or stash it"
            )
        # What a hook stages goes into the commit, but not into the real index.
        if added := sorted(set(committed).difference(names)):
            self._undo.append((f"restore {added[0]}", partial(self._restore_from_head, added)))
        tree.git.run("reset", "--quiet", "--", *names, *added)

    def tag(self, name: str, commit: str, message: str | None) -> None:
        """Make an annotated tag, or without a message a lightweight one."""
        self._undo.append((f"run `git tag -d {name}`", partial(self._delete_tag, name)))
        # --annotate would override tag.forceSignAnnotated, and the default cleanup would drop Markdown's headings.
        options = ["--no-sign"] if message is None else ["--cleanup=whitespace", "--file=-"]
        words = ("tag", *options, "--", name, commit)
        cure = "mend what git says, and run this again"
        self._tree.run(*words, feed=message or "", failure=f"the tag {name} could not be made", cure=cure)

    def roll_back(self) -> list[str]:
        """Undo the steps, last first. Return what the user must do for those that cannot be undone."""
        left = []
        for cure, undo in reversed(self._undo):
            try:
                undo()
            except (ChangelogError, OSError):
                left.append(cure)
        return left

    def _restore_head(self) -> None:
        if self._tree.ask("rev-parse", "HEAD") != self._tree.head:
            self._tree.git.run("update-ref", "-m", "changelog: undo the release", "HEAD", self._tree.head)

    def _restore_index(self, names: Sequence[str], entries: bytes) -> None:
        git = self._tree.git
        git.run("update-index", "--force-remove", "--", *names)
        git.run("update-index", "-z", "--index-info", feed=entries)
        if intended := [name for name in names if self._tree.status.get(name) == _INTENDED_TO_ADD]:
            git.run("update-index", "--force-remove", "--", *intended)
            git.run("add", "--intent-to-add", "--force", "--", *intended)

    def _restore_from_head(self, names: Sequence[str]) -> None:
        self._tree.git.run("restore", "--staged", "--worktree", f"--source={self._tree.head}", "--", *names)

    def _delete_tag(self, name: str) -> None:
        if self._tree.ask("rev-parse", "--verify", "--quiet", f"refs/tags/{name}"):
            self._tree.git.run("update-ref", "-d", f"refs/tags/{name}")


@contextmanager
def all_or_nothing(tree: WorkTree) -> Iterator[Transaction]:
    transaction = Transaction(tree)
    try:
        yield transaction
    except BaseException as error:
        with _uninterrupted():
            left = transaction.roll_back()
        if left:
            raise ChangelogError(
                f"the release could not be undone in full; {', '.join(left)}. It had stopped because "
                f"{error if isinstance(error, Exception) else 'it was interrupted'}"
            ) from None
        if isinstance(error, KeyboardInterrupt | SystemExit):
            log.warning("interrupted, so nothing was released; everything is as it was")
        raise


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """A second Ctrl-C must not stop the undoing. Only the main thread gets signals."""
    is_main = threading.current_thread() is threading.main_thread()
    numbers = (signal.SIGINT, signal.SIGTERM) if is_main else ()
    handlers = {number: signal.signal(number, signal.SIG_IGN) for number in numbers}
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)


def _put(path: Path, data: bytes | None) -> None:
    if data is None:
        path.unlink(missing_ok=True)
    elif not path.exists() or path.read_bytes() != data:
        emit(data, path)


def _remove_folder(folder: Path) -> None:
    with suppress(FileNotFoundError):
        folder.rmdir()
