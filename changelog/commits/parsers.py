"""Commit parsers, which group and skip commits, and link parsers."""

import json
from collections.abc import Sequence
from copy import copy

from changelog.config.schema import CommitParser, GitSection, LinkParser
from changelog.model.context import MISSING, Commit, Link, Node, lookup
from changelog.model.journal import Journal
from changelog.support.errors import ChangelogError
from changelog.support.patterns import Pattern
from changelog.support.patterns.first_match import FirstMatch
from changelog.support.text import WHITESPACE

Hit = tuple[Pattern | None, str]
"""The pattern whose groups fill `$1`, and the text that it matched."""


def apply_commit_parsers(commit: Commit, options: GitSection, journal: Journal, shortcut: FirstMatch | None) -> bool:
    """Give the commit its group and scope, and return whether it is kept. `shortcut` has the `message` patterns."""
    watched = commit.id == journal.watched
    subject = commit.raw_message.strip(WHITESPACE)
    unparsed = commit
    matched = False
    parsers, first = options.commit_parsers, None
    if shortcut and (index := shortcut.index(subject)) is not None:
        parsers = parsers[index:]
        first = parsers[0] if index < shortcut.count else None
    for parser in parsers:
        if parser is not first and parser.message and not parser.message.search(subject):
            continue
        if not (hit := _match_conditions(parser, unparsed)):
            continue
        if parser.skip and commit.note:
            # Its author wants it listed, so it goes where the commits go that have no group of their own.
            commit.assigned_group = fallback_group(options)
            journal.note(commit.id, "parser", "a parser says skip, but the commit's footer asks for an entry")
            return True
        if parser.skip and not (options.protect_breaking_commits and commit.breaking):
            if watched:
                journal.dropped(commit.id, f"{_describe(parser, options)} matches and says skip")
            return False
        if watched:
            spared = "; it says skip, but git.protect_breaking_commits keeps the commit" if parser.skip else ""
            journal.note(commit.id, "parser", f"{_describe(parser, options)} matches{spared}")
        if parser.continue_ and not matched:
            unparsed = copy(commit)  # Later parsers see the fields as they were before this one.
        elif hit[0] and not matched:
            # A line of a split commit must not keep what a parser gave to the whole message.
            commit.assigned_group = commit.assigned_scope = commit.default_scope = None
        matched = True
        _assign(commit, parser, hit)
        if not parser.continue_:
            break
    if not matched and options.filter_commits:
        journal.dropped(commit.id, "no commit parser matches, and git.filter_commits is on")
        return False
    if not matched:
        journal.note(commit.id, "parser", "no commit parser matches")
    return True


def fallback_group(options: GitSection) -> str | None:
    """Return the group of the last parser, if that takes every commit."""
    last = options.commit_parsers[-1] if options.commit_parsers else None
    pattern = last and (last.message or last.body)
    return last.group if last and pattern and pattern.search("x") else None


def _match_conditions(parser: CommitParser, commit: Commit) -> Hit | None:
    """Return what the parser matched if all its conditions hold. The caller has checked `message`."""
    hit: Hit | None = (parser.message, commit.raw_message) if parser.message else None
    if parser.sha is not None:
        if parser.sha.lower() != commit.id:
            return None
        hit = hit or (None, "")
    if not (parser.body or parser.footer or parser.pattern):
        return hit
    conditions = []
    if parser.body:
        conditions.append((parser.body, [commit.body or ""]))
    if parser.footer:
        conditions.append((parser.footer, [item.token + item.separator + item.value for item in commit.footers]))
    if parser.field is not None and parser.pattern:
        conditions.append((parser.pattern, _field_texts(commit, parser.field)))
    for pattern, texts in conditions:
        text = next((text for text in texts if pattern.search(text.strip(WHITESPACE))), None)
        if text is None:
            return None
        hit = hit if hit and hit[0] else (pattern, text)
    return hit


def _field_texts(commit: Commit, field: str) -> list[str]:
    value = commit.body if field == "body" else lookup(commit, field.split("."))
    if isinstance(value, Node | dict):
        raise ChangelogError(f"git.commit_parsers: the field `{field}` is a table; name a key inside it")
    if value is MISSING or (value is None and field == "body"):
        return []
    items = value if isinstance(value, list) else [value]
    return [
        item if isinstance(item, str) else json.dumps(item)
        for item in items
        if not isinstance(item, Node | dict | list)
    ]


def _assign(commit: Commit, parser: CommitParser, hit: Hit) -> None:
    if parser.group is not None:
        commit.assigned_group = _with_groups_expanded(parser.group, *hit)
    if parser.scope is not None:
        commit.assigned_scope = _with_groups_expanded(parser.scope, *hit)
    if parser.default_scope is not None:
        commit.default_scope = parser.default_scope


def _with_groups_expanded(value: str, pattern: Pattern | None, text: str) -> str:
    if pattern and "$" in value:
        for found in pattern.find_all(text):
            value = pattern.replace_first(found[0], value)
    return value


def _describe(parser: CommitParser, options: GitSection) -> str:
    settings = [
        f"{name.rstrip('_')} = " + ("true" if value is True else f"'{getattr(value, 'source', value)}'")
        for name, value in parser._asdict().items()
        if value not in (None, False)
    ]
    return f"git.commit_parsers[{options.commit_parsers.index(parser)}] {{ {', '.join(settings)} }}"


def apply_link_parsers(commit: Commit, parsers: Sequence[LinkParser]) -> None:
    for pattern, href, text in parsers:
        for found in pattern.find_all(commit.raw_message):
            label = found[0] if text is None else pattern.replace_first(found[0], text)
            commit.links.append(Link(label, pattern.replace_first(found[0], href)))
