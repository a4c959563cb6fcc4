"""The three ways in which the forges split a list into pages."""

import re
from collections.abc import Callable
from typing import NamedTuple

import httpx

from changelog.support.json_fields import Fields, MalformedError

REPLY = "the reply"


class Page(NamedTuple):
    items: list[object]
    following: httpx.URL | None


Paging = Callable[[httpx.URL, httpx.Headers, object, int], Page]
"""Reads a reply, given its URL, its headers, its body and the size of a full page."""


def by_link_header(url: httpx.URL, headers: httpx.Headers, body: object, size: int) -> Page:
    if not isinstance(body, list):
        raise MalformedError(REPLY, "it must be a list")
    if links := headers.get("link"):
        found = re.search(r'<([^<>]*)>[^<]*\brel="?next\b', links)
        return Page(body, _on_same_site(url, found[1]) if found else None)
    # A proxy that drops the header must not make the list look complete.
    return Page(body, _advanced(url, "page", 1, 1) if len(body) >= size else None)


def by_next_field(url: httpx.URL, _: httpx.Headers, body: object, size: int) -> Page:
    fields = Fields(body, REPLY)
    link = fields.text("next")
    return Page(fields.need("values", list), _on_same_site(url, link) if link else None)


def by_offset(url: httpx.URL, _: httpx.Headers, body: object, size: int) -> Page:
    items = Fields(body, REPLY).need("value", list)
    return Page(items, _advanced(url, "$skip", 0, len(items)) if len(items) >= size else None)


def _advanced(url: httpx.URL, name: str, first: int, step: int) -> httpx.URL:
    try:
        return url.copy_set_param(name, int(url.params.get(name, first)) + step)
    except ValueError:
        raise MalformedError(REPLY, "a page has no link to the next") from None


def _on_same_site(url: httpx.URL, link: str) -> httpx.URL:
    """Return the link on this site. Only another host's query is used, which keeps the token here and suits a proxy."""
    try:
        target = url.join(link)
        if target.netloc == url.netloc:
            return url.copy_with(raw_path=target.raw_path)
        return url.copy_with(query=target.query)
    except (httpx.InvalidURL, ValueError):
        raise MalformedError(REPLY, "the link to the next page is not a URL") from None
