"""Choosing the packages of a run, among those that are configured or else those that are discovered."""

from changelog.config import Config, Selection
from changelog.config.packages import select_packages
from changelog.support.errors import ChangelogError


def choose_packages(
    config: Config, selection: Selection, name: str | None = None, all_packages: bool = False
) -> tuple[Config, list[Selection]]:
    """Return the configuration with its packages, and a selection for each package of the run."""
    asks_for_packages = (name is not None) != all_packages
    if asks_for_packages and not (config.package or selection.repositories or selection.from_context):
        from changelog.pipeline.discovery import discover  # It loads the ecosystems.

        workspace = discover(config)
        if workspace.is_one_project:
            if name is not None:
                raise ChangelogError(
                    "this workspace is one project with one version; leave out --package, or add [[package]] tables"
                )
            return workspace.at_root(config), [selection]
        config = workspace.applied_to(config)
    return config, select_packages(config, selection, name, all_packages)
