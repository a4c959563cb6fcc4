"""What a message says that it reverts."""

import re
from typing import NamedTuple

from changelog.model.forge_messages import (
    NUMBER,
    REVERT_SUBJECT,
    REVERTED_COMMITS,
    REVERTED_PULL_REQUESTS,
    split_reference,
    unwrapped,
)
from changelog.model.quoted_notes import without_quoted_notes
from changelog.support.text import first_line

_SAYS_REVERT = r"(?i)\W*(?:\w+(?:\([^()]*\))?!?: )?(?:revert|reapply)"
_DOES_MORE = r"(?m)\Afeat|\A[^:\n]*!:|^BREAKING[ -]CHANGE|^[*-] "
_IN_PART = r"(?i)\bpart(?:ial|ially|ly) revert|\breverts commit \w+ (?:in part|part(?:ial)?ly)"
# The forms that people write: those of the Conventional Commits specification, and "Revert #12".
_REFS_FOOTER = r"(?m)^Refs: ((?:[0-9a-f]{7,64}\b[, ]*)+)$"
_TYPED_SUBJECT = r'(?i)(?:revert(?:\([^()]*\))?!?: "?|(?:\w+(?:\([^()]*\))?: )?revert ")(.+?)"?'
_NUMBER_IN_SUBJECT = rf"(?i)revert:? (?:PR |pull request )?[#!]({NUMBER})"


class Claim(NamedTuple):
    """The ways in which one revert names what it undoes."""

    ids: list[str]
    numbers: list[int]
    title: str | None


def revert_claim(message: str) -> Claim | None:
    """Return None for a commit that reverts nothing, reverts only a part, or does more than revert."""
    if "evert" not in message and "Reapply" not in message:
        return None
    message = unwrapped(without_quoted_notes(message))
    if not re.match(_SAYS_REVERT, message):
        # Such as a squash that holds a revert among its commits.
        ids = [] if re.search(_DOES_MORE, message) else _found(REVERTED_COMMITS, message)
        return Claim(ids, [], None) if ids else None

    subject, _ = split_reference(first_line(message).rstrip())
    ids = _found(REVERTED_COMMITS, message)
    if not ids and message.startswith("revert") and (footer := re.search(_REFS_FOOTER, message)):
        ids = re.findall(r"\w+", footer[1])
    if not ids and "art" in message and re.search(_IN_PART, message):
        return None
    numbers = _found(REVERTED_PULL_REQUESTS, message)
    if named := re.fullmatch(_NUMBER_IN_SUBJECT, subject):
        numbers.append(named[1])
    return Claim(ids, [int(number) for number in numbers], _quoted_title(subject))


def _found(patterns: tuple[str, ...], message: str) -> list[str]:
    if "\n" not in message:
        return []
    return [value for pattern in patterns for value in re.findall(pattern, message)]


def _quoted_title(subject: str) -> str | None:
    if found := re.fullmatch(REVERT_SUBJECT, subject):
        # Git calls the revert of `Revert "x"` `Reapply "x"`.
        return f'Revert "{found["title"]}"' if found["verb"] == "Reapply" else found["title"]
    found = re.fullmatch(_TYPED_SUBJECT, subject)
    return found[1] if found else None
