"""How much a message tells a reader, for the rules that choose between two."""

import re
from enum import IntEnum

from changelog.commits.grammar import parse_message
from changelog.commits.lenient import mend
from changelog.messages.forge_wordings import USUAL_TYPES, split_reference
from changelog.support.text import first_line


class Weight(IntEnum):
    UNTYPED = 0
    UNUSUAL_TYPE = 1
    CHORE = 2
    FIX = 3
    FEATURE = 4
    BREAKING = 5


_BY_TYPE = {
    "merge": Weight.UNTYPED,
    **dict.fromkeys(("feat", "feature"), Weight.FEATURE),
    **dict.fromkeys(("fix", "bugfix", "hotfix", "perf", "security"), Weight.FIX),
    **dict.fromkeys(
        ("refactor", "doc", "docs", "test", "tests", "build", "ci", "chore", "style", "deps"), Weight.CHORE
    ),
}


_TYPED = re.compile(
    rf"(?:{USUAL_TYPES}|(?i:bugfix|hotfix|deprecat\w+|release|workflow|type)):|[\w-]+(?:\([^()\n]+\)!?|!):"
)
_SECURITY = re.compile(
    r"(?im)\A.*\b(?:security\b(?!\.md| polic)|vulnerab)|\b(?:CVE|RUSTSEC|PYSEC)-[0-9]|\bGHSA-"
    r"|^Changelogs?:[ \t]*security|^Security: (?!no|n/a)"
)


def weight_of(message: str) -> Weight:
    parsed = parse_message(mend(message))
    if not parsed:
        return Weight.UNTYPED
    if parsed.breaking_description is not None:
        return Weight.BREAKING
    return _BY_TYPE.get(parsed.type.lower(), Weight.UNUSUAL_TYPE)


def has_type(message: str) -> bool:
    """Whether the author gave the message a type. The word in `net: fix a leak` only says where."""
    return bool(_TYPED.match(message) or (not message[:1].isalpha() and _TYPED.match(mend(message))))


def is_essential(message: str) -> bool:
    """Whether the message tells of a breaking change or a security fix, which no rule may hide."""
    return bool(_SECURITY.search(message)) or weight_of(message) == Weight.BREAKING


def words_of(message: str) -> str:
    """The subject without its type, its pull request's number, its case and its full stop."""
    subject, _ = split_reference(mend(first_line(message).strip()))
    parsed = parse_message(subject)
    return (parsed.description if parsed else subject).casefold().rstrip(".")
