"""Knowing the commits that `changelog release` made."""

import re

_ONE_VERSION = r"(?:\S*[0-9]\.[0-9]\S*|(?:\S*[-/@_])?[vV]?[0-9][^\s.]*)"
_PLACEHOLDERS = {
    "tag": rf"{_ONE_VERSION}(?:, {_ONE_VERSION})*",
    "version": r"[0-9]\S*(?:, [0-9]\S*)*",
    "previous_tag": rf"(?:{_ONE_VERSION}(?:, {_ONE_VERSION})*)?",
    "previous_version": r"(?:[0-9]\S*(?:, [0-9]\S*)*)?",
}


def release_subject(template: str) -> re.Pattern[str]:
    """Return a pattern for the subjects that `release.commit_message` gives, also as the title of a pull request."""
    parts = re.split(r"\{\s*(\w+)\s*\}", template.strip().partition("\n")[0].rstrip())
    pattern = "".join(
        _PLACEHOLDERS.get(part, ".*") if index % 2 else re.escape(part) for index, part in enumerate(parts)
    )
    # A template that is all free text, such as "{notes}", would match any commit.
    return re.compile(
        rf"{pattern}(?: \([^()\n]*[0-9]\))?[ \r]*(?:\n|\Z)" if pattern.replace(".*", "").strip() else "(?!)"
    )
