"""Finding the git repository that a folder belongs to."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from changelog.support.errors import ChangelogError
from changelog.support.git import Git, GitError


class Location(NamedTuple):
    git: Git
    root: Path
    """The top of the work tree, or the git directory where there is none."""
    git_directory: Path
    shallow_file: Path
    head: str | None
    branch: str | None


def locate(folder: Path) -> Location:
    if not folder.is_dir():
        raise ChangelogError(f"the repository path {folder} is not a folder; check --repository")
    folder = folder.resolve()
    try:
        return _ask(folder)
    except GitError as error:
        if "dubious ownership" in error.complaint or "unsafe repository" in error.complaint:
            cure = next((line.strip() for line in error.complaint.splitlines() if "safe.directory" in line), "")
            raise ChangelogError(
                f"the repository at {folder} belongs to another user; to trust it, run: {cure}"
            ) from None
        named = _named_by_variable(folder)
        if named and ("not a git repository" in error.complaint or "cannot use bare repository" in error.complaint):
            return _ask_explicitly(named)
        if "not a git repository" not in error.complaint:
            raise
    stores = [parent / ".jj" / "repo" / "store" / "git" for parent in [folder, *folder.parents]]
    if store := next(filter(os.path.isdir, stores), None):
        return _ask(store)
    raise ChangelogError(f"{folder} is not in a git repository; run this inside one, or pass --repository")


def _named_by_variable(folder: Path) -> Path | None:
    """Return the git directory in GIT_DIR, unless we were sent to another folder."""
    named = Path(os.environ["GIT_DIR"]).resolve() if os.environ.get("GIT_DIR") else None
    return named if named and named.is_dir() and folder in (Path.cwd().resolve(), named) else None


def _ask_explicitly(store: Path) -> Location:
    """Under `safe.bareRepository`, git reads a bare repository only if GIT_DIR names it."""
    try:
        return _ask(store)
    except GitError as error:
        if "cannot use bare repository" not in error.complaint:
            raise
    return _ask(store, {"GIT_DIR": str(store)})


def _ask(folder: Path, environment: Mapping[str, str] | None = None) -> Location:
    git = Git(folder, environment)
    questions = ["--absolute-git-dir", "--git-path", "shallow", "--is-inside-work-tree", "--show-cdup"]
    head_process = git.start("rev-parse", "--revs-only", "HEAD^{commit}", "--symbolic-full-name", "HEAD")
    answers = os.fsdecode(git.start("rev-parse", *questions).read()).split("\n")
    git_directory = Path(answers[0])
    if answers[2] == "true":
        root = (folder / answers[3]).resolve()
    else:
        root = git_directory.parent if git_directory.name == ".git" else git_directory
    head, _, ref = head_process.text().strip().partition("\n")
    branch = ref.removeprefix("refs/heads/") if ref.startswith("refs/heads/") else None
    return Location(Git(root, environment), root, git_directory, folder / answers[1], head or None, branch)
