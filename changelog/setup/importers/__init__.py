"""Reading another release tool's configuration; one module for each tool, with `find` and `carry_over`."""

import re
from typing import Protocol

from changelog.setup.importers import (
    commitizen,
    python_semantic_release,
    release_please,
    semantic_release,
    standard_version,
)
from changelog.setup.importers.common import Draft, Project, Settings
from changelog.setup.importers.common.headings import copy_heading
from changelog.setup.importers.common.version_files import complete_version_files
from changelog.setup.importers.subfolder import folders_of_runs, seen_from_outside
from changelog.support.errors import ChangelogError
from changelog.support.text import suggestion

_SERVED_BY_DISCOVERY = ("lerna", "changesets", "release-plz", "nx")
_USUAL_FILE = "CHANGELOG.md"
_CHANGELOG_NAME = re.compile(r"(?i)change|history|news|release[-_]?notes")


class Importer(Protocol):
    def find(self, project: Project) -> Settings | None:
        """Return the tool's settings, or None if the project shows no sign of the tool."""

    def carry_over(self, settings: Settings, project: Project) -> Draft:
        """Return the configuration that continues the tool's releases."""


IMPORTERS: dict[str, Importer] = {
    "release-please": release_please,
    "python-semantic-release": python_semantic_release,
    "semantic-release": semantic_release,
    "standard-version": standard_version,
    "commit-and-tag-version": standard_version,
    # Last, since many projects have it only to check their messages.
    "commitizen": commitizen,
}


def import_tool(project: Project) -> Draft:
    """Translate the settings that the tool has in the project, or else its defaults."""
    tool = project.tool
    if tool in _SERVED_BY_DISCOVERY:
        raise ChangelogError(
            f"a workspace of {tool} needs no import; plain `changelog init` finds its packages and tags"
        )
    if tool not in IMPORTERS:
        cure = suggestion(tool, IMPORTERS) or "; choose from " + ", ".join(IMPORTERS)
        raise ChangelogError(f"--from does not know the tool `{tool}`{cure}")
    folders = folders_of_runs(project, tool)
    if len(folders) == 1 and folders != ["."]:
        inner = Project(project.folder / folders[0], tool, outer=project)
        return seen_from_outside(_translate(inner), folders[0], inner)
    draft = _translate(project)
    if len(folders) > 1:
        draft.left_out += [f"the run in {folder}" for folder in folders if folder != "."]
    return draft


def _translate(project: Project) -> Draft:
    tool = project.tool
    settings = IMPORTERS[tool].find(project) or Settings({}, "")
    draft = IMPORTERS[tool].carry_over(settings, project)
    draft.source = settings.source
    draft.left_out[:0] = settings.unread()
    complete_version_files(draft, project)
    # The usual name goes without saying, unless another file could be taken for the changelog.
    others = [name for name in project.matching("*") if _CHANGELOG_NAME.match(name) and name != _USUAL_FILE]
    if draft.get("changelog.file") == _USUAL_FILE and not others:
        draft.set("changelog.file", None)
    if not draft.heading_is_known:
        copy_heading(draft, project)
    return draft


def detect_tool(project: Project) -> str | None:
    """Return the first tool that the project seems to release with."""
    for tool, importer in IMPORTERS.items():
        try:
            folders = [".", *folders_of_runs(project, tool)]
            if any(importer.find(Project(project.folder / folder, outer=project)) for folder in folders):
                return tool
        except ChangelogError:
            continue  # A broken file of another tool is no reason to stop a plain `init`.
    return None
