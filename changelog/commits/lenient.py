"""Mending messages that nearly follow the grammar."""

import re

from changelog.commits.grammar import parse_message

UNTYPED = "other"

_EMOJI = r"[\u200d\u203c-\u2bff\u3030\ufe0f\U0001f000-\U0001faff]|[#*0-9]\ufe0f?\u20e3"
_DECORATION = rf"\A(?:(?::[a-z0-9_+-]+:|{_EMOJI}|[\ufeff\u200b])\s*+)++"
_BANG_BEFORE_SCOPE = r"\A([\w-]+)!(\([^()\n]+\))!?:"
_BANG_IN_SCOPE = r"\A([\w-]+\([^()\n!]+)!\):"
_BANG_AFTER_COLON = r"\A([\w-]+(?:\([^()\n]+\))?)(?::!(?=\s)| !:)"
_BANG_FIRST = r"\A!([\w-]+(?:\([^()\n]+\))?):"
_BREAKING_FOOTER = r"(?:(?<=\n)BREAKING[ -]CHANGES?|(?:(?<=\n\n)|(?<=\n\r\n))(?i:BREAKING[ -]CHANGES?)):(?=\s*+\S)"
_LABEL = r"(?:\S+|BREAKING CHANGE)(?::| #)"
_LOOKS_TYPED = re.compile(r"[\w-]+(?:\([^()\n]+\))?!?: ")


def mend(message: str) -> str:
    """Return the conventional message that was evidently meant, or the message as it is."""
    if "\n" not in message and "!" not in message and message[:1].isalpha():
        return message
    text = message
    if not text[:1].isalpha():
        text = re.sub(_DECORATION, "", text)
    subject, newline, rest = text.partition("\n")
    if "!" in subject:
        subject = re.sub(_BANG_BEFORE_SCOPE, r"\1\2!:", subject)
        subject = re.sub(_BANG_IN_SCOPE, r"\1)!:", subject)
        subject = re.sub(f"{_BANG_AFTER_COLON}|{_BANG_FIRST}", r"\1\2!:", subject)
    breaking = 0
    if rest:
        rest = newline + rest
        if "breaking" in rest.lower():
            rest, breaking = re.subn(_BREAKING_FOOTER, "BREAKING CHANGE:", rest)
            rest = re.sub(r"(?<=\S)\r?\n(?=BREAKING CHANGE:)", "\n\n", rest)
        if not rest.startswith(("\n\n", "\n\r\n")):
            rest = "\n\n" + re.sub(r"\A\s*\n", "", rest)
    text = subject + rest
    if rest.endswith((":", "#")):
        text = _without_empty_labels(text)
    if breaking and not _LOOKS_TYPED.match(subject):
        text = f"{UNTYPED}: {text}"
    return text if text != message and _LOOKS_TYPED.match(text) and parse_message(text) else message


def _without_empty_labels(text: str) -> str:
    """Cut off the last labels that a template leaves unfilled, such as "Screenshots:" or "Fixes #"."""
    while not parse_message(text):
        above, newline, last = text.rpartition("\n")
        if not newline or not re.fullmatch(_LABEL, last):
            break
        text = above.rstrip()
    return text
