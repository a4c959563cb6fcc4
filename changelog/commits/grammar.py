"""The conventional-commit grammar, accepting just what git-cliff accepts."""

import re
from collections.abc import Iterator

from changelog.model.context import Footer
from changelog.support.text import WHITESPACE

BREAKING_TOKENS = ("BREAKING CHANGE", "BREAKING-CHANGE")

WORD = rf"[^():!{WHITESPACE}]++"
_HEADER = re.compile(
    rf"({WORD})(?:\(([^()\r\n]++)\))?(!)?:[{WHITESPACE}]*+([^\r\n]++)(?:\r?\n)?(?:\Z|(?<=\n)(?:\r?\n)++)"
)
_FOOTER_START = re.compile(rf"(?m)^(BREAKING CHANGE|(?!BREAKING CHANGE){WORD})(:| #)[{WHITESPACE}]*")
_BARE_ENDINGS = frozenset(":#" + WHITESPACE)


class Message:
    """A conventional message. Its body and footers are split only when asked for."""

    __slots__ = ("_parts", "_start", "_text", "breaking_description", "description", "scope", "type")

    def __init__(self, text: str, header: re.Match[str]) -> None:
        self.type: str
        self.scope: str | None
        self.description: str
        self.type, self.scope, bang, self.description = header.groups()
        self._text = text
        self._start = header.end()
        self._parts: tuple[str | None, list[Footer]] | None = None
        self.breaking_description: str | None = self.description if bang else None
        if "BREAKING" in text:
            explained = (footer.value for footer in self.footers if footer.breaking)
            self.breaking_description = next(explained, self.breaking_description)

    @property
    def body(self) -> str | None:
        return self._split()[0]

    @property
    def footers(self) -> list[Footer]:
        return self._split()[1]

    def _split(self) -> tuple[str | None, list[Footer]]:
        if self._parts is None:
            rest = self._text[self._start :]
            start = _first_footer(rest)
            self._parts = rest[:start].rstrip(WHITESPACE) if start else None, list(_footers(rest, start))
        return self._parts


def _first_footer(text: str) -> int:
    """Return the offset of the first paragraph that starts like a footer, or the text's length."""
    for found in _FOOTER_START.finditer(text):
        start = found.start()
        if not start or not text[text.rfind("\n", 0, start - 1) + 1 : start].strip(WHITESPACE):
            return start
    return len(text)


def _footers(text: str, start: int) -> Iterator[Footer]:
    found = _FOOTER_START.match(text, start)
    while found:
        following = _FOOTER_START.search(text, found.end() + 1)
        value = text[found.end() : following.start() if following else None].rstrip(WHITESPACE)
        yield Footer(found[1], found[2], value, found[1] in BREAKING_TOKENS)
        found = following


def parse_message(text: str) -> Message | None:
    header = _HEADER.match(text)
    if not header:
        return None
    message = Message(text, header)
    # Only the last footer can lack a value, and then the text ends in its separator.
    if text[-1] in _BARE_ENDINGS and message.footers and not message.footers[-1].value:
        return None
    return message


def is_header(line: str) -> bool:
    return _HEADER.match(line) is not None
