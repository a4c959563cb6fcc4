"""What the layouts of all the other tools need."""

import re
from collections.abc import Callable

from changelog.model.context import Commit
from changelog.render.layouts.raw_html import escape_html
from changelog.render.restructured_text import escape_rst
from changelog.render.values import TemplateFault, as_commit, items, text

Escape = Callable[[str], str]

_VERSION = re.compile(r"\d+(?:\.\d+)+.*")


def version_number(value: object, **_: object) -> str:
    """Return a tag without what stands before its version: `1.2.0` for `api-v1.2.0`."""
    found = _VERSION.search(text(value))
    return found[0] if found else text(value)


def escape_for(markup: object) -> Escape:
    """Return the function that keeps commit text from being more than text in this markup."""
    if markup not in ("markdown", "rst"):
        raise TemplateFault("`markup` must be markdown or rst")
    return escape_rst if markup == "rst" else escape_html


def scope_of(commit: Commit, escape: Escape) -> str:
    """Return the escaped scope. Beside a `<` it loses its backticks, which could pair with one in the text after it."""
    scope = commit.scope or ""
    return escape(scope.replace("`", "") if "<" in commit.raw_message else scope)


def group_titles(groups: object) -> list[str]:
    return [text(group, "groups") for group in items(groups, "groups")]


def shown_commits(value: object, titles: list[str]) -> list[Commit]:
    """Return the commits that are in a listed group or are breaking. The others only count for the version."""
    return [commit for commit in map(as_commit, items(value)) if commit.group in titles or commit.breaking]
