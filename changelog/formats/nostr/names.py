"""The addresses of repositories, and the bech32 names that people see."""

import re
from contextlib import suppress
from typing import NamedTuple

import nostr_sdk  # type: ignore[import-untyped]

from changelog.formats.nostr import kinds
from changelog.support.errors import ChangelogError

_EVENT_NAME = re.compile(r"\b(?:(?:nevent|note)1[02-9ac-hj-np-z]{58,2000}|[0-9a-f]{64})\b")


class Address(NamedTuple):
    kind: int
    owner: str
    name: str

    def __str__(self) -> str:
        return f"{self.kind}:{self.owner}:{self.name}"


def read_address(text: str | None) -> Address:
    forms = "30617:PUBKEY:NAME, 30017:PUBKEY:NAME for the draft, or an naddr"
    if not text:
        raise ChangelogError(f"anyone can publish to Nostr, so say whom to trust: give --nostr-repo {forms}")
    text = text.strip().removeprefix("nostr:")
    address = None
    with suppress(nostr_sdk.NostrSdkError, UnicodeError):
        if found := re.fullmatch("([0-9]{5}):([^:]+):(.*)", text):
            address = Address(int(found[1]), nostr_sdk.PublicKey.parse(found[2]).to_hex(), found[3])
        else:
            # The relays that an naddr suggests are not used: only the user names a relay.
            target = nostr_sdk.Nip19Coordinate.from_bech32(text).coordinate()
            address = Address(target.kind().as_u16(), target.public_key().to_hex(), target.identifier())
    if not address or address.kind not in (kinds.REPOSITORY, kinds.DRAFT_REPOSITORY):
        # The value is not quoted, in case a secret key was pasted.
        raise ChangelogError(f"--nostr-repo (nostr.repo) is not the address of a repository; write {forms}")
    return address


def npub(key: str) -> str:
    return str(nostr_sdk.PublicKey.parse(key).to_bech32())


def nevent(event_id: str) -> str:
    return str(nostr_sdk.Nip19Event(nostr_sdk.EventId.parse(event_id)).to_bech32())


def mentioned_events(text: str) -> list[str]:
    ids = []
    for name in _EVENT_NAME.findall(text):
        with suppress(nostr_sdk.NostrSdkError):
            is_nevent = name.startswith("nevent")
            id_ = nostr_sdk.Nip19Event.from_bech32(name).event_id() if is_nevent else nostr_sdk.EventId.parse(name)
            ids.append(id_.to_hex())
    return ids
