"""What the importers share. Each reads a `Project` and a tool's `Settings`, and fills in a `Draft`."""

from changelog.setup.importers.common.draft import Draft, Table
from changelog.setup.importers.common.project import Project
from changelog.setup.importers.common.settings import WHOLE_FILE, Settings

__all__ = ["WHOLE_FILE", "Draft", "Project", "Settings", "Table"]
