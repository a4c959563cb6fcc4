"""Asking one relay for stored events, within limits on time and size."""

import json
import logging
import time
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from ipaddress import ip_address
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from websockets.exceptions import InvalidStatus, InvalidURI, WebSocketException
from websockets.sync.client import ClientConnection, connect

from changelog.formats.nostr.events import Event, read_event
from changelog.support.errors import ChangelogError
from changelog.support.limits import MIB, RELAY_BYTES, RELAY_MESSAGE_BYTES, RELAY_SECONDS

log = logging.getLogger(__name__)

_CURE = "check the relay's URL, or save its events to a file and name that"


class RefusalError(ChangelogError):
    pass


class RelayPage(NamedTuple):
    events: list[Event]
    hints: list[object]
    """NIP-67's "finish" or "more", from a relay that tells."""


class _Connection(ClientConnection):
    def handshake(self, *arguments: Any, **options: Any) -> None:
        """Fail on a redirect, which the library would follow to a relay that the user never named."""
        try:
            super().handshake(*arguments, **options)
        except InvalidStatus as error:
            raise ConnectionError(f"it answered HTTP {error.response.status_code}") from None


def is_on_this_machine(url: str) -> bool:
    try:
        host = urlsplit(url).hostname or ""
        return host == "localhost" or ip_address(host).is_loopback
    except ValueError:
        return False


@contextmanager
def connected(url: str, timeout: float) -> Iterator["Relay"]:
    scheme, _, rest = url.partition("://")
    # A path or a query may hold a token.
    name = f"{scheme}://{rest.rpartition('@')[2].partition('/')[0].partition('?')[0]}"
    with ExitStack() as stack:
        try:
            connecting = connect(
                url,
                open_timeout=min(timeout, RELAY_SECONDS),
                close_timeout=1,
                max_size=RELAY_MESSAGE_BYTES,
                proxy=None if is_on_this_machine(url) else True,
                create_connection=_Connection,
            )
            connection = stack.enter_context(connecting)
        # The library's own messages may quote a URL, password and all.
        except (InvalidURI, ValueError):
            raise ChangelogError(f"the URL of {name} is malformed; write it as wss://HOST[:PORT][/PATH]") from None
        except (OSError, WebSocketException, ImportError) as error:
            reason = str(error) if isinstance(error, OSError) else type(error).__name__
            raise ChangelogError(f"cannot connect to {name}: {reason}; {_CURE}") from None
        yield Relay(connection, name, timeout)


class Relay:
    def __init__(self, connection: ClientConnection, name: str, timeout: float) -> None:
        self.name = name
        self.malformed: set[str] = set()
        self._connection, self._timeout = connection, timeout
        self._deadline = time.monotonic() + RELAY_SECONDS
        self._allowance = RELAY_BYTES
        self._requests = 0

    def page(self, request: Mapping[str, object]) -> RelayPage:
        self._requests += 1
        try:
            return self._exchange(f"changelog-{self._requests}", request)
        except TimeoutError:
            if time.monotonic() >= self._deadline:
                raise ChangelogError(f"{self.name} took more than the limit of {RELAY_SECONDS} s; {_CURE}") from None
            raise ChangelogError(
                f"{self.name} did not answer within {self._timeout:g} s; try again, or raise nostr.timeout"
            ) from None
        except (OSError, WebSocketException) as error:
            raise ChangelogError(f"the connection to {self.name} broke: {error!s:.200}; {_CURE}") from None

    def _exchange(self, subscription: str, request: Mapping[str, object]) -> RelayPage:
        deadline = min(time.monotonic() + self._timeout, self._deadline)
        self._connection.send(json.dumps(["REQ", subscription, request]))
        events = []
        while True:
            match self._receive(deadline):
                case ["EVENT", id_, data, *_] if id_ == subscription:
                    if event := read_event(data):
                        events.append(event)
                    else:
                        self.malformed.add(repr(data))
                case ["EOSE", id_, *more] if id_ == subscription:
                    self._connection.send(json.dumps(["CLOSE", subscription]))
                    return RelayPage(events, more[0] if more and isinstance(more[0], list) else [])
                case ["CLOSED", id_, *reason] if id_ == subscription:
                    why = f"{reason[0]!s:.200}" if reason else "no reason given"
                    raise RefusalError(f"{self.name} refused a request ({why}); try again, or use another relay")
                case ["NOTICE", str(text), *_]:
                    log.info("%s says: %.200s", self.name, text)

    def _receive(self, deadline: float) -> object:
        if (remaining := deadline - time.monotonic()) <= 0:
            raise TimeoutError
        message = self._connection.recv(remaining)
        self._allowance -= len(message)
        if self._allowance < 0:
            raise ChangelogError(f"{self.name} sent more than the limit of {RELAY_BYTES // MIB} MiB; {_CURE}")
        try:
            return json.loads(message)
        except (ValueError, RecursionError):
            raise ChangelogError(f"{self.name} sent a message that is not JSON; {_CURE}") from None
