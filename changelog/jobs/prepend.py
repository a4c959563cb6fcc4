"""Putting new sections on top of a file, as git-cliff's `--prepend` does."""

from pathlib import Path

from changelog.config import Config, Selection
from changelog.document.changelog_file import ChangelogFile, FileEdit
from changelog.jobs.generate import generation
from changelog.jobs.update import Updater
from changelog.support.errors import ChangelogError


def plan_prepend(config: Config, selection: Selection, path: Path) -> tuple[FileEdit, str]:
    """Return the edit, and the new notes alone."""
    if not (selection.wants_one_release or selection.range):
        raise ChangelogError(
            "--prepend needs --unreleased, --latest or a range; `changelog update` adds all that is missing"
        )
    config = config._replace(changelog=config.changelog._replace(footer=None))
    with generation(config, selection) as (changelog, renderer, readers):
        updater, file = Updater(changelog, readers, renderer, config, path), ChangelogFile(path)
        return FileEdit(file, updater.prepended(file.text)), str(updater.notes)
