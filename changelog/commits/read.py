"""From commits to entries: the entry rules, and then the steps of `[git]`."""

import logging
import re
from collections.abc import Callable, Sequence

from changelog.commits.entries import EntryRules
from changelog.commits.processing import Processor, enforce_requirements
from changelog.config import Selection
from changelog.config.schema import GitSection
from changelog.model.context import Release
from changelog.model.history import CLIFF_IGNORE_FILE, History, Revision
from changelog.model.journal import Journal
from changelog.support import progress

log = logging.getLogger(__name__)


class CommitReader:
    """`releases` and `earlier` come oldest first."""

    def __init__(
        self,
        releases: Sequence[Release],
        earlier: Sequence[Revision],
        history: History,
        options: GitSection,
        selection: Selection,
        journal: Journal,
        follows: Callable[[str, str], bool] | None = None,
    ) -> None:
        progress.report("Parsing commits")
        self.releases = releases
        self._options = options
        self._rules = EntryRules(releases, earlier, history, options, journal, follows)
        commit_count = sum(len(release.revisions) for release in releases)
        self._processor = Processor(options, _skipped_ids(history, selection), journal, commit_count)

    def read(self, release: Release) -> Release:
        """Return one of the releases with its commits turned into entries."""
        release = release.deep_copy()
        if release.commits:
            release.commits = self._processor.process(self._rules.entries_of(release))
        release.submodule_commits = {
            path: self._processor.process(found) for path, found in release.submodule_commits.items()
        }
        return release

    def read_all(self) -> list[Release]:
        releases = [self.read(release) for release in self.releases]
        lists = (found for release in releases for found in (release.commits, *release.submodule_commits.values()))
        enforce_requirements((commit for found in lists for commit in found), self._options)
        return releases


def _skipped_ids(history: History, selection: Selection) -> set[str]:
    ids = {entry.lower() for entry in (*history.ignore_list(CLIFF_IGNORE_FILE), *selection.skip_commits)}
    if short := sorted(entry for entry in ids if re.fullmatch("[0-9a-f]{4,39}", entry)):
        log.warning("`%s` skips nothing; .cliffignore and --skip-commit need full commit ids", short[0])
    return ids
