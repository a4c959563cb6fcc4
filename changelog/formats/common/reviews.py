"""What the sources outside the forges have in common."""

from dataclasses import replace
from typing import Any

from changelog.formats.common.links import safe_link
from changelog.model.context import Commit, Review, Vote, fields_of
from changelog.model.history import History
from changelog.model.hosting import Hosting, Origin
from changelog.model.reviews import ReviewRequest
from changelog.remotes.urls import parse_origin
from changelog.support.errors import ChangelogError
from changelog.support.text import first_line, printable


def commits_of(request: ReviewRequest) -> list[Commit]:
    """Return the commits of the request's releases, except those that --with-commit made up."""
    return [commit for release in request.releases for commit in release.commits if commit.id]


def attach(commit: Commit, review: Review) -> None:
    """Give a commit its review. A field that the review leaves empty keeps an earlier source's value."""
    fields = _sanitized(fields_of(review))
    earlier = fields_of(commit.remote) if commit.remote else {}
    commit.remote = Review(**fields | {name: value for name, value in earlier.items() if fields[name] in (None, [])})


def _sanitized(value: Any) -> Any:
    """Cut each text to one printable line, so that it can neither begin a block in the notes nor command a terminal."""
    if isinstance(value, str):
        return printable(first_line(value))
    if isinstance(value, list):
        return list(map(_sanitized, value))
    if isinstance(value, dict):
        return {key: _sanitized(item) for key, item in value.items()}
    return replace(value, name=_sanitized(value.name)) if isinstance(value, Vote) else value


def project_origin(history: History, hosting: Hosting) -> Origin | None:
    """Return the project's repository, even on a host that is none of the forges, unlike `hosting.origin`."""
    remote = history.remote_url()
    return hosting.origin or (parse_origin(remote.url) if remote else None)


def link_prefix(url: str | None, key: str) -> str | None:
    if url is None:
        return None
    if not (link := safe_link(url)):
        raise ChangelogError(f"`{key}` is not a web address; write it as https://HOST or https://HOST/PATH")
    return link.rstrip("/") + "/"
