"""What a message says that it reverts."""

import re
from typing import NamedTuple

from changelog.messages.forge_wordings import (
    NUMBER,
    REVERT_OF_ID,
    REVERT_SUBJECT,
    REVERTED_COMMITS,
    REVERTED_PULL_REQUESTS,
    split_reference,
    unwrapped,
)
from changelog.messages.quoted_notes import without_quoted_notes
from changelog.support.text import first_line

_SAYS_REVERT = r"(?i)\W*(?:\w+(?:\([^()]*\))?!?: )?(?:revert|reapply)"
_DOES_MORE = r"(?m)\Afeat|\A[^:\n]*!:|^BREAKING[ -]CHANGE|^[*-] "
_IN_PART = r"(?i)\bpart(?:ial|ially|ly) revert|\breverts (?:\w+ ){0,2}\S+ (?:in part\b|part(?:ial)?ly)"
# The forms that people write: those of the Conventional Commits specification, and "Revert #12".
_REFS_FOOTER = r"(?m)^Refs: ((?:[0-9a-f]{7,64}\b[, ]*)+)$"
_TYPED_SUBJECT = r'(?i)(?:revert(?:\([^()]*\))?!?: "?|(?:\w+(?:\([^()]*\))?: )?revert ")(.+?)"?'
_QUOTED_NUMBER = rf"(?:Merged PR |Pull request #|Merge pull request #)({NUMBER})\b"
_NUMBER_IN_SUBJECT = rf"(?i)revert:? (?:PR |pull request )?[#!]({NUMBER})"


class PullReference(NamedTuple):
    repository: str
    """Its name without the owner, or empty if the message gives none."""
    number: int


class Claim(NamedTuple):
    """The ways in which one revert names what it undoes."""

    ids: list[str]
    pull_requests: list[PullReference]
    title: str | None


def revert_claim(message: str) -> Claim | None:
    """Return None for a commit that reverts nothing, reverts only a part, or does more than revert."""
    if "evert" not in message and "Reapply" not in message:
        return None
    message = unwrapped(without_quoted_notes(message))
    if not re.match(_SAYS_REVERT, message):
        return _claim_of_body(message)

    subject, _ = split_reference(first_line(message).rstrip())
    if named := re.fullmatch(REVERT_OF_ID, subject):
        quoted = re.match(r".*\n\s*revert (.*\S)", message)
        return Claim([named[1]], [], quoted[1] if quoted else None)
    ids = _reverted_ids(message)
    if not ids and message.startswith("revert") and (footer := re.search(_REFS_FOOTER, message)):
        ids = re.findall(r"\w+", footer[1])
    if not ids and "art" in message and re.search(_IN_PART, message):
        return None
    pull_requests = _reverted_pull_requests(message)
    if named := re.fullmatch(_NUMBER_IN_SUBJECT, subject):
        pull_requests.append(PullReference("", int(named[1])))
    title = _quoted_title(subject)
    if title and not pull_requests and (quoted := re.match(_QUOTED_NUMBER, title)):
        pull_requests.append(PullReference("", int(quoted[1])))
    return Claim(ids, pull_requests, title)


def _claim_of_body(message: str) -> Claim | None:
    """Read a revert that was given a subject of its own, unless it is a squash that holds one among its commits."""
    if re.search(_DOES_MORE, message):
        return None
    ids = _reverted_ids(message)
    # Here a sentence that goes on after the number may well go on to say what else was done.
    pull_requests = _reverted_pull_requests(message, followed_by=r"\.?[ \r]*$")
    return Claim(ids, pull_requests, None) if ids or pull_requests else None


def _reverted_ids(message: str) -> list[str]:
    if "\n" not in message:
        return []
    return [value for pattern in REVERTED_COMMITS for value in re.findall(pattern, message)]


def _reverted_pull_requests(message: str, followed_by: str = "") -> list[PullReference]:
    if "\n" not in message:
        return []
    found = (each for pattern in REVERTED_PULL_REQUESTS for each in re.findall(pattern + followed_by, message))
    return [PullReference(repository, int(number)) for repository, number in found]


def _quoted_title(subject: str) -> str | None:
    if found := re.fullmatch(REVERT_SUBJECT, subject):
        # Git calls the revert of `Revert "x"` `Reapply "x"`.
        return f'Revert "{found["title"]}"' if found["verb"] == "Reapply" else found["title"]
    found = re.fullmatch(_TYPED_SUBJECT, subject)
    return found[1] if found else None
