"""A file or a relay as a store of events that are authentic and not deleted."""

import json
import logging
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

from changelog.formats.common.faults import Faults
from changelog.formats.common.json_records import read_records
from changelog.formats.nostr import kinds
from changelog.formats.nostr.events import Event, Filter, newest, read_event, selected
from changelog.formats.nostr.names import npub
from changelog.support.errors import ChangelogError
from changelog.support.json_fields import well_formed
from changelog.support.text import first_line

log = logging.getLogger(__name__)


def needs_network(source: str) -> bool:
    if not _is_relay(source):
        return False
    from changelog.formats.nostr.relay import is_on_this_machine

    return not is_on_this_machine(source)


def _is_relay(source: str) -> bool:
    return source.lower().startswith(("ws://", "wss://"))


@contextmanager
def opened(source: str, folder: Path, timeout: float) -> Iterator["Store"]:
    """Open a file or a relay. On leaving, a warning counts the events that were left out."""
    if _is_relay(source):
        from changelog.formats.nostr.paging import Pager
        from changelog.formats.nostr.relay import connected

        with connected(source, timeout) as relay:
            store = Store(relay.name, Pager(relay).find)
            try:
                yield store
            finally:
                store.warn(len(relay.malformed))
    elif re.match(r"[A-Za-z][\w+]+://", source) or "\0" in source:
        raise ChangelogError("a Nostr source is a file or a relay; begin a relay's URL with wss:// or ws://")
    else:
        store = _of_file(Path(source) if source == "-" else folder / Path(source).expanduser())
        try:
            yield store
        finally:
            store.warn()


def _of_file(path: Path) -> "Store":
    events: list[Event] = []
    store = Store(str(path), partial(selected, events))
    for record in read_records(path, "the Nostr events"):
        if not (event := read_event(record.data)):
            store.failed.append(record.place)
        elif store.verify(event, record.place):
            events.append(event)
    return store


class Store:
    def __init__(self, name: str, fetch: Callable[[Filter], list[Event]]) -> None:
        self.name = name
        self.failed: list[str] = []
        """The places of the events that are not authentic."""
        self._fetch = fetch
        self._verdicts: dict[Event, bool] = {}
        self._places: dict[str, str] = {}
        self._refused: dict[str, None] = {}
        self._faults = Faults()
        self._asked_for_deletions: set[str] = set()
        self._deleted: dict[tuple[str, str], int] = {}
        """By signer and by the id or address that they deleted: when they last did."""

    def verify(self, event: Event, place: str | None = None) -> bool:
        """Whether the event is authentic. It is cached whole, so a forgery cannot displace the one with its id."""
        if event not in self._verdicts:
            place = place or f"{self.name}, event {event.id}"
            self._verdicts[event] = event.is_authentic()
            if self._verdicts[event]:
                self._places.setdefault(event.id, place)
            else:
                self.failed.append(place)
        return self._verdicts[event]

    def place(self, event: Event) -> str:
        return self._places[event.id]

    def find(self, wanted: Filter) -> list[Event]:
        """Return the authentic events that match and are not deleted, oldest first, then by id."""
        events = self._authentic(wanted)
        self._learn_deletions({event.pubkey for event in events})
        standing = (event for event in events if not self._is_deleted(event))
        return sorted(standing, key=lambda event: (event.created_at, event.id))

    def _authentic(self, wanted: Filter) -> list[Event]:
        events = self._fetch(wanted) if all(wanted.values()) else ()
        return list({event.id: event for event in events if self.verify(event)}.values())

    def _learn_deletions(self, signers: set[str]) -> None:
        new_signers = sorted(signers - self._asked_for_deletions)
        for deletion in self._authentic({"kinds": [kinds.DELETION], "authors": new_signers}):
            for target in deletion.values("e") + deletion.values("a"):
                key = (deletion.pubkey, target)
                self._deleted[key] = max(deletion.created_at, self._deleted.get(key, 0))
        self._asked_for_deletions |= signers

    def _is_deleted(self, event: Event) -> bool:
        address = f"{event.kind}:{event.pubkey}:{event.value('d') or ''}"
        is_superseded = event.kind >= 30000 and self._deleted.get((event.pubkey, address), -1) >= event.created_at
        return is_superseded or (event.pubkey, event.id) in self._deleted

    def names(self, keys: Iterable[str]) -> dict[str, str]:
        """The name that each key's profile claims, or else its npub."""
        profiles: dict[str, list[Event]] = {key: [] for key in keys}
        for event in self.find({"kinds": [kinds.PROFILE], "authors": sorted(profiles)}):
            profiles[event.pubkey].append(event)
        return {key: _claimed_name(newest(events)) or npub(key) for key, events in profiles.items()}

    def refuse(self, event: Event) -> None:
        """Count an event whose signer lacks the right to say what it says."""
        self._refused[self.place(event)] = None

    def complain(self, event: Event, problem: str) -> None:
        self._faults.report(self.place(event), f"{problem}, so the event is left out")

    def warn(self, unreadable: int = 0) -> None:
        for places, why in (
            (self.failed + [self.name] * unreadable, "a bad form, id or signature"),
            (list(self._refused), "the signature of someone without the right"),
        ):
            if len(places) == 1:
                log.warning("1 event is left out for %s: %s", why, places[0])
            elif places:
                log.warning("%d events are left out for %s; the first: %s (-v lists them)", len(places), why, places[0])
                for place in places:
                    log.info("left out: %s", place)


def _claimed_name(profile: Event | None) -> str | None:
    with suppress(ValueError, RecursionError):
        fields = json.loads(profile.content) if profile else None
        for key in ("name", "display_name"):
            if isinstance(fields, dict) and isinstance(name := fields.get(key), str) and name.strip():
                return first_line(well_formed(name).strip())
    return None
