"""git-cliff's own filters and ours. Both template engines have them."""

import re
from typing import Any

from changelog.model.context import MISSING, Commit, member
from changelog.render.commit_filters import breaking_notes, closed_issues
from changelog.render.dates import date
from changelog.render.layouts import LAYOUT_FILTERS
from changelog.render.markdown import escape_markdown, link_references
from changelog.render.restructured_text import escape_rst
from changelog.render.values import TemplateFault, by_name, encoded, items, text, unescaped
from changelog.support.patterns import compile_pattern

_SEMVER = r"((?:0|[1-9]\d*)\.(?:0|[1-9]\d*)\.(?:0|[1-9]\d*))(?:-[0-9A-Za-z.-]+)?(?:\+[0-9A-Za-z.-]+)?"
_SCOPES = ("major", "minor", "patch")


def upper_first(value: object, **_: object) -> str:
    source = text(value)
    return source[:1].upper() + source[1:]


def replace_regex(value: object, from_: object = MISSING, to: object = MISSING, **named: object) -> str:
    pattern = compile_pattern(text(named.get("from", from_), "from"))
    return pattern.replace_all(text(value), text(to, "to"))


def find_regex(value: object, pat: object = MISSING, **_: object) -> list[str]:
    return [found[0] for found in compile_pattern(unescaped(pat, "pat")).find_all(text(value))]


def split_regex(value: object, pat: object = MISSING, **_: object) -> list[str]:
    return compile_pattern(unescaped(pat, "pat")).split(text(value))


def commit_groups(
    value: object, groups: object = MISSING, breaking: object = None, **_: object
) -> list[dict[str, object]]:
    """Group commits in the order of `groups`. `breaking` names a group that takes every breaking change."""
    apart = None if breaking is None else text(breaking, "breaking")
    found: dict[str, list[Any]] = {} if apart is None else {apart: []}
    for commit in items(value):
        is_breaking = commit.breaking if type(commit) is Commit else member(commit, "breaking")
        name = apart if apart is not None and is_breaking else member(commit, "group")
        if name is not None and name is not MISSING:
            found.setdefault(name if isinstance(name, str) else encoded(name), []).append(commit)
    order = [] if groups is MISSING else items(groups, "groups")
    listed = [name for name in order if (name if type(name) is str else text(name, "groups")) in found]
    return [{"group": name, "commits": found[name]} for name in dict.fromkeys([*listed, *found]) if found[name]]


def by_scope(value: object, **_: object) -> list[Any]:
    """Commits without a scope first, then scope by scope, and otherwise in their order."""
    return sorted(items(value), key=_scope_in_lower_case)


def _scope_in_lower_case(commit: object) -> str:
    scope = commit.scope if type(commit) is Commit else member(commit, "scope")
    return str(scope).lower() if scope else ""


def subject(value: object, **_: object) -> str:
    return text(value).partition("\n")[0].strip()


def group_by_scope(value: object, scope: object = "minor", prefix: object = "", **_: object) -> dict[str, list[Any]]:
    groups: dict[str, list[Any]] = {}
    for release in items(value):
        if scope not in _SCOPES:
            raise TemplateFault("`scope` must be major, minor or patch")
        if (version := member(release, "version")) is not MISSING:
            key = "" if version is None else version if isinstance(version, str) else encoded(version)
            if found := re.fullmatch(re.escape(text(prefix, "prefix")) + _SEMVER, key):
                key = f"{prefix}" + ".".join(found[1].split(".")[: _SCOPES.index(scope) + 1])
            groups.setdefault(key, []).append(release)
    return dict(sorted(groups.items()))


HELPER_FILTERS = {
    **by_name(breaking_notes, closed_issues, by_scope, commit_groups, group_by_scope),
    **by_name(escape_markdown, escape_rst, link_references, date, subject, upper_first),
    **by_name(find_regex, replace_regex, split_regex),
    **LAYOUT_FILTERS,
}
