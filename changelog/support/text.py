"""String rules that several stages share."""

import re
from collections.abc import Iterable

# Unicode's White_Space. Python's own str.strip() also removes U+001C to U+001F, which git-cliff keeps.
WHITESPACE = (
    " \n\t\r\v\f\x85\xa0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a"
    "\u2028\u2029\u202f\u205f\u3000"
)
CONTROL_CHARACTER = r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]"
"""A pattern for what can command a terminal or turn the writing direction. Tabs and line feeds are none."""


def split_lines(text: str) -> list[str]:
    """Split at LF and CRLF only; str.splitlines() also splits at form feeds and the like."""
    lines = text.replace("\r\n", "\n").split("\n")
    if not lines[-1]:
        lines.pop()
    return lines


def first_line(text: str) -> str:
    return text.partition("\n")[0].rstrip("\r")


def title_opening(message: str) -> str:
    """Return the title up to its first ` (`, which is far cheaper to find than its pull request's number."""
    return message.partition("\n")[0].partition(" (")[0]


def printable(text: str) -> str:
    """Spell out the characters with which text could command a terminal."""
    return re.sub(CONTROL_CHARACTER, lambda found: ascii(found[0])[1:-1], text.replace("\r\n", "\n"))


def nearest(word: str, known: Iterable[str]) -> str | None:
    from difflib import get_close_matches

    return next(iter(get_close_matches(word[:100], list(known), n=1)), None)


def is_one_slip(word: str, meant: str) -> bool:
    """Whether one letter was added, left out or mistyped, or two neighbours were swapped."""
    while word and word[:1] == meant[:1]:
        word, meant = word[1:], meant[1:]
    is_swap = word[:2] == meant[1::-1] and word[2:] == meant[2:]
    return word != meant and (is_swap or word[1:] in (meant, meant[1:]) or word == meant[1:])


def suggestion(word: str, known: Iterable[str]) -> str:
    """A clause that offers the nearest known word, or nothing when none is near."""
    meant = nearest(word, known)
    return f"; did you mean `{meant}`?" if meant else ""
