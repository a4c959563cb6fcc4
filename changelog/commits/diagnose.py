"""Saying where a message leaves the grammar, and what was evidently meant."""

import re
from typing import NamedTuple

from changelog.commits.grammar import WORD, parse_message
from changelog.commits.lenient import UNTYPED, mend
from changelog.messages.forge_wordings import USUAL_TYPES


class Fault(NamedTuple):
    problem: str
    offset: int
    correction: str | None = None


def diagnose(message: str) -> Fault | None:
    """Return the message's first fault, or None if it is conventional."""
    if parse_message(message):
        return None
    return Fault(*_locate(message), _correction(message))


def _locate(message: str) -> tuple[str, int]:
    if not message.strip():
        return "the message is empty; write `type: description`", 0
    header = re.match(rf"({WORD})?(\([^()\r\n]+\))?(!)?(:[ \t]*)?([^\r\n]*)", message)
    assert header
    if not header[1]:
        return "the message must begin with a type, such as `feat` or `fix`", 0
    if not header[4]:
        if header[5].startswith("(") and not header[2] and not header[3]:
            return "the scope must be a word in one pair of parentheses", header.start(5)
        if header[2] or header[3] or re.fullmatch(USUAL_TYPES, header[1]):
            return f"`:` must follow the {'`!`' if header[3] else 'scope' if header[2] else 'type'}", header.start(5)
        return "the message must begin with a type and a colon, as in `fix: description`", 0
    if not header[5]:
        return "a description must follow the colon", header.end()
    if not re.match(r"\r?\n\r?\n", message[header.end() :]):
        return "an empty line must follow the subject", message.find("\n", header.end()) + 1
    return "the last footer has no value", len(message.rstrip())


def _correction(message: str) -> str | None:
    loose = re.match(
        r"\s*([\w-]+) *(!?) *(?:[(\[{]+ *([^()\[\]{}:\n]*?) *(?:[)\]}]+|(?=:)))? *(!?) *([:：;]|- )? *(?=\S)",
        message[:300],
    )
    candidates = [mend(message)]
    if loose and (re.fullmatch(USUAL_TYPES, loose[1]) or (loose[3] and loose[5]) or loose[5] in (":", "：")):
        scope = f"({loose[3]})" if loose[3] else ""
        candidates.append(mend(f"{loose[1].lower()}{scope}{loose[2] or loose[4]}: {message[loose.end() :]}"))
    for text in candidates:
        parsed = parse_message(text)
        if parsed and parsed.type != UNTYPED and not re.match(r":$|\(.*\):", parsed.description):
            return text
    return None
