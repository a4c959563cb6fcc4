"""The words, commit ids and pull request numbers of a text, whatever its markup and wrapping."""

import re
from html import unescape

Words = tuple[str, ...]

_COMMIT_ID = re.compile(r"(?<![0-9A-Za-z])[0-9a-f]{7,64}(?![0-9A-Za-z])")
_NUMBER = re.compile(
    r"(?i)(?:(?<![\w/&])[#!]|\b(?:PR|GH|MR)[ #-]?|/(?:pulls?|issues|merge_requests|pull-?requests?)/|:(?:pr|pull):`)"
    r"([0-9]{1,18})\b"
)
_NO_WORDS = re.compile(
    r"\]\([^()\s]*\)|[a-z]+://[^\s<>]*|(?<![\w/])[#!][0-9]+\b|\b(?=[a-f]*[0-9])[0-9a-f]{7,64}\b|<!--|-->"
)
# Scripts that are written without spaces may be wrapped anywhere.
_WORD = re.compile(r"[\u2e80-\u9fff]|[^\W_\u2e80-\u9fff]+(?:\.[0-9]+)*")
_FILLERS = frozenset(["a", "an", "the", "is", "are", "be", "now", "of", "for", "in", "on", "to"])
_ENDING = re.compile(r"(?<=[a-z]{3})(?:ing|ed|es|e|s)$")


def words_in(text: str) -> Words:
    plain = unescape(text.replace("\\ ", "").replace("\\", ""))
    return tuple(_WORD.findall(_NO_WORDS.sub(" ", plain).casefold()))


def stems_of(words: Words) -> set[str]:
    return {_ENDING.sub("", word) for word in words if word not in _FILLERS}


def commit_ids_in(text: str) -> list[str]:
    return _COMMIT_ID.findall(text)


def numbers_in(text: str) -> set[int]:
    return {int(number) for number in _NUMBER.findall(text.replace("\\", ""))}
