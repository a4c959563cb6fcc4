"""Running git's plumbing through GitPython, out of reach of the user's display settings."""

import contextlib
import os
import re
import subprocess
import sys
import threading
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import IO, Any

from changelog.support.errors import ChangelogError
from changelog.support.git_errors import OLDEST_GIT, GitError
from changelog.support.limits import MIB
from changelog.support.workers import exit_if_worker

__all__ = ["LOCATING_VARIABLES", "Git", "GitError", "GitProcess", "as_lines"]

# Git sets these for a hook. They would override the repository that we were asked to read.
LOCATING_VARIABLES = ("GIT_DIR", "GIT_WORK_TREE", "GIT_COMMON_DIR", "GIT_INDEX_FILE", "GIT_PREFIX")
_PATHSPEC_VARIABLES = ("GIT_GLOB_PATHSPECS", "GIT_NOGLOB_PATHSPECS", "GIT_ICASE_PATHSPECS")
_DIFF_VARIABLES = ("GIT_ATTR_SOURCE", "GIT_DIFF_OPTS")
_SETTINGS = ("core.warnAmbiguousRefs=false", "color.ui=false", f"mailmap.file={os.devnull}")
_ENVIRONMENT = {
    "GIT_FLUSH": "0",
    "GIT_NO_REPLACE_OBJECTS": "1",
    "GIT_LITERAL_PATHSPECS": "1",
    "GIT_TERMINAL_PROMPT": "0",
}
_FITS_ANY_PIPE = 512
_NO_GIT = "cannot run git; install it and put it on PATH"


class GitProcess:
    """A git command that is under way. Python may do other work until it needs the output."""

    def __init__(self, command: str, handle: Any, feed: bytes | None, version: Callable[[], tuple[int, ...]]) -> None:
        self._command = command
        self._version = version
        self._owner = os.getpid()
        self._handle = handle  # GitPython kills the process when its handle is collected.
        self._process: subprocess.Popen[bytes] = handle.proc
        self._stderr = b""
        if feed is not None and len(feed) <= _FITS_ANY_PIPE:
            self._feed(feed)
        elif feed is not None:
            threading.Thread(target=self._feed, args=(feed,), daemon=True).start()
        _enlarge_pipe(handle.proc.stdout)

    def _read_stderr(self) -> None:
        with contextlib.suppress(OSError, ValueError):
            self._stderr = self._handle.proc.stderr.read()

    def _feed(self, data: bytes) -> None:
        with contextlib.suppress(OSError, ValueError), self._handle.proc.stdin as pipe:
            pipe.write(data)

    def chunks(self) -> Iterator[bytes]:
        self._require_owner()
        # A git that has ended well cannot block on its complaints, and then needs no thread to take them.
        listener = threading.Thread(target=self._read_stderr, daemon=True)
        if self._process.poll() != 0:
            listener.start()
        try:
            while chunk := self._handle.proc.stdout.read1(MIB // 8):
                yield chunk
                self._require_owner()
            if self._process.wait():
                listener.join()
                raise GitError(self._command, self._stderr.decode(errors="replace").strip(), self._version())
        finally:
            self.stop()

    def _require_owner(self) -> None:
        if os.getpid() != self._owner:
            exit_if_worker()  # It would miss what a worker takes from its pipes.

    def read(self) -> bytes:
        return b"".join(self.chunks())

    def text(self) -> str:
        return self.read().decode(errors="replace")

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()


def _enlarge_pipe(pipe: IO[bytes]) -> None:
    """Let git run ahead while Python is busy, where the system allows a larger pipe."""
    if sys.platform == "linux":
        import fcntl

        with contextlib.suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, MIB)


@contextlib.contextmanager
def _without_variables(names: Iterable[str]) -> Iterator[None]:
    """Unset variables for a while, since GitPython can add to a child's environment but not take from it."""
    saved = {name: os.environ.pop(name) for name in names if name in os.environ}
    try:
        yield
    finally:
        os.environ.update(saved)


class Git:
    def __init__(
        self, directory: Path, environment: Mapping[str, str] | None = None, settings: Sequence[str] = ()
    ) -> None:
        try:
            import git
        except ImportError:
            raise ChangelogError(_NO_GIT) from None
        self.directory = directory
        self._runner: Any = git.Git(directory)
        self._not_found = git.GitCommandNotFound
        self._settings = settings
        self._environment = _ENVIRONMENT | dict(environment or {})

    def configured(self, environment: Mapping[str, str], settings: Sequence[str] = ()) -> "Git":
        """Return a runner for the same repository with more variables, and more settings written as `key=value`."""
        return Git(self.directory, self._environment | dict(environment), (*self._settings, *settings))

    def _version(self) -> tuple[int, ...]:
        """Ask git for its version, which only the message of a failure needs."""
        found = re.search(r"(\d+)\.(\d+)", self._runner.version(with_exceptions=False))
        return tuple(map(int, found.groups())) if found else OLDEST_GIT

    def start(self, command: str, *arguments: str, feed: bytes | None = None) -> GitProcess:
        """Start a command. Arguments must be our own or full object ids; a user's text goes in `feed` or after `--`."""
        settings = [word for setting in (*_SETTINGS, *self._settings) for word in ("-c", setting)]
        try:
            with _without_variables(LOCATING_VARIABLES + _PATHSPEC_VARIABLES + _DIFF_VARIABLES):
                handle = self._runner.execute(
                    [self._runner.GIT_PYTHON_GIT_EXECUTABLE or "git", *settings, command, *arguments],
                    istream=None if feed is None else subprocess.PIPE,
                    as_process=True,
                    env=self._environment,
                )
        except self._not_found:
            raise ChangelogError(_NO_GIT) from None
        return GitProcess(command, handle, feed, self._version)

    def run(self, command: str, *arguments: str, feed: bytes | None = None) -> str:
        return self.start(command, *arguments, feed=feed).text()

    def read_objects(self, names: Iterable[str]) -> list[tuple[str, bytes] | None]:
        """The id and content of each named object, or None where there is none, in one call."""
        data = self.start("cat-file", "--batch", feed=as_lines(names)).read()
        objects: list[tuple[str, bytes] | None] = []
        position = 0
        while position < len(data):
            end = data.index(b"\n", position)
            id_, *_, size = data[position:end].split(b" ")
            if size.isdigit():
                objects.append((id_.decode(), data[end + 1 : end + 1 + int(size)]))
                end += int(size) + 1
            else:
                objects.append(None)
            position = end + 1
        return objects

    def read_notes(self, listing: str, commits: Container[str] | None = None) -> dict[str, str]:
        """The text of each note that `git notes list` printed, or of those on these commits, by commit id."""
        pairs = map(str.split, listing.splitlines())
        blobs = {commit: blob for blob, commit in pairs if commits is None or commit in commits}
        contents = self.read_objects(blobs.values()) if blobs else []
        return {commit: blob[1].decode(errors="replace") for commit, blob in zip(blobs, contents, strict=True) if blob}


def as_lines(lines: Iterable[str]) -> bytes:
    return "".join(f"{line}\n" for line in lines).encode(errors="surrogateescape")
