"""From commits to entries: the entry rules, and then the steps of `[git]`."""

import logging
import re
from collections.abc import Callable, Sequence

from changelog.commits.entries import apply_entry_rules
from changelog.commits.processing import Processor, enforce_requirements
from changelog.config import Selection
from changelog.config.schema import GitSection
from changelog.model.context import Release
from changelog.model.history import CLIFF_IGNORE_FILE, History, Revision
from changelog.model.journal import Journal
from changelog.support import progress

log = logging.getLogger(__name__)


def read_commits(
    releases: Sequence[Release],
    earlier: Sequence[Revision],
    history: History,
    options: GitSection,
    selection: Selection,
    journal: Journal,
    follows: Callable[[str, str], bool] | None = None,
) -> list[Release]:
    """Return the releases with their commits turned into entries. `releases` and `earlier` come oldest first."""
    progress.report("Parsing commits")
    releases = [release.deep_copy() for release in releases]
    apply_entry_rules(releases, earlier, history, options, journal, follows)
    processor = Processor(options, _skipped_ids(history, selection), journal)
    for release in (release for release in releases if release.commits or release.submodule_commits):
        release.commits = processor.process(release.commits)
        release.submodule_commits = {
            path: processor.process(found) for path, found in release.submodule_commits.items()
        }
    lists = (found for release in releases for found in (release.commits, *release.submodule_commits.values()))
    enforce_requirements((commit for found in lists for commit in found), options)
    return releases


def _skipped_ids(history: History, selection: Selection) -> set[str]:
    ids = {entry.lower() for entry in (*history.ignore_list(CLIFF_IGNORE_FILE), *selection.skip_commits)}
    if short := sorted(entry for entry in ids if re.fullmatch("[0-9a-f]{4,39}", entry)):
        log.warning("`%s` skips nothing; .cliffignore and --skip-commit need full commit ids", short[0])
    return ids
