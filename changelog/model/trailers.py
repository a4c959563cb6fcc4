"""What a commit message says of its review: trailers, and the number of its change."""

import re

from changelog.support.text import first_line

_TRAILER = re.compile(r"^(-?[A-Za-z][\w+-]*):[ \t]*(.*)$", re.MULTILINE | re.ASCII)
_BLANK_LINE = re.compile(r"\n[ \t\r]*\n")
_NUMBER = "([0-9]{1,18})"
# A number that a quotation mark follows belongs to the commit that this one reverts.
_IN_SUBJECT = (
    rf"^Merge pull request #{_NUMBER}\b",
    rf"^Merged PR {_NUMBER}:",
    rf'\((?:#|!|pull request #){_NUMBER}\)(?!"|.*?\(#[0-9])',
)


def trailers(message: str) -> list[tuple[str, str]]:
    """Only the last paragraph counts, since the text above it could imitate a trailer."""
    return headers(_BLANK_LINE.split(message.rstrip().partition("\n")[2])[-1])


def headers(text: str) -> list[tuple[str, str]]:
    return [(key, value.strip()) for key, value in _TRAILER.findall(text)]


def last_value(pairs: list[tuple[str, str]], key: str) -> str | None:
    """A cherry-pick keeps the original's trailers above its own."""
    return next((value for name, value in reversed(pairs) if name.lower() == key), None)


def number_in_link(link: str | None) -> int | None:
    found = re.search(rf"/\+/{_NUMBER}\b", link or "") or re.search(rf"/{_NUMBER}/?$", link or "")
    return int(found[1]) if found else None


def change_number(message: str) -> int | None:
    """The pull request or change that a forge or Gerrit named when it made this commit."""
    subject = first_line(message)
    for pattern in _IN_SUBJECT:
        if found := re.search(pattern, subject):
            return int(found[1])
    if found := re.search(rf"(?m)^See merge request \S*!{_NUMBER}\b", message):
        return int(found[1])
    return number_in_link(last_value(trailers(message), "reviewed-on"))
