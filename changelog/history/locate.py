"""Finding the git repository that a folder belongs to."""

import os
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


def locate(folder: Path) -> Location:
    if not folder.is_dir():
        raise ChangelogError(f"the repository path {folder} is not a folder; check --repository")
    folder = folder.resolve()
    try:
        return _ask(Git(folder))
    except GitError as error:
        if "dubious ownership" in error.complaint or "unsafe repository" in error.complaint:
            cure = next((line.strip() for line in error.complaint.splitlines() if "safe.directory" in line), "")
            raise ChangelogError(
                f"the repository at {folder} belongs to another user; to trust it, run: {cure}"
            ) from None
        if "not a git repository" not in error.complaint:
            raise
    stores = [parent / ".jj" / "repo" / "store" / "git" for parent in [folder, *folder.parents]]
    if folder == Path.cwd().resolve() and os.environ.get("GIT_DIR"):
        stores.insert(0, Path(os.environ["GIT_DIR"]).resolve())
    if store := next(filter(os.path.isdir, stores), None):
        return _ask(Git(store))
    raise ChangelogError(f"{folder} is not in a git repository; run this inside one, or pass --repository")


def _ask(git: Git) -> Location:
    questions = ["--absolute-git-dir", "--git-path", "shallow", "--is-inside-work-tree", "--show-cdup"]
    head_process = git.start("rev-parse", "--revs-only", "HEAD^{commit}")
    answers = os.fsdecode(git.start("rev-parse", *questions).read()).split("\n")
    git_directory = Path(answers[0])
    if answers[2] == "true":
        root = (git.directory / answers[3]).resolve()
    else:
        root = git_directory.parent if git_directory.name == ".git" else git_directory
    return Location(Git(root), root, git_directory, git.directory / answers[1], head_process.text().strip() or None)
