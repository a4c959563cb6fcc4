"""Filters that read more out of a commit than its fields give."""

import re

from changelog.model.context import Commit
from changelog.render.values import wrong
from changelog.support.text import first_line

_TRAILER = (
    r"(?im)^(?:[a-z-]+-(?:by|id|on): .*|(?:refs?|closes?|fix(?:es)?|resolves?):? +(?:[#!]|[A-Z]+-)\d+[-#!\w, ]*|-{5,}"
    r"|\(cherry picked from .*)\r?$\n?"
)
_CLOSING = re.compile(r"(?i)\n(?:close[sd]?|fix(?:e[sd])?|resolve[sd]?):? +(#\d+\b(?:[, ]+#\d+\b)*)")


def breaking_notes(value: object, **_: object) -> list[str]:
    """Every BREAKING CHANGE text of a commit, or the body of one that is marked only with `!`."""
    if not isinstance(value, Commit):
        raise wrong(value, "a commit", "")
    # The grammar ends a footer at any line such as "Before:" or "https://...", which here is still the explanation.
    is_open = not any(footer.breaking for footer in value.footers)
    start = re.search(r"\n\s*\n" if is_open else r"(?m)^(?=BREAKING[ -]CHANGE(?::| #))", value.raw_message)
    if not value.breaking or not start:
        return []
    passages = re.split(r"(?m)^BREAKING[ -]CHANGE(?::| #)", value.raw_message[start.end() :])
    return [note for passage in passages if (note := re.sub(_TRAILER, "", passage).strip())]


def closed_issues(value: object, **_: object) -> list[str]:
    """The issues in lines such as `Fixes #12`, unless the subject names them already."""
    if not isinstance(value, Commit):
        raise wrong(value, "a commit", "")
    if not (lines := _CLOSING.findall(value.raw_message)):
        return []
    named = re.findall(r"#\d+", first_line(value.raw_message))
    return [issue for issue in dict.fromkeys(re.findall(r"#\d+", " ".join(lines))) if issue not in named]


COMMIT_FILTERS = (breaking_notes, closed_issues)
