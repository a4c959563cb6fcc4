"""Turning parsed TOML or YAML into the schema's types, naming the key of every fault."""

import logging
import os
from collections.abc import Callable, Mapping
from datetime import timedelta
from keyword import iskeyword
from pathlib import Path
from types import MappingProxyType, UnionType
from typing import Any, Literal, Union, get_args, get_origin

from changelog.config.durations import parse_duration
from changelog.config.remote import Secret
from changelog.config.schema import Config
from changelog.model.package import VersionFile
from changelog.support.errors import ChangelogError
from changelog.support.patterns import Glob, Pattern, compile_pattern
from changelog.support.text import suggestion

log = logging.getLogger(__name__)

_TRUTH = {"true": True, "yes": True, "on": True, "1": True, "false": False, "no": False, "off": False, "0": False}
# Editors read `$schema`. git-cliff has dropped `date_order`, which its older files still hold.
_SILENT_KEYS = ("$schema", "git.date_order")


def _text(value: object) -> str | None:
    if isinstance(value, bool):
        return str(value).lower()
    return str(value) if isinstance(value, str | int | float) else None


def _count(text: str) -> int | None:
    return int(text) if text.isdecimal() and len(text) < 19 else None


# Any scalar may arrive as text, since that is all that a flag or a variable can hold.
_SCALARS: dict[object, tuple[str, Callable[[str], object]]] = {
    str: ("text", str),
    bool: ("true or false", lambda text: _TRUTH.get(text.lower())),
    int: ("a whole number, zero or more", _count),
    Path: ("a path", lambda text: Path(os.path.expanduser(text)) if text and "\0" not in text else None),
    Secret: ("text", Secret),
    Pattern: ("a pattern", compile_pattern),
    Glob: ("a glob", Glob),
    timedelta: ('a duration such as "30s"', parse_duration),
}


def keys_of(section: Any) -> dict[str, Any]:
    """The keys of a table of the schema, with their types."""
    return {name.rstrip("_"): kind for name, kind in section.__annotations__.items() if name != "provenance"}


def overlay(config: Config, table: object, source: str) -> Config:
    """Lay a parsed file over a configuration. Tables merge; any other value replaces."""
    return config._replace(**_Converter(source).fields(keys_of(Config), table, "", config._asdict()))


class _Converter:
    def __init__(self, source: str) -> None:
        self._source = source

    def fields(self, known: Mapping[str, Any], table: object, key: str, base: Mapping[str, Any]) -> dict[str, Any]:
        """Convert the values of one table. `base` has those that they are laid over, if any."""
        if not isinstance(table, Mapping):
            raise _wrong_type(self._source, key or "the top level", "a table", table)
        fields = {}
        for name, value in table.items():
            path = f"{key}.{name}" if key else str(name)
            if name not in known:
                self._warn_of_unknown_key(str(name), path, known, may_be_misplaced=bool(base))
            elif path == "package" and isinstance(value, Mapping):
                log.warning("%s: the table `package` is ignored; for a monorepo, write [[package]]", self._source)
            elif value is None:
                continue
            elif hasattr(section := base.get(name), "_fields"):
                fields[name] = self._merged(section, value, path)
            else:
                fields[f"{name}_" if iskeyword(name) else name] = self._converted(known[name], value, path)
        return fields

    def _merged(self, section: Any, table: object, key: str) -> Any:
        return section._replace(**self.fields(keys_of(type(section)), table, key, section._asdict()))

    def _warn_of_unknown_key(self, name: str, path: str, known: Mapping[str, Any], may_be_misplaced: bool) -> None:
        if path in _SILENT_KEYS:
            return
        homes = [table for table, kind in keys_of(Config).items() if name in getattr(kind, "_fields", ())]
        hint = f"; it belongs under [{homes[0]}]" if homes and may_be_misplaced else suggestion(name, known)
        log.warning("%s: unknown key `%s` is ignored%s", self._source, path, hint)

    def _converted(self, kind: Any, value: object, key: str) -> Any:
        origin, arguments = get_origin(kind), get_args(kind)
        if origin in (Union, UnionType):
            return self._converted(arguments[0], value, key)
        if origin is Literal:
            if not isinstance(value, str) or value.lower() not in arguments:
                raise _wrong_type(self._source, key, "one of " + ", ".join(arguments), value)
            return value.lower()
        if origin is tuple:
            if not isinstance(value, list | tuple):
                raise _wrong_type(self._source, key, "a list", value)
            return tuple(self._converted(arguments[0], item, f"{key}[{index}]") for index, item in enumerate(value))
        if origin is Mapping:
            if not isinstance(value, Mapping):
                raise _wrong_type(self._source, key, "a table", value)
            items = {str(name): self._converted(arguments[1], item, f"{key}.{name}") for name, item in value.items()}
            return MappingProxyType(items)
        if kind in _SCALARS:
            return _scalar(kind, value, self._source, key)
        if kind is VersionFile and isinstance(value, str):
            value = {"path": value}
        fields = self.fields(keys_of(kind), value, key, {})
        if lacking := [name for name in kind._fields if name not in fields and name not in kind._field_defaults]:
            raise ChangelogError(f"{self._source}: `{key}` lacks the key `{lacking[0]}`; add it")
        return kind(**fields)


def _scalar(kind: Any, value: object, source: str, key: str) -> object:
    wanted, parse = _SCALARS[kind]
    text = _text(value)
    try:
        result = None if text is None else parse(text)
    except ChangelogError as error:
        raise ChangelogError(f"{source}: `{key}`: {error}") from None
    if result is None:
        raise _wrong_type(source, key, wanted, value)
    return result


def _wrong_type(source: str, key: str, wanted: str, value: object) -> ChangelogError:
    found = "a table" if isinstance(value, Mapping) else "a list" if isinstance(value, list) else f"{value!r:.60}"
    return ChangelogError(f"{source}: `{key}` must be {wanted}, not {found}")
