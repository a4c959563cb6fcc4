"""Writing `change.merged` events of spec 0.5.1."""

import json
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import NamedTuple
from uuid import NAMESPACE_URL, uuid5

from changelog.support.clock import YEAR_10000

_TYPE = "dev.cdevents.change.merged.0.3.0"


class Merge(NamedTuple):
    change: str
    time: int
    commit: str
    release: str | None
    details: Mapping[str, object]


def event_line(merge: Merge, source: str, repository: str | None, as_cloudevent: bool) -> str:
    """Return one event as JSON. Its id follows from its content, so a receiver can drop those of a rerun."""
    id_ = str(uuid5(NAMESPACE_URL, json.dumps([source, repository, merge.change, merge.commit, merge.release])))
    time = datetime.fromtimestamp(min(max(merge.time, 0), YEAR_10000 - 1), UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
    content = {"repository": {"id": repository}} if repository else {}
    event: dict[str, object] = {
        "context": {"specversion": "0.5.1", "id": id_, "source": source, "type": _TYPE, "timestamp": time},
        "subject": {"id": merge.change, "source": source, "content": content},
        "customData": {"commit": merge.commit, "release": merge.release, **merge.details},
        "customDataContentType": "application/json",
    }
    if as_cloudevent:
        attributes = {"id": id_, "source": source, "type": _TYPE, "subject": merge.change, "time": time}
        event = {"specversion": "1.0", **attributes, "datacontenttype": "application/json", "data": event}
    return json.dumps(event, separators=(",", ":")) + "\n"
