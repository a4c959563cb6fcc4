"""The short cliff.toml of plain `init`: the default preset, and what the project's files and tags show."""

import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from changelog.config import Config, Selection
from changelog.config.load import load_config
from changelog.config.presets import DEFAULT_PRESET, preset_path
from changelog.model.package import Package
from changelog.model.plan import PackageRelease
from changelog.pipeline.build import Pipeline, open_pipeline
from changelog.pipeline.discovery import Workspace, discover
from changelog.releases.package_tags import named_for, package_of
from changelog.setup.learned_files import Entry, latest_releases, learn_version_files
from changelog.setup.tag_series import packages_named_by_tags, pattern_for
from changelog.setup.toml_text import assignment, comment
from changelog.support.errors import ChangelogError
from changelog.support.quiet import without_warnings
from changelog.tag_names import by_numbers
from changelog.updating.location import changelog_path

_SHALLOW = (
    "this clone is shallow, so tags and places of the version may be missing; "
    "run `git fetch --unshallow --tags`, then `changelog init --force`"
)
_ZERO_MAJOR = [
    "[bump]",
    comment("A breaking change makes 1.0.0. With the next line in force, it raises the minor while the major is 0."),
    comment(assignment("breaking_always_bump_major", False)),
]


class FirstConfig(NamedTuple):
    text: str
    remarks: list[str]
    """What the user should check."""


def first_config(folder: Path) -> FirstConfig:
    """Learn what can be learned. Outside a repository, or before its first commit, that is little."""
    config = load_config(preset_path(DEFAULT_PRESET).resolve(), workdir=folder)
    remarks: list[str] = []
    tables = [
        [
            comment(f"`changelog init {DEFAULT_PRESET} --config FILE` shows what this file builds on."),
            assignment("extends", DEFAULT_PRESET),
        ]
    ]
    with without_warnings():
        workspace = discover(config, strict=False) if _is_at_root(config) else Workspace()
        discovered = workspace.packages if workspace.has_member_tags else ()
        unknown = [] if workspace.is_one_project else _undiscovered_packages(config, discovered)
        packages = [*discovered, *unknown]
        config = config._replace(package=tuple(packages))
        if not packages:
            tables.append(_changelog_table(config, remarks))
        with suppress(ChangelogError), open_pipeline(config, Selection()) as pipeline:
            if pipeline.work_tree.git.run("rev-parse", "--is-shallow-repository").strip() == "true":
                remarks.append(_SHALLOW)
            releases = latest_releases(pipeline)
            if not packages:
                tables.append(_git_table(pipeline, remarks))
            if any(by_numbers(release.previous_tag or "0.1")[:1] == (0,) for release in releases):
                tables.append(_ZERO_MAJOR)
            entries = learn_version_files(releases, pipeline)
            # One table would hide every discovered package, so it is all of them or none.
            if unknown or any(entries):
                if discovered and workspace.together:
                    tables.append(["[release]", assignment("together", [list(workspace.together)])])
                tables += map(_files_table, releases, entries)
    return FirstConfig("\n\n".join("\n".join(lines) for lines in tables if lines) + "\n", remarks)


def _is_at_root(config: Config) -> bool:
    return (config.workdir / ".git").exists()


def _undiscovered_packages(config: Config, discovered: Sequence[Package]) -> list[Package]:
    """Return the folders that have tags of their own, but no manifest that discovery knows."""
    with suppress(ChangelogError), open_pipeline(config, Selection()) as pipeline:
        if pipeline.work_tree.root == config.workdir.resolve():
            history = pipeline.history
            unclaimed = [tag for tag in history.tags() if not package_of(tag.name, discovered)]
            taken = {name for package in discovered for name in (package.name, package.folder)}
            found = packages_named_by_tags(history, pipeline.work_tree.names("ls-files"))
            return [
                package
                for package in found
                if taken.isdisjoint((package.name, package.folder))
                and named_for({package.name, package.folder}, unclaimed)
            ]
    return []


def _changelog_table(config: Config, remarks: list[str]) -> list[str]:
    try:
        path = changelog_path(config, None)
    except ChangelogError as error:
        remarks.append(str(error))
        return []
    if not path.exists():
        return []
    name = Path(os.path.relpath(path, config.workdir)).as_posix()
    return ["[changelog]", comment("The file that `release` and `update` edit."), assignment("file", name)]


def _git_table(pipeline: Pipeline, remarks: list[str]) -> list[str]:
    series = pipeline.series(Selection())
    pattern = pattern_for(series.tags, pipeline.history.tags())
    if not pattern:
        remarks += filter(None, [series.doubt])
        return []
    line = assignment("tag_pattern", pattern)
    if series.doubt:
        # In force, the guess would silence the question that `release` has to ask.
        remarks.append(series.doubt)
        return [
            "[git]",
            comment("The tags form several series. If these are the releases, put the next line in force."),
            comment(line),
        ]
    return ["[git]", comment("The tags that are releases."), line]


def _files_table(release: PackageRelease, entries: Sequence[Entry]) -> list[str]:
    lines = []
    if release.package:
        entries = [*(file.path for file in release.package.version_files or ()), *entries]
    if entries:
        lines = [
            comment("Manifests are found by themselves. The last releases also wrote their version to these places."),
            assignment("manifests", True),
            assignment("version_files", list(entries)),
        ]
    if package := release.package:
        names = [assignment("name", package.name), assignment("path", package.path)]
        if package.tag_pattern:
            names.append(assignment("tag_pattern", package.tag_pattern.source))
        if package.exclude_paths:
            names.append(assignment("exclude_paths", [glob.source for glob in package.exclude_paths]))
        if package.bump.initial_tag:
            names.append(assignment("bump", {"initial_tag": package.bump.initial_tag}))
        tag = release.previous_tag
        return [
            "[[package]]",
            comment(f"A folder with tags of its own, such as {tag}." if tag else "A package that has no tag yet."),
            *names,
            *lines,
        ]
    return ["[release]", *lines] if lines else []
