"""Folding events into the state of each change."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from changelog.formats.cdevents.events import CdEvent
from changelog.formats.common.links import safe_link
from changelog.model.context import lookup
from changelog.model.history import COMMIT_ID
from changelog.support.json_fields import well_formed
from changelog.support.text import first_line

_COMMIT_ID = re.compile(COMMIT_ID, re.IGNORECASE)
_HASH_OR_UUID = re.compile("(?i)(?:[0-9a-f]{32}|-[0-9a-f]{4}-[0-9a-f]{12})$")
_NUMBER = re.compile("(?<![0-9])([0-9]{1,18})(?:/|/head|/merge)?$")


@dataclass
class ReportedChange:
    id: str
    source: str
    repository: str | None
    status: str = "open"
    title: str | None = None
    author: str | None = None
    reviewers: list[str] = field(default_factory=list)
    url: str | None = None
    repository_address: str | None = None
    branch: str | None = None
    """Some producers name a change after its branch."""
    commits: list[str] = field(default_factory=list)
    """Whole ids, or their first characters."""

    @property
    def number(self) -> int | None:
        found = None if self.branch or _HASH_OR_UUID.search(self.id) else _NUMBER.search(self.id)
        return int(found[1]) if found else None


def fold_events(events: Sequence[CdEvent], commit_path: str | None) -> list[ReportedChange]:
    """Return the state of each change. `events` come oldest first; `commit_path` is a path into their `customData`."""
    paths = [commit_path.removeprefix("customData.")] if commit_path else []
    changes: dict[tuple[str, str | None, str], ReportedChange] = {}
    addresses: dict[str | None, str | None] = {}
    branches = {(event.repository, event.subject_id) for event in events if event.subject == "branch"}
    for event in events:
        if event.subject == "repository":
            address = event.address or addresses.get(event.repository)
            addresses[event.repository] = None if event.predicate == "deleted" else address
        elif event.subject == "change":
            key = (event.subject_source, event.repository, event.subject_id)
            change = changes.setdefault(key, ReportedChange(event.subject_id, event.subject_source, event.repository))
            _apply(change, event, [*paths, "commits", "commit"])
    for change in changes.values():
        change.repository_address = addresses.get(change.repository, change.repository_address)
        if _COMMIT_ID.fullmatch(change.id):
            change.commits = change.commits or [change.id.lower()]
        elif change.id.startswith("refs/heads/") or (change.repository, change.id) in branches:
            change.branch = change.id.removeprefix("refs/heads/")
    return list(changes.values())


def _apply(change: ReportedChange, event: CdEvent, commit_paths: Sequence[str]) -> None:
    change.title = first_line((event.description or _text(event, "title") or "").strip()) or change.title
    change.url = safe_link(_text(event, "url")) or change.url
    change.repository_address = event.address or change.repository_address
    actor = _text(event, "github.sender.login")
    if event.predicate == "created":
        change.author = change.author or actor
    elif event.predicate == "reviewed":
        reviewer = _text(event, "github.review.author", "github.review.author.login") or actor
        change.reviewers += [reviewer] if reviewer and reviewer not in change.reviewers else []
    # A merge is final, and knows the commit best: a rebase or a squash makes a new one.
    if change.status != "merged" or event.predicate == "merged":
        change.commits = next(filter(None, (_commits(event, path) for path in commit_paths)), change.commits)
        if event.predicate not in ("updated", "reviewed"):
            change.status = "open" if event.predicate == "created" else event.predicate


def _text(event: CdEvent, *paths: str) -> str | None:
    values = (lookup(event.custom, path.split(".")) for path in paths)
    return next((well_formed(value) for value in values if isinstance(value, str) and value), None)


def _commits(event: CdEvent, path: str) -> list[str]:
    value = lookup(event.custom, path.split("."))
    items = value if isinstance(value, list) else [value]
    return [item.lower() for item in items if isinstance(item, str) and re.fullmatch("[0-9a-fA-F]{7,64}", item)]
