"""Events, and the filters that select them."""

import json
import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import nostr_sdk  # type: ignore[import-untyped]

from changelog.model.history import COMMIT_ID
from changelog.support.clock import YEAR_10000

Filter = Mapping[str, Sequence[str] | Sequence[int]]
"""`kinds`, `authors` and `#x`, each with the values that it allows."""

KEY = re.compile("[0-9a-f]{64}")
_COMMIT_ID = re.compile(COMMIT_ID)


class Event(NamedTuple):
    id: str
    pubkey: str
    created_at: int
    kind: int
    tags: tuple[tuple[str, ...], ...]
    content: str
    sig: str

    def rows(self, name: str) -> list[tuple[str, ...]]:
        """What follows the name in each such tag."""
        return [tag[1:] for tag in self.tags if len(tag) > 1 and tag[0] == name]

    def values(self, name: str) -> list[str]:
        return [row[0] for row in self.rows(name)]

    def value(self, name: str) -> str | None:
        return next(iter(self.values(name)), None)

    def commits(self, *names: str) -> list[str]:
        """Every commit id in the tags of these names."""
        items = (item.lower() for name in names for row in self.rows(name) for item in row)
        return list(dict.fromkeys(filter(_COMMIT_ID.fullmatch, items)))

    def is_authentic(self) -> bool:
        """Whether the id is the hash of the content, and the signature is the author's."""
        try:
            return bool(nostr_sdk.Event.from_json(json.dumps(self._asdict())).verify())
        except nostr_sdk.NostrSdkError:
            return False


def read_event(data: Any) -> Event | None:
    if not isinstance(data, dict):
        return None
    id_, pubkey, time, kind, tags, content, signature = (data.get(name) for name in Event._fields)
    if (
        (isinstance(id_, str) and KEY.fullmatch(id_))
        and (isinstance(pubkey, str) and KEY.fullmatch(pubkey))
        and (type(time) is int and 0 <= time < YEAR_10000)
        and (type(kind) is int and 0 <= kind < 2**16)
        and (isinstance(content, str) and isinstance(signature, str) and isinstance(tags, list))
        and all(isinstance(tag, list) and all(isinstance(item, str) for item in tag) for tag in tags)
    ):
        return Event(id_, pubkey, time, kind, tuple(map(tuple, tags)), content, signature)
    return None


def selected(events: Sequence[Event], wanted: Filter) -> list[Event]:
    def offers(event: Event, key: str) -> Sequence[object]:
        return event.values(key[1:]) if key[0] == "#" else [event.kind if key == "kinds" else event.pubkey]

    for key, values in wanted.items():
        allowed = set[object](values)
        events = [event for event in events if not allowed.isdisjoint(offers(event, key))]
    return list(events)


def newest(events: Sequence[Event]) -> Event | None:
    """Return the newest event. Of two in one second the lower id counts, as NIP-01 has it."""
    return min(events, key=lambda event: (-event.created_at, event.id), default=None)
