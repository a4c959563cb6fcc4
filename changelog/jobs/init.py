"""Writing a first configuration."""

import os
from pathlib import Path

import tomli

from changelog.config import Config
from changelog.config.presets import preset_path
from changelog.config.validate import overlay
from changelog.setup.first_config import first_config
from changelog.setup.importers import detect_tool, import_tool
from changelog.setup.importers.common import Project
from changelog.setup.importers.last_releases import add_learned_files
from changelog.support.errors import ChangelogError
from changelog.support.files import read_bytes
from changelog.support.patterns import Pattern
from changelog.support.writing import emit


def write_preset(name: str, target: Path, force: bool = False, user_folder: Path | None = None) -> None:
    source = preset_path(name, user_folder)
    _refuse_to_overwrite(target, force)
    emit(read_bytes(source, "the preset"), target)


def write_first_config(folder: Path, target: Path, force: bool = False) -> list[str]:
    """Write the default preset's name and what the project shows, and return what the user should check."""
    _refuse_to_overwrite(target, force)
    text, remarks = first_config(folder)
    emit(text, target)
    return remarks


def write_imported(tool: str, folder: Path, target: Path, force: bool = False) -> list[str]:
    """Write the configuration that continues a tool's releases, and return what the user should know about it."""
    if not folder.is_dir():
        raise ChangelogError(f"the working directory {folder} does not exist; check --workdir")
    project = Project(folder, tool)
    draft = import_tool(project)
    _refuse_to_overwrite(target, force)
    add_learned_files(draft, project)
    text = draft.text(tool)
    # A file that the other commands would refuse is never written.
    config = overlay(Config(), tomli.loads(text), f"what {draft.source or tool} translates to")
    emit(text, target)
    remarks = [f"read {draft.source}" if draft.source else f"found no configuration of {tool}; took its defaults"]
    remarks += [f"not carried over: {name}" for name in draft.left_out] + draft.remarks
    pattern = config.git.tag_pattern or Pattern(draft.get("git.tag_pattern"))
    if project.tags and not draft.packages and not any(map(pattern.search, project.tags)):
        remarks.append(f"no tag matches `{pattern.source}`; unless the next release is the first, set git.tag_pattern")
    return remarks


def tool_in_use(folder: Path) -> str | None:
    """Return the release tool that `--from` could take over from here."""
    return detect_tool(Project(folder))


def _refuse_to_overwrite(target: Path, force: bool) -> None:
    if os.path.lexists(target) and not force:
        raise ChangelogError(f"{target} already exists; pass --force to overwrite it")
