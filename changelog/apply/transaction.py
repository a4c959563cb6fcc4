"""Carrying out the actions of a release, each of which first records how to undo it."""

import logging
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

from changelog.apply import unfinished
from changelog.apply.push import Pusher
from changelog.apply.release_commit import ReleaseCommit
from changelog.history.work_tree import WorkTree
from changelog.model.actions import Action, MakeCommit, MakeTag, Push, WriteFile
from changelog.support.errors import ChangelogError
from changelog.support.writing import emit

log = logging.getLogger(__name__)


def carry_out(actions: Sequence[Action], tree: WorkTree) -> None:
    """Take every action, or undo those that were taken. What a remote has received is never undone."""
    transaction = _Transaction(tree)
    push = next((action for action in actions if isinstance(action, Push)), None)
    try:
        if push:
            transaction.write(unfinished.note_path(tree), unfinished.note_of(tree, push.announced))
        for action in actions:
            match action:
                case WriteFile():
                    transaction.write(action.path, action.new)
                case MakeCommit():
                    transaction.commit(action)
                case MakeTag():
                    transaction.tag(action)
                case Push():
                    transaction.push(action)
    except BaseException as error:
        if transaction.is_published:
            raise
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
    if push:
        unfinished.note_path(tree).unlink()


class _Transaction:
    def __init__(self, tree: WorkTree) -> None:
        self._tree = tree
        self._undo: list[tuple[str, Callable[[], object]]] = []
        self._commit: ReleaseCommit | None = None
        self._tags: list[str] = []
        self.is_published = False

    @property
    def _tip(self) -> str:
        return self._commit.id if self._commit and self._commit.id else self._tree.head

    def write(self, path: Path, data: bytes) -> None:
        for folder in reversed(path.parents):
            if not folder.exists():
                self._undo.append((f"delete {folder}", partial(self._remove_folder, folder)))
                folder.mkdir()
        old = path.read_bytes() if path.exists() else None
        self._undo.append((f"restore {path}", partial(self._restore, path, old)))
        _put(path, data)

    def commit(self, action: MakeCommit) -> None:
        self._commit = ReleaseCommit(self._tree, action)
        self._undo.append((f"take back the release commit, which follows {self._tree.head[:12]}", self._commit.undo))
        self._commit.make()

    def tag(self, action: MakeTag) -> None:
        self._undo.append((f"run `git tag -d {action.name}`", partial(self._delete_tag, action.name)))
        # --annotate would override tag.forceSignAnnotated, and the default cleanup would drop Markdown's headings.
        options = ["--no-sign"] if action.message is None else ["--cleanup=whitespace", "--file=-"]
        words = ("tag", *options, "--", action.name, action.commit or self._tip)
        if (complaint := self._tree.run(*words, feed=action.message or "")) is not None:
            self._undo.pop()  # If there is such a tag, it is somebody else's.
            raise ChangelogError(
                f"the tag {action.name} could not be made, so nothing was released; "
                f"mend what git says, and run this again{complaint}"
            )
        self._tags.append(action.name)

    def push(self, action: Push) -> None:
        pusher = Pusher(self._tree, action, self._tip)
        interruption: BaseException | None = None
        try:
            complaint = pusher.send()
        except (KeyboardInterrupt, SystemExit) as error:
            complaint, interruption = "", error
        if complaint is None:
            return
        # A remote may have taken it before the line broke. Undoing the release here would then split the two.
        lacking = pusher.lacking()
        if not any(lacking.values()):
            return
        made_now = {*(f"refs/tags/{tag}" for tag in self._tags), *(pusher.branch if self._commit else ())}
        self.is_published = any(made_now - refs for refs in lacking.values())
        if self.is_published or not (made_now or interruption):
            gaps = ", and ".join(
                f"{url} lacks {', '.join(sorted(ref.split('/', 2)[2] for ref in refs))}"
                for url, refs in lacking.items()
                if refs
            )
            raise ChangelogError(f"the release stands, but {gaps}; mend what git says, and run this again{complaint}")
        cure = "if the remote has moved on, pull and run this again"
        raise interruption or ChangelogError(f"the push failed, so nothing was released; {cure}{complaint}")

    def roll_back(self) -> list[str]:
        """Undo the steps, last first. Return what the user must do for those that cannot be undone."""
        left = []
        for cure, undo in reversed(self._undo):
            try:
                undo()
            except (ChangelogError, OSError):
                left.append(cure)
        if self._commit and self._commit.stays:
            left.append("its commit stays, since another was made on top of it, and the next `release` tags it")
        return left

    def _restore(self, path: Path, old: bytes | None) -> None:
        if not (self._commit and self._commit.holds_on_to(path)):
            _put(path, old)

    def _remove_folder(self, folder: Path) -> None:
        if not (self._commit and self._commit.stays):
            with suppress(FileNotFoundError):
                folder.rmdir()

    def _delete_tag(self, name: str) -> None:
        if self._tree.ask("rev-parse", "--verify", "--quiet", f"refs/tags/{name}"):
            self._tree.git.run("update-ref", "-d", f"refs/tags/{name}")


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Ignore a second Ctrl-C, which must not stop the undoing. Only the main thread gets signals."""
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
