"""Who maintains a repository, starting from the one key that the user trusts."""

from typing import NamedTuple

from changelog.formats.nostr import kinds
from changelog.formats.nostr.events import KEY, Event, newest
from changelog.formats.nostr.names import Address
from changelog.formats.nostr.store import Store
from changelog.support.errors import ChangelogError


class Repository(NamedTuple):
    announcement: Event | None
    maintainers: frozenset[str]
    addresses: list[str]
    """What the repository's events cite. In NIP-34 each maintainer has an address for it."""


def find_repository(store: Store, address: Address) -> Repository:
    own = next(iter(_announcements(store, address, {address.owner})), None)
    maintainers = {address.owner}
    if address.kind == kinds.DRAFT_REPOSITORY:
        maintainers.update(filter(KEY.fullmatch, own.values("p") if own else ()))
        return Repository(own, frozenset(maintainers), [str(address)])
    # As in ngit, a maintainer may name others in their own announcement of the same name.
    announcements = [own] if own else []
    while announcements:
        named = {key for event in announcements for row in event.rows("maintainers") for key in row}
        added = set(filter(KEY.fullmatch, named)) - maintainers
        maintainers |= added
        announcements = _announcements(store, address, added)
    return Repository(own, frozenset(maintainers), [str(address._replace(owner=key)) for key in sorted(maintainers)])


def _announcements(store: Store, address: Address, signers: set[str]) -> list[Event]:
    events = store.find({"kinds": [address.kind], "authors": sorted(signers), "#d": [address.name]})
    versions = ([event for event in events if event.pubkey == key] for key in sorted(signers))
    return list(filter(None, map(newest, versions)))


def not_announced(store: Store, address: Address) -> ChangelogError:
    return ChangelogError(f"{store.name} has no authentic announcement of {address}; check --nostr-repo and the source")
