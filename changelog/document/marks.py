"""The commit ids, pull requests and issues that an entry cites as its own, as opposed to those that it mentions."""

import re
from collections.abc import Collection
from typing import NamedTuple

_NUMBER = "[0-9]{1,18}"
_ADDRESS = r"[a-z]{1,20}://[^\s<>()]+"
_PAGE = re.compile(
    rf"(?i)(?P<repository>.*?)/(?:-/)?(?:(?P<page>pulls?|issues|merge_requests|pull-?requests?|\+)/(?P<number>{_NUMBER})\b"
    r"|commits?/(?P<id>[0-9a-f]{7,64}))"
)
_MARK = re.compile(
    rf"(?i)\[(?P<label>[^\[\]]*)\]\(<?(?P<target>[^()\s<>]+)>?\)|`(?P<rst_label>[^`<]*)<(?P<rst_target>{_ADDRESS})>`_+"
    rf"|<?(?P<address>{_ADDRESS})>?"
    rf"|(?:(?P<named>\b(?:PR|MR|pull request|merge request)[ -]?[#!]?|:(?:pr|pull):`)"
    rf"|(?P<project>(?<![\w./-])[\w.-]+/[\w./-]+)#|(?<![\w/&`])(?P<sign>[#!])|\bGH-|:(?:issue|gh):`)(?P<number>{_NUMBER})\b`?"
    r"|(?<![\w#/])`?(?P<id>(?-i:[0-9a-f]{7,64}))\b`?"
)
_CREDIT = (
    r"(?i)(?:\b(?:by|thanks(?: to)?|from|via)\b[^.;()\0]{0,40}|@[\w-]+(?:\[bot\])?|\b(?:and|in|see|issues?|refs?)\b)"
)
_MENTIONING = re.compile(
    r"(?i)\b(?:is|to|now|until|till|after|before|since|from|of|like|unlike|than|on|for|with|without|as|around|needs"
    r"|requires|blocks|upon|pending|awaiting|awaits|follow-?up|despite|except|unless|once|about|against|not|colou?r"
    r"|(?:blocked|caused|broken|introduced|superseded|replaced) by|(?:introduced|caused|broke|broken|regression"
    r"|regressed|comes|follows) in|revert(?:s|ed)?|background)[ \n(\[]*$"
)
_DENIED_CLOSING = re.compile(r"(?i)(?:\b(?:not|never|cannot|partly|partially|will)|n['’]t)(?: yet| fully)? \w+ \[?$")
_AS_SUBJECT = re.compile(r"[\0 ]* (?:is|are|was|were|has|will|remains|still|needs|broke|caused)\b")
_CLOSING = re.compile(r"(?i)\b(?:fix(?:e[sd])?|clos(?:e[sd]?)|resolv(?:e[sd]?))(?: issue)?:? \[?$")


class Mark(NamedTuple):
    kind: str
    """`id`; `#`, which may be an issue or a pull request; `!`, which is a pull request where `#` is none; or `pull`."""
    value: str


def cited_marks(text: str, repositories: Collection[str]) -> list[Mark]:
    """Return the marks that open the entry, or stand in brackets or at the end of a sentence.

    `repositories` are the names under which addresses are the project's own.
    """
    text = text.replace("\\", "")
    found = [(each, _read(each, repositories)) for each in _MARK.finditer(text)]
    masked = text
    for each, _ in found:
        masked = masked[: each.start()] + "\0" * len(each[0]) + masked[each.end() :]
    return [mark for each, mark in found if mark and _is_cited(masked[: each.start()], masked[each.end() :])]


def all_marks(text: str, repositories: Collection[str]) -> set[Mark]:
    return {mark for each in _MARK.finditer(text.replace("\\", "")) if (mark := _read(each, repositories))}


def _read(found: re.Match[str], repositories: Collection[str]) -> Mark | None:
    if found["id"]:
        return Mark("id", found["id"])
    if found["number"]:
        if found["project"] and not _is_ours(found["project"], repositories):
            return None
        return Mark("pull" if found["named"] else found["sign"] or "#", found["number"])
    label = found["label"] or found["rst_label"] or ""
    page = _PAGE.match(found["target"] or found["rst_target"] or found["address"])
    if not page:
        inner = _MARK.fullmatch(label.strip())
        return _read(inner, repositories) if inner else None
    if page["id"]:
        return Mark("id", page["id"].lower())  # An id is the same commit in any repository.
    if "://" in page["repository"] and not _is_ours(page["repository"], repositories):
        return None
    return Mark("#" if page["page"].lower() == "issues" else "pull", page["number"])


def _is_ours(path: str, repositories: Collection[str]) -> bool:
    """The owner is not compared, so that a fork reads the file as its upstream does."""
    return path.rpartition("/")[2].lower() in repositories


def _is_cited(before: str, after: str) -> bool:
    """Judge a mark by the text around it, in which every mark is blanked out with zero characters."""
    lead = re.sub(r"\0(?:[\0,/&\s]|and\b)*+$", "", before[-400:])
    is_closing = _CLOSING.search(lead)
    if _AS_SUBJECT.match(after) or (is_closing and _DENIED_CLOSING.search(lead)):
        return False
    if is_closing or not re.search(r"[^\W_]", re.sub(r"\[[^\]]*\]|\*\*.*?\*\*|^\s*\d+[.)]", "", lead)):
        return True
    if _MENTIONING.search(lead) and not re.search(r"\(\[?$", lead):
        return False
    rest = re.split(r"[)\n;|]|\.(?:\s|$)|, closes", after, maxsplit=1)[0]
    is_bracketed = bool(re.search(r"[(\[]$", lead)) and bool(re.match(r"[\0,\s]*[)\]]", after))
    return is_bracketed or not re.search(r"[^\W_]", re.sub(_CREDIT, "", rest))
