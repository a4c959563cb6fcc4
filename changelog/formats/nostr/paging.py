"""Getting all that a filter selects from a relay, which silently caps each answer."""

import logging
from collections.abc import Iterator
from contextlib import suppress

from changelog.formats.nostr import kinds
from changelog.formats.nostr.events import Event, Filter, selected
from changelog.formats.nostr.relay import RefusalError, Relay, RelayPage
from changelog.support import progress

log = logging.getLogger(__name__)

_PAGE_SIZE = 500
_FILTER_VALUES = 200


class Pager:
    def __init__(self, relay: Relay) -> None:
        self._relay = relay
        self._seen: set[Event] = set()
        self._longest_page = 0
        self._probed = 0

    def find(self, wanted: Filter) -> list[Event]:
        if max(map(len, wanted.values())) > _FILTER_VALUES:
            return [event for half in _halves(wanted) for event in self.find(half)]
        found: dict[Event, None] = {}
        bounds: dict[str, int] = {}
        while (page := self._page(wanted, bounds)).events:
            found |= dict.fromkeys(page.events)
            progress.report(f"Reading {self._relay.name}: {len(self._seen)} events")
            if "finish" in page.hints:
                break
            # The cap may have cut the oldest second short, so the next page begins with it again.
            oldest = min(event.created_at for event in page.events)
            if all(event.created_at == oldest for event in page.events):
                found |= dict.fromkeys(self._whole_second(wanted, oldest, page))
                oldest -= 1
            if oldest < 0:
                break
            bounds = {"until": oldest}
        return list(found)

    def _page(self, wanted: Filter, bounds: dict[str, int]) -> RelayPage:
        events, hints = self._relay.page({**wanted, **bounds, "limit": _PAGE_SIZE})
        self._longest_page = max(self._longest_page, len(events))
        since, until = bounds.get("since", 0), bounds.get("until", float("inf"))
        events = [event for event in selected(events, wanted) if since <= event.created_at <= until]
        self._seen.update(events)
        return RelayPage(events, hints)

    def _whole_second(self, wanted: Filter, second: int, page: RelayPage) -> list[Event]:
        """Fetch all events of one second. If they fill a page, the filter is halved, since the time cannot be."""
        if not self._may_be_truncated(page):
            return page.events
        events = list(page.events)
        halves = list(_halves(wanted))
        for half in halves:
            events += self._whole_second(half, second, self._page(half, {"since": second, "until": second}))
        if not halves:
            log.warning(
                "%s may hold more events of one second than it sends at once, so some may be missing; "
                "use a relay with a higher limit, or a file",
                self._relay.name,
            )
        return events

    def _may_be_truncated(self, page: RelayPage) -> bool:
        size = len(page.events)
        if "more" in page.hints or "finish" in page.hints or not size:
            return "more" in page.hints
        if size >= _PAGE_SIZE:
            return True
        if size >= self._longest_page and size > self._probed:
            # No longer page has come yet. Asking for one more event of any kind shows whether the relay allows it.
            self._probed = size
            with suppress(RefusalError):
                probe = self._relay.page({"kinds": kinds.ALL, "limit": size + 1}).events
                self._longest_page = max(self._longest_page, len(probe))
                self._seen.update(probe)
        return self._longest_page <= size < len(self._seen)


def _halves(wanted: Filter) -> Iterator[Filter]:
    key, values = max(wanted.items(), key=lambda item: len(item[1]))
    if middle := len(values) // 2:
        yield {**wanted, key: values[:middle]}
        yield {**wanted, key: values[middle:]}
