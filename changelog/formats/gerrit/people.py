"""The people of a review."""

import re
from functools import lru_cache
from typing import NamedTuple


class Person(NamedTuple):
    key: str
    """Gerrit's account number, or else the e-mail address."""
    name: str

    @property
    def has_account(self) -> bool:
        return self.key.isdecimal()

    @property
    def is_anonymous(self) -> bool:
        return self.name == account(self.key).name


class Score(NamedTuple):
    person: Person
    label: str
    value: int | None
    """None in a trailer, which names the label only."""


def account(number: str) -> Person:
    return Person(number, f"Gerrit User {number}")


@lru_cache(maxsize=4096)
def read_person(text: str) -> Person | None:
    """The first `Name <address>` in the text. Either part may be missing."""
    name, _, rest = text.partition("<")
    name, address = name.strip().strip('"'), rest.partition(">")[0].strip()
    if found := re.fullmatch("([0-9]+)@.*", address):
        return Person(found[1], name) if name else account(found[1])
    return Person((address or name).lower(), name or address) if name or address else None
