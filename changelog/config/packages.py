"""The configuration of one package of a monorepo."""

import logging
import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from changelog.config.schema import INITIAL_VERSION, Config
from changelog.support.errors import ChangelogError
from changelog.support.patterns import Glob, Pattern
from changelog.support.text import suggestion

log = logging.getLogger(__name__)


def package_names(config: Config) -> list[str]:
    names = [package.name for package in config.package]
    if not names:
        raise ChangelogError(
            f"{config.provenance.name} has no packages; add a [[package]] table with `name` and `path`"
        )
    if twice := [name for name in names if names.count(name) > 1]:
        raise ChangelogError(f"{config.provenance.name} has two packages named `{twice[0]}`; rename one")
    return names


def for_package(config: Config, name: str) -> Config:
    names = package_names(config)
    if name not in names:
        raise ChangelogError(
            f"there is no package `{name}`{suggestion(name, names) or '; choose from ' + ', '.join(names)}"
        )
    package = config.package[names.index(name)]
    path = package.folder
    root = _work_tree(config.workdir)
    if (root / ".git").exists() and not (root / path).exists():
        log.warning("the folder %s of the package `%s` does not exist; check its `path`", path, name)
    output = root / (package.output or f"{path}/CHANGELOG.md")
    if not output.is_absolute():
        output = Path(os.path.relpath(output))
    own_rules: dict[str, Any] = {key: value for key, value in package.bump._asdict().items() if value is not None}
    bump = config.bump._replace(**own_rules)
    return config._replace(
        provenance=config.provenance._replace(package=package),
        git=config.git._replace(
            include_paths=(Glob.below(path), *_with_folders(package.include_paths)),
            exclude_paths=(*config.git.exclude_paths, *_with_folders(package.exclude_paths)),
            tag_pattern=package.tag_pattern or config.git.tag_pattern,
        ),
        changelog=config.changelog._replace(output=output),
        bump=bump._replace(initial_tag=_initial_tag(package.tag_pattern, bump.initial_tag)),
    )


def _with_folders(globs: Sequence[Glob]) -> list[Glob]:
    """Let a path without a wildcard name a folder too, as the package's own `path` does."""
    plain = [glob.source for glob in globs if not re.search(r"[*?\[]|/$", glob.source)]
    return [*globs, *map(Glob.below, plain)]


def package_here(config: Config) -> str | None:
    """Return the name of the innermost package whose folder holds the working directory."""
    if not config.package:
        return None
    root, here = _work_tree(config.workdir), config.workdir.resolve()
    around = [package for package in config.package if here.is_relative_to((root / package.folder).resolve())]
    return max(around, key=lambda package: len(Path(package.folder).parts)).name if around else None


def _work_tree(start: Path) -> Path:
    """Package paths are relative to the root of the work tree, as include paths are."""
    folders = [start.resolve(), *start.resolve().parents]
    return next((Path(os.path.relpath(folder)) for folder in folders if (folder / ".git").exists()), start)


def _initial_tag(pattern: Pattern | None, configured: str | None) -> str | None:
    """A package's first version takes the plain text that its tag pattern begins with, as in `api-v0.1.0`."""
    version = configured or INITIAL_VERSION
    start = re.match(r"\^?((?:[\w@/-]|\\[^\w])*)", pattern.source) if pattern else None
    if not pattern or not start or pattern.search(version):
        return configured
    prefix = start[1].replace("\\", "")
    return prefix + (version.removeprefix("v") if prefix.endswith("v") else version)
