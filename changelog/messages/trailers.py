"""What a commit message says of its review: trailers, and the number of its change."""

import re

from changelog.messages.forge_wordings import NUMBER, pull_reference

_TRAILER = re.compile(r"^(-?[A-Za-z][\w+-]*):[ \t]*(.*)$", re.MULTILINE | re.ASCII)
_BLANK_LINE = re.compile(r"\n[ \t\r]*\n")


def trailers(message: str) -> list[tuple[str, str]]:
    """Return the trailers of the last paragraph. The text above it could only imitate a trailer."""
    return headers(_BLANK_LINE.split(message.rstrip().partition("\n")[2])[-1])


def headers(text: str) -> list[tuple[str, str]]:
    return [(key, value.strip()) for key, value in _TRAILER.findall(text)]


def last_value(pairs: list[tuple[str, str]], key: str) -> str | None:
    """Return the key's last value, since a cherry-pick keeps the original's trailers above its own."""
    return next((value for name, value in reversed(pairs) if name.lower() == key), None)


def number_in_link(link: str | None) -> int | None:
    found = re.search(rf"/\+/({NUMBER})\b", link or "") or re.search(rf"/({NUMBER})/?$", link or "")
    return int(found[1]) if found else None


def change_number(message: str) -> int | None:
    """The pull request or change that a forge or Gerrit named when it made this commit."""
    if reference := pull_reference(message):
        return int(re.sub(r"\D", "", reference))
    return number_in_link(last_value(trailers(message), "reviewed-on"))
