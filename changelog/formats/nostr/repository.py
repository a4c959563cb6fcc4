"""Who maintains a repository, starting from the one key that the user trusts."""

from typing import NamedTuple

from changelog.formats.nostr import kinds
from changelog.formats.nostr.events import KEY, Event, newest
from changelog.formats.nostr.names import Address
from changelog.formats.nostr.store import Store
from changelog.support.errors import ChangelogError

_MAINTAINER_ROLES = ("M", "m")
_MODERATOR_ROLES = ("o",)
_ROLES = _MAINTAINER_ROLES + _MODERATOR_ROLES


class Repository(NamedTuple):
    announcement: Event | None
    maintainers: frozenset[str]
    """With the moderators, who have the same say over pull requests and issues."""
    addresses: list[str]
    """What the repository's events cite. In NIP-34 each maintainer has an address for it."""


def find_repository(store: Store, address: Address) -> Repository:
    own = next(iter(_announcements(store, address, {address.owner})), None)
    if address.kind == kinds.DRAFT_REPOSITORY:
        named = filter(KEY.fullmatch, own.values("p") if own else ())
        return Repository(own, frozenset({address.owner, *named}), [str(address)])
    # As in ngit, a maintainer may name others in their own announcement of the same name. A moderator may not.
    maintainers, moderators, left = {address.owner}, set[str](), set[str]()
    announcements = [own] if own else []
    while announcements:
        left |= {event.pubkey for event in announcements if _has_left(event, _ROLES)}
        # The address's own key is trusted to name its successors.
        naming = [event for event in announcements if event is own or not _has_left(event, _MAINTAINER_ROLES)]
        moderators |= {key for event in naming for key in _holders(event, _MODERATOR_ROLES)}
        added = {key for event in naming for key in _maintainers_in(event)} - maintainers
        maintainers |= added
        announcements = _announcements(store, address, added)
    left |= {event.pubkey for event in _announcements(store, address, moderators) if _has_left(event, _ROLES)}
    members = maintainers | moderators
    return Repository(own, frozenset(members - left), [str(address._replace(owner=key)) for key in sorted(members)])


def _maintainers_in(announcement: Event) -> set[str]:
    """Return the maintainers that the role tags name, or else the older `maintainers` tag."""
    if any(announcement.rows(role) for role in _ROLES):
        return _holders(announcement, _MAINTAINER_ROLES)
    return {key for row in announcement.rows("maintainers") for key in row if KEY.fullmatch(key)}


def _holders(announcement: Event, roles: tuple[str, ...]) -> set[str]:
    """List who holds one of these roles now. After the key, a tag has the times of each start and end."""
    rows = (row for role in roles for row in announcement.rows(role))
    return {key for key, *times in rows if KEY.fullmatch(key) and (not times or len(times) % 2 == 1)}


def _has_left(announcement: Event, roles: tuple[str, ...]) -> bool:
    """Tell whether the signer states roles of their own, of which none of these still holds."""
    signer = announcement.pubkey
    return any(signer in announcement.values(role) for role in _ROLES) and signer not in _holders(announcement, roles)


def _announcements(store: Store, address: Address, signers: set[str]) -> list[Event]:
    events = store.find({"kinds": [address.kind], "authors": sorted(signers), "#d": [address.name]})
    versions = ([event for event in events if event.pubkey == key] for key in sorted(signers))
    return list(filter(None, map(newest, versions)))


def not_announced(store: Store, address: Address) -> ChangelogError:
    return ChangelogError(f"{store.name} has no authentic announcement of {address}; check --nostr-repo and the source")
