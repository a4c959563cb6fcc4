"""Where a project keeps its changelog."""

import os
from collections.abc import Sequence
from pathlib import Path

from changelog.config import Config
from changelog.config.packages import work_tree_root
from changelog.config.schema import DEFAULT_FILE
from changelog.model.package import Package
from changelog.support.errors import ChangelogError
from changelog.support.writing import is_standard_output
from changelog.updating.search import find_changelog


def changelog_path(config: Config, package: Package | None, named: Path | None = None) -> Path:
    """Return the file that was named, else the configured one, else one that is found, else a new one."""
    settings, folder = config.changelog, config.workdir
    if named:
        return folder / named
    if package and package.output:
        return _relative(work_tree_root(config) / package.output)
    if package:
        folder = _relative(work_tree_root(config) / package.folder)
    elif settings.file:
        return folder / settings.file
    elif settings.output and not is_standard_output(settings.output):
        return settings.output
    default = folder / DEFAULT_FILE
    found = find_changelog(folder, is_whole_project=not config.package and not package)
    return found or (default.with_suffix(".rst") if "escape_rst" in settings.body else default)


def require_distinct(paths: Sequence[Path]) -> None:
    """Refuse packages that would write to one file."""
    seen = set()
    for path in paths:
        if path.resolve() in seen:
            raise ChangelogError(f"two packages have the output {path}; give each its own")
        seen.add(path.resolve())


def _relative(path: Path) -> Path:
    return path if path.is_absolute() else Path(os.path.relpath(path))
