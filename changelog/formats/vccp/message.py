"""A whole VCCP message, with every reference checked."""

from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from changelog.formats.vccp.codes import CHECK_IN, CLIENT_NAME, ERROR_TEXT, EXTENSION, SERVER_NAME, TAG
from changelog.formats.vccp.objects import CheckIn, Label, read_check_in, read_tag
from changelog.formats.vccp.rows import Rows, opened
from changelog.support.json_fields import Fields, MalformedError

_KEPT_OF_DESCRIPTION = ("more_available", EXTENSION)


class VccpMessage(NamedTuple):
    description: Fields
    """Without the credentials."""
    check_ins: dict[int, CheckIn]
    labels: list[Label]
    """The tags that have a row of their own."""
    ids: dict[int, str]
    """The name of each check-in, inside the message or outside it, and of each file that has one."""
    complaints: int

    def time_of(self, row: int) -> int:
        return self.check_ins[row].committer.time if row in self.check_ins else 0


def read_message(path: Path, prefer_server_names: bool) -> VccpMessage:
    check_ins: dict[int, CheckIn] = {}
    labels: dict[int, Label] = {}
    with opened(path) as rows:
        for row, kind, fields in rows.objects():
            if kind == CHECK_IN:
                check_ins[row] = read_check_in(row, fields)
            elif kind == TAG:
                labels[row] = read_tag(fields)
            else:
                description = Fields({key: fields.data.get(key) for key in _KEPT_OF_DESCRIPTION}, fields.place)
        names = rows.names()

    first, second = (SERVER_NAME, CLIENT_NAME) if prefer_server_names else (CLIENT_NAME, SERVER_NAME)
    ids = {row: name for row, known in names.items() if (name := known.get(first) or known.get(second))}
    references = [(row, parent) for row, check_in in check_ins.items() for parent in check_in.parents]
    for row, target in [*references, *((row, label.target) for row, label in labels.items())]:
        if target not in check_ins:
            if rows.has(target) or target not in names:
                problem = "is not a check-in" if rows.has(target) else "is in neither table"
                raise MalformedError(rows.place(row), f"it refers to id {target}, which {problem}")
            ids.setdefault(target, _invented_name(target))
    _name_check_ins(check_ins, ids, rows)
    complaints = sum(ERROR_TEXT in known for known in names.values())
    return VccpMessage(description, check_ins, list(labels.values()), ids, complaints)


def _name_check_ins(check_ins: dict[int, CheckIn], ids: dict[int, str], rows: Rows) -> None:
    owners: dict[str, int] = {}
    for row, check_in in check_ins.items():
        if row not in ids:
            ids[row] = _invented_name(row, check_in.comment, *check_in.committer)
        if owners.setdefault(ids[row], row) != row:
            raise MalformedError(rows.place(row), f"it has the same name as row {owners[ids[row]]}")


def _invented_name(*parts: object) -> str:
    return sha256("\0".join(map(str, parts)).encode()).hexdigest()
