"""The words and the commit ids of a text, whatever its markup and wrapping."""

import re
from html import unescape

Words = tuple[str, ...]

_COMMIT_ID = re.compile(r"(?<![0-9A-Za-z])[0-9a-f]{7,64}(?![0-9A-Za-z])")
_NO_WORDS = re.compile(
    r"\]\([^()\s]*\)|[a-z]{1,20}://[^\s<>]*|(?<![\w/])[#!][0-9]+\b|\b(?=[a-f]*[0-9])[0-9a-f]{7,64}\b|<!--|-->"
)
# Scripts that are written without spaces may be wrapped anywhere.
_WORD = re.compile(r"[\u2e80-\u9fff]|[^\W_\u2e80-\u9fff]+(?:\.[0-9]+)*")
_CLAUSE_END = re.compile(r"[(\[,;:|!?–—。，（]|\.(?=[\s*_]|$)|\s-+\s|\n\s*\n")


def _plain(text: str) -> str:
    return _NO_WORDS.sub(" ", unescape(text.replace("\\ ", "").replace("\\", ""))).casefold()


def words_in(text: str) -> Words:
    return tuple(_WORD.findall(_plain(text)))


def clause_ends(text: str) -> list[int]:
    """Return, for each clause of the text, how many words there are up to its end."""
    ends = [0]
    for clause in _CLAUSE_END.split(_plain(text)):
        ends.append(ends[-1] + len(_WORD.findall(clause)))
    return ends[1:]


def commit_ids_in(text: str) -> list[str]:
    return _COMMIT_ID.findall(text)
