"""Values in JSON, TOML and YAML, and where in the text they stand."""

import json
import re
from functools import lru_cache, partial
from typing import Any

import tomli

from changelog.ecosystems.editing.place import Place
from changelog.ecosystems.editing.source import Source, Span
from changelog.model.package import Format
from changelog.support.errors import ChangelogError

Keys = tuple[str | int, ...]

_JSON_EXTRAS = r'("(?:[^"\\]|\\.)*")|//[^\n]*|/\*.*?\*/|,(?=\s*[\]}])'
_MARK = "7007007{:09d}"
_POSITION_MARK = re.compile(r"7007007([0-9]{9})")


class ParsedFile:
    """The values of a file. In a YAML file with several documents, `number` picks one."""

    def __init__(self, source: Source, format_: Format, number: int = 0) -> None:
        self.source = source
        self._format = format_
        self._number = number
        self.data = self._read(source.text)

    def get(self, *keys: str | int) -> Any:
        """The value at these keys, or None."""
        return _descend(self.data, keys)

    def text(self, *keys: str | int) -> str | None:
        value = self.get(*keys)
        return value if isinstance(value, str) else None

    def places_at(self, *paths: Keys) -> list[Place]:
        """Return a place for each of these key paths that holds text."""
        texts = [(keys, self.text(*keys)) for keys in paths]
        return [
            Place(self.source, text, partial(self._span_of, keys, text)) for keys, text in texts if text is not None
        ]

    def table(self, *keys: str | int) -> dict[str, Any]:
        value = self.get(*keys)
        return value if isinstance(value, dict) else {}

    def items(self, *keys: str | int) -> list[Any]:
        value = self.get(*keys)
        return value if isinstance(value, list) else []

    def replace(self, keys: Keys, new: str, part: Span | None = None, unless_edited: bool = False) -> None:
        """Replace the text at `keys`, or a part of it. With `unless_edited`, an earlier edit of that place stands."""
        value: str = self.get(*keys)
        old = value[slice(*part)] if part else value
        if old != new:
            span = self._span_of(keys, old, part[0] if part else 0)
            if not (unless_edited and self.source.is_edited(span)):
                self.source.replace(span, new)

    def _span_of(self, keys: Keys, old: str, offset: int = 0) -> Span:
        """Find where `old`, which is the value at `keys` or a part of it, stands in the text.

        The parsers tell no positions. So each occurrence of the old text is swapped for a number of its own, the
        file is parsed again, and the number that turns up at `keys` tells which occurrence is the one.
        """
        if span := self._span_of_version(keys, old, offset):
            return span
        numbered, spans = _numbered(self.source.text, old)
        try:
            marked = str(_descend(self._read(numbered), keys))
        except ChangelogError:
            marked = ""
        span = next((span for mark, span in spans.items() if mark in marked), None)
        if not old or span is None:
            raise ChangelogError(
                f"{self.source.name}: cannot tell where `{'.'.join(map(str, keys))}` stands in the text; "
                "write the current version there as plain text"
            )
        return span

    def _span_of_version(self, keys: Keys, old: str, offset: int) -> Span | None:
        """Find a text that holds a version, at `offset` in its value. One parse serves all edits of a large lock."""
        documents = _with_marked_versions(self.source.text, self._format)
        marked = _descend(documents, (self._number, *keys))
        length_of_marks = 0
        for mark in _POSITION_MARK.finditer(marked if isinstance(marked, str) else ""):
            within = mark.start() - length_of_marks - offset
            start = int(mark[1]) - within
            if 0 <= within < len(old) and self.source.text.startswith(old, start):
                return start, start + len(old)
            length_of_marks += len(mark[0])
        return None

    def _read(self, text: str) -> Any:
        return _descend(_parse(text, self._format, self.source.name), (self._number,))


def parse_documents(source: Source, format_: Format) -> list[ParsedFile]:
    return [ParsedFile(source, format_, number) for number in range(len(_parse(source.text, format_, source.name)))]


@lru_cache(maxsize=16)
def _with_marked_versions(text: str, format_: Format) -> Any:
    """Parse a text in which each version has its position written before it. Return None if that breaks the text."""
    marked = re.sub(r"(?<![0-9.])(?=[0-9]+\.[0-9xX*])", lambda found: _MARK.format(found.start()), text)
    try:
        return _without_marks_in_keys(_parse(marked, format_, ""), {})
    except (ChangelogError, RecursionError):
        return None


def _without_marks_in_keys(value: Any, done: dict[int, Any]) -> Any:
    """`done` keeps YAML's aliases from being copied again and again."""
    if id(value) not in done and isinstance(value, dict):
        done[id(value)] = {
            _POSITION_MARK.sub("", key): _without_marks_in_keys(each, done) for key, each in value.items()
        }
    elif id(value) not in done and isinstance(value, list):
        done[id(value)] = [_without_marks_in_keys(each, done) for each in value]
    return done.get(id(value), value)


def _numbered(text: str, old: str) -> tuple[str, dict[str, Span]]:
    spans: dict[str, Span] = {}

    def number(found: re.Match[str]) -> str:
        mark = _MARK.format(len(spans))
        spans[mark] = found.span()
        return mark

    return re.sub(rf"(?<![0-9]){re.escape(old)}(?![0-9])", number, text), spans


def _descend(value: Any, keys: Keys) -> Any:
    for key in keys:
        if isinstance(value, dict):
            value = value.get(key)
        elif isinstance(value, list) and isinstance(key, int) and key < len(value):
            value = value[key]
        else:
            return None
    return value


@lru_cache(maxsize=16)
def _parse(text: str, format_: Format, name: str) -> list[Any]:
    # Neither a legacy code page, a second byte-order mark nor DOS's end-of-file mark concerns the version.
    text = re.sub("[\ud800-\udfff]", "?", text).lstrip("\ufeff").rstrip("\x1a")
    try:
        if format_ == "toml":
            return [tomli.loads(text)]
        if format_ == "json":
            return [_parse_json(text)]
        return _parse_yaml(text)
    except (ValueError, RecursionError) as error:
        reason = " ".join(str(error).split())
        raise ChangelogError(
            f"{name} is not valid {format_.upper()}: {reason}; mend it, or give it a `pattern` in version_files"
        ) from None


def _parse_json(text: str) -> Any:
    try:
        return json.loads(text)
    except ValueError:  # Many tools allow comments and trailing commas.
        return json.loads(re.sub(_JSON_EXTRAS, _blank_unless_string, text, flags=re.DOTALL))


def _blank_unless_string(found: re.Match[str]) -> str:
    return found[1] or re.sub(".", " ", found[0])


def _parse_yaml(text: str) -> list[Any]:
    import yaml

    try:
        # This loader leaves every scalar as text, so that 1.10 is not the number 1.1.
        return list(yaml.load_all(text, yaml.BaseLoader))
    except yaml.YAMLError as error:
        raise ValueError(str(error).replace('in "<unicode string>", ', "at ")) from None
