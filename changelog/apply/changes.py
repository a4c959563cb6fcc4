"""The files that a release writes, and those that it commits."""

import logging
from collections.abc import Sequence
from difflib import unified_diff
from pathlib import Path
from typing import NamedTuple

from changelog.ecosystems import Sources
from changelog.history.work_tree import WorkTree
from changelog.plan.planner import PlannedRelease
from changelog.plan.version_files import put_version
from changelog.support.errors import ChangelogError
from changelog.support.files import Encoding, decode_text

log = logging.getLogger(__name__)


class FileChange(NamedTuple):
    path: Path
    old: bytes | None
    new: bytes

    def difference(self, name: str) -> str:
        old, new = (_lines(data, name) for data in (self.old or b"", self.new))
        lines = unified_diff(old, new, "/dev/null" if self.old is None else f"a/{name}", f"b/{name}")
        return "".join(line if line.endswith("\n") else f"{line}\n\\ No newline at end of file\n" for line in lines)


def _lines(data: bytes, name: str) -> list[str]:
    encoding = Encoding.of(data)
    if encoding.name != "utf-8":
        data = encoding.decode(data, name, "replace").encode()
    return [line.decode(errors="surrogateescape") for line in data.splitlines(keepends=True)]


class Changes:
    def __init__(self, tree: WorkTree, releases: Sequence[PlannedRelease], may_lower: bool) -> None:
        self._tree = tree
        self._releases = [release for release in releases if release.commit is None]
        self._changelogs: dict[Path, FileChange] = {}
        for edit in filter(None, (release.edit for release in self._releases)):
            path = edit.file.path.resolve()
            if path in self._changelogs:
                raise ChangelogError(f"two packages have the output {edit.file.path}; give each its own")
            self._changelogs[path] = FileChange(path, path.read_bytes() if path.exists() else None, edit.encoded())
        self._version_files = self._with_versions(Sources(tree.root), may_lower)

    def to_write(self) -> list[FileChange]:
        every = [*self._changelogs.values(), *self._version_files.values()]
        return [change for change in every if change.new != change.old]

    def to_commit(self) -> list[str]:
        """The names of the files for the commit. Of a version file, only the version may go in."""
        tree = self._tree
        if not self._releases:
            return []
        in_git = set(tree.names("ls-tree", "-r", "--name-only", tree.head))
        names = []
        for path, change in self._changelogs.items():
            name = tree.name_of(path)
            if name not in in_git and tree.ignores(name):
                log.warning("git ignores %s, so it is not committed", name)
            elif change.new != change.old or name in tree.status:
                names.append(name)
        for path, committed in self._with_versions(Sources(tree.root, tree.committed_content), True).items():
            name = tree.name_of(path)
            if committed.new == committed.old:
                continue
            if name in in_git:
                self._require_no_other_work(committed, name)
                names.append(name)
            elif not tree.ignores(name):
                log.warning("%s gets the version but is not committed, since no commit has that file yet", name)
        return names

    def _with_versions(self, sources: Sources, may_lower: bool) -> dict[Path, FileChange]:
        for release in self._releases:
            put_version(sources, release.config, release.tag, release.current, may_lower)
        return {source.path: FileChange(source.path, source.old, source.new()) for source in sources.opened()}

    def _require_no_other_work(self, committed: FileChange, name: str) -> None:
        """Refuse a version file that would differ from HEAD's by more than the version."""
        status = self._tree.status.get(name)
        if status is None:
            return
        working = self._version_files.get(committed.path)
        is_partly_staged = " " not in status
        if is_partly_staged or working is None or _text(working.new, name) != _text(committed.new, name):
            raise ChangelogError(
                f"{name} has uncommitted changes, which would go into the release commit; commit or stash them"
            )


def _text(data: bytes, name: str) -> str:
    return decode_text(data, name, "replace")
