"""What the layouts of all the other tools need."""

import re

from changelog.model.context import Commit
from changelog.render.values import items, text, wrong

_VERSION = re.compile(r"\d+(?:\.\d+)+.*")


def version_number(value: object, **_: object) -> str:
    """Return a tag without what stands before its version: `1.2.0` for `api-v1.2.0`."""
    found = _VERSION.search(text(value))
    return found[0] if found else text(value)


def group_titles(groups: object) -> list[str]:
    return [text(group, "groups") for group in items(groups, "groups")]


def shown_commits(value: object, titles: list[str]) -> list[Commit]:
    """Return the commits that are in a listed group or are breaking. The others only count for the version."""
    shown = []
    for commit in items(value):
        if not isinstance(commit, Commit):
            raise wrong(commit, "a commit", "")
        if commit.group in titles or commit.breaking:
            shown.append(commit)
    return shown
