"""Check-ins and tags, from the JSON of their rows."""

import re
from contextlib import suppress
from datetime import UTC, datetime
from typing import NamedTuple

from changelog.formats.vccp.codes import EXTENSION
from changelog.support.json_fields import Fields

_UNIX_EPOCH_JULIAN_DAY = 2440587.5
_LATEST = 10**18
_DATETIME = re.compile(r"(\d{4}-\d\d-\d\d)[ T](\d\d:\d\d:\d\d)(?:\.\d+)?Z?", re.ASCII)


class Actor(NamedTuple):
    name: str
    email: str
    time: int


class File(NamedTuple):
    path: str
    content: int | None
    """None for a deletion."""
    mode: str
    old_path: str | None


class Label(NamedTuple):
    name: str
    target: int
    is_plain: bool
    """Neither a property, nor inherited, nor the removal of a tag: the only kind that can name a release."""
    time: int | None = None
    comment: str | None = None


class CheckIn(NamedTuple):
    comment: str
    primary: int | None
    merged: list[int]
    author: Actor
    committer: Actor
    branch: str | None
    labels: list[Label]
    files: list[File]
    lists_whole_tree: bool
    extension: Fields

    @property
    def parents(self) -> list[int]:
        return list(dict.fromkeys(self.merged if self.primary is None else [self.primary, *self.merged]))


def read_check_in(row: int, fields: Fields) -> CheckIn:
    time = _time(fields)
    if time is None:
        raise fields.fault("time", "is missing")
    committer = _person(fields.child("committer", required=True), time)
    primary = fields.get("from", int)
    return CheckIn(
        fields.need("comment", str),
        primary,
        fields.each("merge", int),
        _person(fields.child("author"), time) if fields.get("author", dict) else committer,
        committer,
        fields.get("branch", str),
        [Label(_name(tag), row, _is_plain(tag)) for tag in fields.children("tag")],
        [
            File(file.need("fname", str), file.get("id", int), file.get("mode", str) or "", file.get("oldname", str))
            for file in fields.children("file")
        ],
        primary is None or bool(fields.data.get("reset")),
        fields.child(EXTENSION),
    )


def read_tag(fields: Fields) -> Label:
    time = _time(fields.child("tagger"))
    time = _time(fields) if time is None else time
    return Label(_name(fields), fields.need("from", int), _is_plain(fields), time, fields.get("comment", str))


def _name(tag: Fields) -> str:
    if not (name := tag.need("name", str)):
        raise tag.fault("name", "is empty")
    return name


def _is_plain(tag: Fields) -> bool:
    return tag.data.get("value") is None and not tag.data.get("propagate") and not tag.data.get("delete")


def _person(fields: Fields, outer_time: int) -> Actor:
    time = _time(fields)
    return Actor(fields.get("name", str) or "", fields.get("email", str) or "", outer_time if time is None else time)


def _time(fields: Fields) -> int | None:
    """Read `time` as Unix seconds. The JSON type decides the form, so 2460311 is in 1970 and 2460311.0 in 2024."""
    value = fields.data.get("time")
    if value is None or (type(value) is int and abs(value) < _LATEST):
        return value
    if type(value) is float and 0 <= value < 2 * _UNIX_EPOCH_JULIAN_DAY:
        return round((value - _UNIX_EPOCH_JULIAN_DAY) * 86_400_000) // 1000
    if type(value) is str and (found := _DATETIME.fullmatch(value)):
        with suppress(ValueError):
            return int(datetime.fromisoformat(f"{found[1]}T{found[2]}").replace(tzinfo=UTC).timestamp())
    raise fields.fault("time", 'must be Unix seconds, a Julian day or "YYYY-MM-DD HH:MM:SS"')
