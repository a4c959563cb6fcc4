"""A file of JSON objects: one, an array of them, or one after another as in JSON Lines."""

import json
import re
from collections.abc import Iterator
from pathlib import Path

from changelog.support.files import read_text
from changelog.support.json_fields import Fields, MalformedError

# U+001E begins each record of a JSON text sequence, and joining two files may leave a byte-order mark between them.
_GAP = re.compile(r"[\s\x1e\ufeff]*")
_DECODER = json.JSONDecoder()


def read_records(path: Path, what: str) -> Iterator[Fields]:
    """Yield the file's objects, each with the line on which it begins."""
    cursor = _Cursor(read_text(path, what), "standard input" if str(path) == "-" else str(path))
    while cursor.next_character():
        if not cursor.takes("["):
            yield cursor.record()
        elif not cursor.takes("]"):
            yield cursor.record()
            while cursor.takes(","):
                yield cursor.record()
            if not cursor.takes("]"):
                raise MalformedError(cursor.place(), "this is not JSON (an array lacks a `,` or its `]`)")


class _Cursor:
    def __init__(self, text: str, name: str) -> None:
        self._text, self._name = text, name
        self._position = self._counted = 0
        self._line = 1

    def next_character(self) -> str:
        if gap := _GAP.match(self._text, self._position):
            self._position = gap.end()
        return self._text[self._position : self._position + 1]

    def takes(self, character: str) -> bool:
        is_there = self.next_character() == character
        self._position += is_there
        return is_there

    def place(self) -> str:
        self._line += self._text.count("\n", self._counted, self._position)
        self._counted = self._position
        return f"{self._name}, line {self._line}"

    def record(self) -> Fields:
        self.next_character()
        place, start = self.place(), self._position
        try:
            value, self._position = _DECODER.raw_decode(self._text, start)
        except json.JSONDecodeError as error:
            # A line that was cut short is noticed only on the next one, so the record's first line leads.
            where = "" if error.lineno == self._line else f", by line {error.lineno}"
            raise MalformedError(place, f"this is not JSON ({error.msg.removesuffix(' at').lower()}{where})") from None
        except (ValueError, RecursionError):
            raise MalformedError(place, "this JSON is nested too deeply, or has an overlong number") from None
        return Fields(value, place)
