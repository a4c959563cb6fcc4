"""Leaving out commits by path, ignore list and count, before any message is read."""

from collections.abc import Collection, Sequence

from changelog.config import Config, Selection
from changelog.config.packages import path_globs
from changelog.model.history import BLAME_IGNORE_FILE, History, Revision
from changelog.model.journal import Journal
from changelog.releases.path_index import PathIndex
from changelog.support import progress
from changelog.support.patterns import Glob


class PathFilter:
    def __init__(self, history: History, index: PathIndex, config: Config, selection: Selection) -> None:
        self._index = index
        self._include, self._exclude = path_globs(config, selection)
        if not self._include and not selection.repositories:
            folder = history.folder_within(config.workdir)
            self._include = (Glob.below(folder),) if folder else ()
        self.is_active = bool(self._include or self._exclude)
        folders = [selection.package.folder] if selection.package else self.folders
        self._prefix = f"{folders[0]}/" if folders else ""

    @property
    def folders(self) -> list[str]:
        """The folder that the run is about, if it includes just one."""
        return [glob.source.removeprefix("./").rstrip("*/") for glob in self._include if len(self._include) == 1]

    def kept(self, revisions: Sequence[Revision]) -> Sequence[Revision]:
        if not self.is_active:
            return revisions
        progress.report("Reading changed paths")
        return self._index.changing(self._counted, revisions)

    def own_paths(self, paths: Collection[str]) -> dict[str, str]:
        """Return the paths that count, each with its path from the folder of the run if it lies in that."""
        return {path: path.removeprefix(self._prefix) for path in (self._counted(paths) if self.is_active else paths)}

    def _counted(self, paths: Collection[str]) -> set[str]:
        included = _matching(self._include, paths) if self._include else set(paths)
        return included - _matching(self._exclude, included)

    def __str__(self) -> str:
        lists = {"include": self._include, "exclude": self._exclude}
        return ", ".join(f"{verb} `{glob.source}`" for verb, globs in lists.items() for glob in globs)


def _matching(globs: Sequence[Glob], paths: Collection[str]) -> set[str]:
    return {path for glob in globs for path in filter(glob.matches, paths)}


def kept_revisions(
    revisions: Sequence[Revision], history: History, paths: PathFilter, limit: int | None, journal: Journal
) -> Sequence[Revision]:
    """`revisions` come newest first."""

    def noting(kept: Sequence[Revision], reason: str) -> Sequence[Revision]:
        if journal.watched and _holds(revisions, journal.watched) and not _holds(kept, journal.watched):
            journal.dropped(journal.watched, reason)
        return kept

    revisions = noting(paths.kept(revisions), f"it changes no file that the path filter keeps ({paths})")
    if ignored := tuple(history.ignore_list(BLAME_IGNORE_FILE)):
        upkeep = history.changing_only(BLAME_IGNORE_FILE, revisions)
        kept = [revision for revision in revisions if not (revision.id.startswith(ignored) or revision.id in upkeep)]
        revisions = noting(kept, f"it is listed in {BLAME_IGNORE_FILE}, or changes only that file")
    return noting(revisions[:limit], f"git.limit_commits keeps only the newest {limit}")


def _holds(revisions: Sequence[Revision], commit: str) -> bool:
    return any(revision.id == commit for revision in revisions)
