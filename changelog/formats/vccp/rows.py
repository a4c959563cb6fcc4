"""The two tables of a VCCP message, opened read-only and decoded within limits."""

import json
import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from changelog.formats.vccp.codes import CHECK_IN, DESCRIPTION, MULTI_BLOB, STORED, TAG, ZLIB
from changelog.support.errors import ChangelogError
from changelog.support.files import read_bytes
from changelog.support.json_fields import Fields, MalformedError
from changelog.support.limits import MIB, VCCP_MESSAGE_BYTES, VCCP_ROW_BYTES

_OBJECTS = (CHECK_IN, TAG, DESCRIPTION)
_TOO_LARGE = f"it is larger than the limit of {VCCP_ROW_BYTES // MIB} MiB"
_PART_COST = 64  # Charged for each piece read, so that a flood of empty parts meets the limit too.


@contextmanager
def opened(path: Path) -> Iterator["Rows"]:
    try:
        with closing(_connect(path)) as database:
            yield Rows(database, str(path))
    except (sqlite3.Error, UnicodeDecodeError) as error:
        raise _not_a_message(str(path), str(error)) from None


def _not_a_message(name: str, reason: str) -> ChangelogError:
    return ChangelogError(f"{name} is not a VCCP message: {reason}; make one with `changelog export vccp`")


def _connect(path: Path) -> sqlite3.Connection:
    if path.is_file():
        # Without `immutable`, SQLite would look for a journal, and may create files beside the message.
        return sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro&immutable=1", uri=True)
    data = read_bytes(path, "the VCCP message")
    database = sqlite3.connect(":memory:")
    if data:
        database.deserialize(data)
    return database


class Rows:
    def __init__(self, database: sqlite3.Connection, name: str) -> None:
        self.name = name
        self._database = database
        self._allowance = VCCP_MESSAGE_BYTES
        database.text_factory = bytes
        database.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, VCCP_ROW_BYTES + MIB)
        database.execute("PRAGMA trusted_schema = OFF")
        for table in ("data", "name"):
            self._require_ordinary_table(table)
        self._heads: dict[int, tuple[Any, Any, Any]] = {}
        for row, *head in database.execute("SELECT id, dclass, sz, calg FROM data"):
            if type(row) is not int or row in self._heads:
                raise _not_a_message(name, "the ids of its `data` table are not distinct whole numbers")
            self._heads[row] = tuple(head)
        self._parts = self._part_lists()

    def _require_ordinary_table(self, table: str) -> None:
        """Refuse a view, a virtual table or a computed column, which would run the sender's SQL."""
        stored = "SELECT 1 FROM sqlite_master WHERE type = 'table' AND rootpage > 0 AND lower(name) = ?"
        if not self._database.execute(stored, [table]).fetchone():
            raise _not_a_message(self.name, f"it has no table `{table}`, and a view does not count")
        if any(column[6] for column in self._database.execute(f"PRAGMA table_xinfo({table})")):
            raise _not_a_message(self.name, f"its table `{table}` has a computed column")

    def place(self, row: int) -> str:
        return f"{self.name}, row {row}"

    def has(self, row: int) -> bool:
        return row in self._heads

    def names(self) -> dict[int, dict[int, str]]:
        """Return the names by object id, then by type of name."""
        names: dict[int, dict[int, str]] = {}
        for row, kind, name in self._database.execute("SELECT nameid, nametype, CAST(name AS TEXT) FROM name"):
            names.setdefault(row, {})[kind] = (name or b"").decode(errors="replace")
        return names

    def objects(self) -> Iterator[tuple[int, int, Fields]]:
        """The id, class and content of the description, each check-in and each tag."""
        parts = {part for listed in self._parts.values() for part in listed}
        if [row for row, head in self._heads.items() if head[0] == DESCRIPTION and row not in parts] != [0]:
            raise MalformedError(self.place(0), "a message needs exactly one description (class 3), in row 0")
        for row, (kind, _, _) in self._heads.items():
            if kind in _OBJECTS and row not in parts:
                yield row, kind, Fields(self._json(row, self._decoded(row)), self.place(row))

    def _part_lists(self) -> dict[int, list[int]]:
        lists = {}
        for row, (kind, _, method) in self._heads.items():
            if method == MULTI_BLOB:
                # A file's body is never read, so a fault in it does no harm.
                with suppress(*([] if kind in _OBJECTS else [MalformedError])):
                    lists[row] = self._part_list(row)
        return lists

    def _part_list(self, row: int) -> list[int]:
        parts = self._json(row, self._content(row))
        if not isinstance(parts, list) or any(type(part) is not int for part in parts):
            raise MalformedError(self.place(row), "a multi-blob row must hold a list of row ids")
        for part in parts:
            if not part or part not in self._heads:
                raise MalformedError(self.place(row), f"its part {part} is missing")
            if self._heads[part][2] == MULTI_BLOB:
                raise MalformedError(self.place(row), f"its part {part} is a multi-blob too, and they cannot nest")
        return parts

    def _json(self, row: int, content: bytes) -> object:
        try:
            return json.loads(content.decode("utf-8-sig"))
        except (ValueError, RecursionError):
            raise MalformedError(self.place(row), "its content is not JSON in UTF-8") from None

    def _size(self, row: int) -> int:
        size = self._heads[row][1]
        if type(size) is not int or size < 0:
            raise MalformedError(self.place(row), "`sz` must be the size of its content")
        if size > VCCP_ROW_BYTES:
            raise MalformedError(self.place(row), _TOO_LARGE)
        return size

    def _decoded(self, row: int) -> bytes:
        size, method = self._size(row), self._heads[row][2]
        if method == MULTI_BLOB:
            if sum(map(self._size, self._parts[row])) != size:
                raise MalformedError(self.place(row), f"its parts do not add up to the {size} bytes that `sz` gives")
            return b"".join(map(self._decoded, self._parts[row]))
        if method not in (STORED, ZLIB):
            raise MalformedError(self.place(row), "its compression (`calg`) is private or unknown")
        content = self._content(row)
        if method == ZLIB:
            self._spend(row, size)
            content = self._inflated(row, content, size)
        if len(content) != size:
            raise MalformedError(self.place(row), f"its content does not have the size that `sz` gives, {size} bytes")
        return content

    def _inflated(self, row: int, content: bytes, size: int) -> bytes:
        stream = zlib.decompressobj()
        with suppress(zlib.error):
            inflated = stream.decompress(content, size + 1)
            if stream.eof or len(inflated) > size:
                return inflated
        raise MalformedError(self.place(row), "its content is not a whole zlib stream")

    def _content(self, row: int) -> bytes:
        try:
            [content] = self._database.execute("SELECT content FROM data WHERE id = ?", [row]).fetchone() or [b""]
        except sqlite3.DataError:
            raise MalformedError(self.place(row), _TOO_LARGE) from None
        # A column of type ANY stores text that looks like a number as that number.
        data = content if isinstance(content, bytes) else b"" if content is None else str(content).encode()
        self._spend(row, len(data) + _PART_COST)
        return data

    def _spend(self, row: int, size: int) -> None:
        self._allowance -= size
        if self._allowance < 0:
            limit = f"the limit of {VCCP_MESSAGE_BYTES // MIB} MiB"
            raise ChangelogError(f"{self.place(row)}: the message decodes to more than {limit}; send a shorter range")
