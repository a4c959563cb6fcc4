"""Entries as python-semantic-release hands them to its templates."""

import re
import textwrap

from changelog.model.context import Commit, member
from changelog.render.layouts.common import Escape, escape_for, group_titles, scope_of, shown_commits
from changelog.render.layouts.raw_html import escape_html
from changelog.render.values import text, wrong
from changelog.support.text import first_line

_PULL_REQUEST = re.compile(r"[\t ]+\((?:pull request )?([#!]\d+)\)[\t ]*$")
_BREAKING = re.compile(r"BREAKING[ -]CHANGE:\s*")
_NOTICE = re.compile(r"NOTICE: ")
_CLOSING = re.compile(
    r"(?i)(?:clos(?:e|es|ed|ing)|fix(?:es|ed|ing)?|resolv(?:e|es|ed|ing)|implement(?:s|ed|ing)?): .*\d"
)
_FOOTER_BEFORE_FOOTER = re.compile(r"(?m)^( {0,2}[\w-]*: .+)\n(?= *[^:\n]+:)")
_WRAPPED_LINE = re.compile(r"(?<!-)\n(?![\s*-])")


def semantic_release_elements(
    value: object, groups: object = (), forge: object = None, markup: object = "markdown", **_: object
) -> dict[str, list[dict[str, object]]]:
    """Return the commits by the lower-case title of their group, with the fields of that tool's parsed commits."""
    elements: dict[str, list[dict[str, object]]] = {}
    escape = escape_for(markup)
    for commit in shown_commits(value, group_titles(groups)):
        elements.setdefault(escape(commit.group or "").lower(), []).append(_element(commit, forge, escape))
    return elements


def fill(value: object, width: object = 100, indent_size: object = 0, markup: object = "markdown", **_: object) -> str:
    """Wrap each paragraph of a text that is longer than `width`, and indent the lines after its first."""
    source = text(value).strip()
    if not isinstance(width, int) or not isinstance(indent_size, int) or not 0 <= indent_size < width:
        raise wrong(width, "a number above the indent", "width")
    if len(source) <= width:
        return source
    wrapper = textwrap.TextWrapper(
        width, subsequent_indent=" " * min(indent_size, 100), break_long_words=False, break_on_hyphens=False
    )
    paragraphs = (wrapper.fill(" ".join(paragraph.split())) for paragraph in source.split("\n\n"))
    wrapped = "\n\n".join(filter(None, paragraphs))
    # Wrapping can bring an HTML tag out of a code span.
    return escape_html(wrapped) if markup == "markdown" else wrapped


def _element(commit: Commit, forge: object, escape: Escape) -> dict[str, object]:
    subject = first_line(commit.message).strip()
    # The entries in a squash's body share the number in its title.
    pull = _PULL_REQUEST.search(subject) or _PULL_REQUEST.search(first_line(commit.revision.message))
    descriptions, breaking, notices = [_PULL_REQUEST.sub("", subject)], [], []
    for paragraph in _paragraphs(commit.raw_message.partition("\n")[2]):
        if found := _BREAKING.match(paragraph):
            breaking.append(paragraph[found.end() :])
        elif found := _NOTICE.match(paragraph):
            notices.append(paragraph[found.end() :])
        elif not _CLOSING.match(paragraph) and paragraph not in descriptions:
            descriptions.append(paragraph)
    return {
        "scope": scope_of(commit, escape),
        "subject": escape(subject),
        "message": escape(commit.raw_message),
        "descriptions": list(map(escape, descriptions)),
        "breaking": commit.breaking,
        "breaking_descriptions": list(map(escape, breaking)),
        "release_notices": list(map(escape, notices)),
        "hexsha": commit.id,
        "short_hash": commit.id[:7],
        "commit_url": f"{member(forge, 'commit_url')}{commit.id}" if forge else "",
        "linked_merge_request": pull[1] if pull else "",
        "pull_url": f"{member(forge, 'pull_url')}{pull[1][1:]}" if forge and pull else "",
    }


def _paragraphs(body: str) -> list[str]:
    """Return the paragraphs of a body, unwrapped. Each footer is one of its own."""
    if not body.strip():
        return []
    body = "\n".join(line.rstrip() for line in body.splitlines())
    body = _FOOTER_BEFORE_FOOTER.sub(r"\1\n\n", re.sub(r"(?<=\w)-\n(?=\w)", "-", body))
    return [_WRAPPED_LINE.sub(" ", part).strip() for part in body.split("\n\n") if part.strip()]
