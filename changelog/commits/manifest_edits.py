"""Telling the edits of a manifest that concern only the project's developers."""

import json
import re
from collections.abc import Mapping
from typing import Any

import tomli

# For each manifest, the keys that hold development dependencies and the settings of tools. `*` is any key.
_DEVELOPMENT_KEYS = {
    "package.json": "devDependencies packageManager devEngines jest prettier eslintConfig lint-staged commitlint "
    "scripts.test scripts.lint scripts.format",
    "composer.json": "require-dev autoload-dev",
    "Cargo.toml": "dev-dependencies target.*.dev-dependencies lints workspace.lints bench test example",
    "pyproject.toml": "dependency-groups tool.black tool.codespell tool.coverage tool.isort tool.mypy tool.pylint "
    "tool.pyright tool.pytest tool.ruff tool.towncrier tool.tox tool.ty tool.git-cliff tool.hatch.envs "
    "tool.uv.dev-dependencies tool.pdm.dev-dependencies tool.poetry.dev-dependencies tool.poetry.group "
    "project.optional-dependencies.dev project.optional-dependencies.docs project.optional-dependencies.test "
    "project.optional-dependencies.tests",
}


# The lines of these manifests that only lock a version.
_LOCKING_LINES = {"requirements.txt": r"(?m)(?<===)[^\s;#]+|^\s*--hash=.*\n", "go.mod": r"(?m)^.*// indirect\s*\n"}


def is_manifest(path: str) -> bool:
    name = path.rpartition("/")[2]
    return name in _DEVELOPMENT_KEYS or name in _LOCKING_LINES


def changes_only_development_keys(path: str, old: str, new: str) -> bool:
    name = path.rpartition("/")[2]
    if name in _LOCKING_LINES:
        return re.sub(_LOCKING_LINES[name], "", old) == re.sub(_LOCKING_LINES[name], "", new)
    if name not in _DEVELOPMENT_KEYS:
        return False
    keys = [key.split(".") for key in _DEVELOPMENT_KEYS[name].split()]
    parse = json.loads if name.endswith(".json") else tomli.loads
    try:
        # As text, because the order of keys can matter, as it does in the `exports` of package.json.
        return repr(_without(parse(old), keys)) == repr(_without(parse(new), keys))
    except (ValueError, RecursionError):
        return False


def _without(value: Any, keys: list[list[str]]) -> Any:
    """Return a parsed value without these keys, and without the tables that this leaves empty."""
    if not (keys and isinstance(value, Mapping)):
        return value
    kept = {}
    for name, item in value.items():
        below = [key[1:] for key in keys if key[0] in (name, "*")]
        if [] not in below and (rest := _without(item, below)) != {}:
            kept[name] = rest
    return kept
