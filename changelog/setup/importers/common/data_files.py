"""Parsing a configuration file of any format that the other tools take."""

import configparser
import contextlib
import json
import re
from pathlib import Path
from typing import Any

import tomli

from changelog.setup.importers.common.javascript import exported_value
from changelog.support.errors import ChangelogError

_SCRIPTS = (".js", ".cjs", ".mjs", ".ts", ".cts", ".mts")


def parse(text: str, name: str) -> Any:
    """Return the value in a file. Its name tells the format; without a known suffix it is JSON or YAML."""
    suffix = Path(name).suffix.lower()
    try:
        if not text.strip():
            return {}
        if suffix in _SCRIPTS:
            return exported_value(text)
        if suffix == ".toml":
            return tomli.loads(text)
        if suffix == ".cfg":
            return _parse_ini(text)
        if suffix == ".json":
            return json.loads(text)
        return _parse_json_or_yaml(text)
    except (ValueError, RecursionError) as error:
        raise ChangelogError(f"cannot read {name}: {' '.join(str(error).split())}; correct the file") from None


def _parse_ini(text: str) -> dict[str, dict[str, str]]:
    parser = configparser.ConfigParser(interpolation=None, strict=False, inline_comment_prefixes=("#", ";"))
    try:
        parser.read_string(text)
    except configparser.Error:
        raise ValueError("it is not a valid INI file") from None
    return {name: {key: _unquoted(value) for key, value in parser[name].items()} for name in parser.sections()}


def _unquoted(value: str) -> str:
    found = re.fullmatch(r"""(["'])([^"']*)\1""", value)
    return found[2] if found else value


def _parse_json_or_yaml(text: str) -> Any:
    """JSON is tried first, since YAML refuses the tabs that may indent it."""
    with contextlib.suppress(ValueError):
        return json.loads(text)
    import yaml  # Spares a plain `init` in a project that has no such file.

    try:
        return yaml.safe_load(text) or {}
    except yaml.YAMLError as error:
        # Its own message quotes the line, which may hold a token.
        mark = getattr(error, "problem_mark", None)
        raise ValueError(f"line {mark.line + 1} is not valid YAML" if mark else "it is not valid YAML") from None
