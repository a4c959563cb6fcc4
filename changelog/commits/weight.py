"""How much a message tells a reader, for the rules that choose between two."""

from enum import IntEnum

from changelog.commits.grammar import parse_message
from changelog.commits.lenient import mend
from changelog.messages.forge_wordings import split_reference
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


def weight_of(message: str) -> Weight:
    parsed = parse_message(mend(message))
    if not parsed:
        return Weight.UNTYPED
    if parsed.breaking_description is not None:
        return Weight.BREAKING
    return _BY_TYPE.get(parsed.type.lower(), Weight.UNUSUAL_TYPE)


def words_of(message: str) -> str:
    """The subject without its type, its pull request's number, its case and its full stop."""
    subject, _ = split_reference(mend(first_line(message).strip()))
    parsed = parse_message(subject)
    return (parsed.description if parsed else subject).casefold().rstrip(".")
