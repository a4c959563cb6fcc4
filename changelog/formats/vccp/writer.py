"""Building a VCCP message."""

import json
import sqlite3
from collections.abc import Mapping
from contextlib import closing

from changelog.formats.vccp.codes import CLIENT_NAME, DESCRIPTION, STORED

_TABLES = """
CREATE TABLE data(id INTEGER PRIMARY KEY, dclass INT, sz INT, calg INT, cref INT, content ANY);
CREATE TABLE name(nameid INT, nametype INT, name TEXT, PRIMARY KEY(nameid, nametype)) WITHOUT ROWID;
"""


class MessageWriter:
    def __init__(self, description: Mapping[str, object]) -> None:
        self._ids: dict[tuple[int, str], int] = {}
        self._rows: list[tuple[int, int, int, str]] = []
        self._store(0, DESCRIPTION, description)

    def id_of(self, kind: int, name: str) -> int:
        """Return the object's id, new if need be. An id that gets no row stands for an object outside the message."""
        return self._ids.setdefault((kind, name), len(self._ids) + 1)

    def add(self, kind: int, name: str, content: Mapping[str, object]) -> None:
        self._store(self.id_of(kind, name), kind, content)

    def _store(self, row: int, kind: int, content: Mapping[str, object]) -> None:
        text = json.dumps(content, ensure_ascii=False, separators=(",", ":"))
        self._rows.append((row, kind, len(text.encode()), text))

    def to_bytes(self) -> bytes:
        with closing(sqlite3.connect(":memory:")) as database:
            database.executescript(_TABLES)
            database.executemany(f"INSERT INTO data VALUES (?, ?, ?, {STORED}, NULL, ?)", sorted(self._rows))
            names = ((row, name) for (_, name), row in self._ids.items())
            database.executemany(f"INSERT INTO name VALUES (?, {CLIENT_NAME}, ?)", names)
            database.commit()
            return database.serialize()
