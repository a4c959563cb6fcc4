"""A tool that the project's scripts or workflows run in a subfolder."""

import os
import posixpath
import re
from collections.abc import Iterator
from typing import Any

from changelog.setup.importers.common import Draft, Project, Table

_STANDARD_VERSION = "standard-version|commit-and-tag-version"
_COMMANDS = {
    "semantic-release": "semantic-release",
    "python-semantic-release": "(?:python-)?semantic[-_]release",
    "standard-version": _STANDARD_VERSION,
    "commit-and-tag-version": _STANDARD_VERSION,
    "commitizen": "cz bump",
}
_ACTIONS = {
    "semantic-release": "/semantic-release-action",
    "python-semantic-release": "/python-semantic-release@",
    "commitizen": "/commitizen-action",
}
# What can stand before a program's name: variables, and the programs that start others, with their options.
_LAUNCHERS = (
    r"(?:(?:\w+=\S*|(?:-p|--package|--from|--with) \S+|-\S+|npx|npm|pnpm|yarn|bunx?|exec|dlx|run|uvx?|poetry|pdm|pipx"
    r"|python3?) +)*(?:\S*/bin/|\S*\.bin/)?"
)
_SCRIPT_CALL = r"(?:npm|pnpm|yarn|bun) +(?:run(?:-script)? +)?([\w:.-]+)"


def folders_of_runs(project: Project, tool: str) -> list[str]:
    """Return the folders of the project in which the tool is run. The project's own is `.`."""
    if tool not in _COMMANDS:
        return []
    runs = [folder for script in _scripts(project, ".").values() for folder in _runs(str(script), ".", project, tool)]
    for step, folder in _workflow_steps(project):
        runs += _runs(str(step.get("run", "")), folder, project, tool)
        if tool in _ACTIONS and _ACTIONS[tool] in str(step.get("uses")):
            inputs = _table(step, "with")
            runs.append(str(inputs.get("working_directory") or inputs.get("directory") or "."))
    return sorted({posixpath.normpath(folder) for folder in runs if _is_inside(folder, project)})


def _is_inside(folder: str, project: Project) -> bool:
    path = project.folder / folder
    is_folder = not posixpath.isabs(folder) and os.path.isdir(path)
    return is_folder and path.resolve().is_relative_to(project.folder.resolve())


def _table(value: Any, *keys: str) -> Table:
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value if isinstance(value, dict) else {}


def _scripts(project: Project, folder: str) -> Table:
    name = posixpath.join(folder, "package.json")
    return _table(project.value(name), "scripts") if '"scripts"' in project.text(name) else {}


def _workflow_steps(project: Project) -> Iterator[tuple[Table, str]]:
    """Yield each step of the GitHub workflows that may release, with the folder that its commands start in."""
    for name in project.matching(".github/workflows/*.y*ml"):
        workflow = project.value(name) if re.search("release|-version|commitizen|cz bump", project.text(name)) else None
        for job in _table(workflow, "jobs").values():
            defaults = _table(workflow, "defaults", "run") | _table(job, "defaults", "run")
            steps = _table(job).get("steps")
            for step in map(_table, steps if isinstance(steps, list) else ()):
                yield step, str((defaults | step).get("working-directory", "."))


def _runs(script: str, folder: str, project: Project, tool: str, callers: tuple[str, ...] = ()) -> Iterator[str]:
    """Yield the folder of each run of the tool in a shell script, and in the scripts of package.json that it calls."""
    subshells: list[str] = []
    for command in map(str.strip, re.findall(r"[()]|[^()&|;\n]+", script.replace("\\\n", " "))):
        if command == "(":
            subshells.append(folder)
        elif command == ")":
            folder = subshells.pop() if subshells else folder
        elif found := re.fullmatch(r"(?:cd|pushd) +(.+)", command):
            folder = posixpath.normpath(posixpath.join(folder, found[1].strip("\"'")))
        elif (call := re.match(_SCRIPT_CALL, command)) and call[1] in (scripts := _scripts(project, folder)):
            if call[1] + folder not in callers:
                yield from _runs(str(scripts[call[1]]), folder, project, tool, (*callers, call[1] + folder))
        elif re.match(rf"{_LAUNCHERS}(?:{_COMMANDS[tool]})(?:@\S+)?(?: |$)", command):
            yield folder


def seen_from_outside(draft: Draft, folder: str, inner: Project) -> Draft:
    """Make the paths of a draft that was made in `folder` start at the project's root."""

    def moved(path: str) -> str:
        return posixpath.normpath(posixpath.join(folder, path))

    files = draft.get("release.version_files")
    if files is None:
        files = [name for name in ("package.json", "package-lock.json") if inner.has(name)]
    files = [moved(file) if isinstance(file, str) else file | {"path": moved(file["path"])} for file in files]
    draft.set("release.version_files", files)
    draft.set_changelog_file(moved(draft.get("changelog.file") or "CHANGELOG.md"))
    if paths := draft.get("git.include_paths"):
        draft.set("git.include_paths", list(map(moved, paths)))
    draft.source = draft.source and moved(draft.source)
    draft.remarks.append(f"{inner.tool} runs in {folder}, so the paths lead there")
    return draft
