"""Making the release commit, and taking back that commit and nothing else."""

import logging
from collections.abc import Sequence
from pathlib import Path

from changelog.history.work_tree import WorkTree
from changelog.model.actions import MakeCommit
from changelog.support.errors import ChangelogError

log = logging.getLogger(__name__)

_INTENDED_TO_ADD = " A"


class ReleaseCommit:
    def __init__(self, tree: WorkTree, action: MakeCommit) -> None:
        self._tree = tree
        self._names, self._message = action
        self._uncommitted = dict(tree.status)
        self._ref = f"refs/heads/{tree.branch}" if tree.branch else "HEAD"
        self._index_entries = tree.git.start("ls-files", "-z", "--stage", "--", *self._names).read()
        self._was_refused = False
        self._added_by_hooks: list[str] = []
        self._contents: dict[Path, bytes | None] = {}
        """Its files as they were right after the commit."""
        self.id: str | None = None
        self.stays = False
        """Whether it could not be taken back, because another commit was made on top of it."""

    def make(self) -> None:
        """Commit the release's files alone. Whatever else is staged stays staged."""
        tree = self._tree
        paths = [f":(literal){name}" for name in self._names]
        if tree.ask("rev-parse", "HEAD") != tree.head:
            complaint: str | None = "\n  another commit was made while the release was being planned"
        elif (complaint := tree.run("add", "--intent-to-add", "--force", "--", *paths)) is None:
            words = ("commit", "--quiet", "--only", "--cleanup=whitespace", "--file=-", "--", *paths)
            complaint = tree.run(*words, feed=self._message)
        if complaint is not None:
            self._was_refused = True
            cure = "mend what git or its hook says, and run this again"
            raise ChangelogError(f"the commit failed, so nothing was released; {cure}{complaint}")
        self.id = self._new_commits()[0]
        committed = self._files_of(self.id)
        if swept := sorted(self._uncommitted.keys() & set(committed) - set(self._names)):
            raise ChangelogError(
                f"a hook added your uncommitted {swept[0]} to the commit, so nothing was released; commit or stash it"
            )
        # What a hook stages goes into the commit, but not into the real index.
        self._added_by_hooks = sorted(set(committed).difference(self._names))
        tree.git.run("reset", "--quiet", "--", *self._names, *self._added_by_hooks)
        self._contents = {tree.root / name: _content(tree.root / name) for name in committed}

    def undo(self) -> None:
        tree, commits = self._tree, [] if self._was_refused else self._new_commits()
        # After an interruption, only its files can tell whether the first new commit is ours.
        if commits and (commits[0] == self.id or set(self._names) & set(self._files_of(commits[0]))):
            if len(commits) > 1:
                self.stays = True
                return
            tree.git.run("update-ref", "-m", "changelog: undo the release", self._ref, tree.head, commits[0])
        self._restore_index()
        self._restore_files_of_hooks()

    def holds_on_to(self, path: Path) -> bool:
        """Whether a file must be left as it is, because the commit stays or because somebody has edited it since."""
        if not self.stays and path in self._contents and self._contents[path] != _content(path):
            log.warning("%s was edited meanwhile, so it keeps the release's changes too", self._tree.name_of(path))
            return True
        return self.stays

    def _new_commits(self) -> list[str]:
        """Return the commits that the branch has gained, oldest first."""
        return self._tree.git.run(
            "rev-list", "--first-parent", "--reverse", self._ref, f"^{self._tree.head}", "--"
        ).split()

    def _files_of(self, commit: str) -> list[str]:
        return self._tree.names("diff-tree", "-r", "--name-only", self._tree.head, commit)

    def _restore_index(self) -> None:
        git = self._tree.git
        git.run("update-index", "--force-remove", "--", *self._names)
        git.run("update-index", "-z", "--index-info", feed=self._index_entries)
        if intended := [name for name in self._names if self._uncommitted.get(name) == _INTENDED_TO_ADD]:
            git.run("update-index", "--force-remove", "--", *intended)
            git.run("add", "--intent-to-add", "--force", "--", *intended)

    def _restore_files_of_hooks(self) -> None:
        """Put back what hooks added to the commit. A file that git ignores may have been there before, and stays."""
        tree = self._tree
        if not self._added_by_hooks:
            return
        tree.git.run("reset", "--quiet", "--", *self._added_by_hooks)
        unedited = [name for name in self._added_by_hooks if not self.holds_on_to(tree.root / name)]
        tracked: Sequence[str] = tree.names("ls-files", "--", *unedited) if unedited else ()
        if tracked:
            tree.git.run("checkout-index", "--force", "--", *tracked)
        for name in unedited:
            if name not in tracked and not tree.ignores(name):
                (tree.root / name).unlink(missing_ok=True)


def _content(path: Path) -> bytes | None:
    return path.read_bytes() if path.is_file() else None
