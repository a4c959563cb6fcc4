"""Reading events, bare or wrapped in CloudEvents."""

import json
import re
from base64 import b64decode
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from changelog.formats.common.json_records import read_records
from changelog.support.json_fields import Fields, MalformedError

# In the order of a life, which settles events that bear the same time.
_KINDS = (
    *(("repository", predicate) for predicate in ("created", "modified", "deleted")),
    *(("branch", predicate) for predicate in ("created", "deleted")),
    *(("change", predicate) for predicate in ("created", "updated", "reviewed", "abandoned", "merged")),
)
_PREFIX = "dev.cdevents."
_PLACEHOLDER_ID = "0"
_TIMESTAMP = re.compile(r"(\d{4}-\d\d-\d\d[T ]\d\d:\d\d):(\d\d)(\.\d+)?(Z|[+-]\d\d:?\d\d)", re.ASCII)


class CdEvent(NamedTuple):
    subject: str
    predicate: str
    time: datetime
    subject_id: str
    subject_source: str
    repository: str | None
    """The id of the repository that the subject is, or belongs to."""
    description: str | None
    address: str | None
    """Of that repository, for people if there is one."""
    custom: object


def read_events(path: Path) -> list[CdEvent]:
    """Return the file's events, oldest first, without redeliveries and without the events of other families."""
    events: dict[object, CdEvent] = {}
    for position, record in enumerate(read_records(path, "the CDEvents file")):
        if (fields := _unwrapped(record)) and (event := _event(fields)):
            context = fields.child("context")
            id_, source = _text(context, "id"), _text(context, "source")
            # Some producers reuse ids, so only an event that says the same thing counts as a redelivery.
            identity = (source, id_, event.subject, event.predicate, event.subject_id, event.repository)
            events.setdefault(position if id_ == _PLACEHOLDER_ID else identity, event)
    return sorted(events.values(), key=lambda event: (event.time, _KINDS.index(event[:2])))


def _unwrapped(record: Fields) -> Fields | None:
    if "context" in record.data:
        return record
    if "specversion" not in record.data:
        raise MalformedError(record.place, "this has neither a CDEvent's `context` nor a CloudEvent's `specversion`")
    if not (record.get("type", str) or _PREFIX).startswith(_PREFIX):
        return None
    key = "data_base64" if "data_base64" in record.data else "data"
    data = record.data.get(key)
    if isinstance(data, str):
        data = _parsed(data, is_base64=key == "data_base64")
    if not isinstance(data, dict):
        raise record.fault(key, "must hold a CDEvent")
    return Fields(data, record.place, f"{key}.")


def _parsed(text: str, is_base64: bool) -> object:
    with suppress(ValueError, RecursionError):
        return json.loads(b64decode(text) if is_base64 else text)
    return None


def _event(fields: Fields) -> CdEvent | None:
    context = fields.child("context", required=True)
    name = _text(context, "type")
    kind = tuple(name.removeprefix(_PREFIX).split(".")[:2])
    if not name.startswith(_PREFIX) or kind not in _KINDS:
        return None
    subject = fields.child("subject", required=True)
    subject_id, content = _text(subject, "id"), subject.child("content", required=True)
    repository = content.child("repository")
    custom = fields.data.get("customData")
    return CdEvent(
        kind[0],
        kind[1],
        _time(context),
        subject_id,
        subject.get("source", str) or _text(context, "source"),
        subject_id if kind[0] == "repository" else _text(repository, "id") if repository.data else None,
        content.get("description", str),
        next(filter(None, (content.get(key, str) for key in ("viewUrl", "uri", "url"))), repository.get("source", str)),
        _parsed(custom, is_base64=True) if isinstance(custom, str) else custom,
    )


def _text(fields: Fields, key: str) -> str:
    if not (text := fields.need(key, str).strip()):
        raise fields.fault(key, "is empty")
    return text


def _time(context: Fields) -> datetime:
    if found := _TIMESTAMP.fullmatch(_text(context, "timestamp").upper()):
        second = "59" if found[2] == "60" else found[2]  # Python has no leap seconds.
        with suppress(ValueError):
            return datetime.fromisoformat(f"{found[1]}:{second}{found[3] or ''}{found[4]}")
    raise context.fault("timestamp", "must be a time with its zone, such as 2026-02-03T10:00:00Z")
