"""What makes a changelog unsafe to edit."""

import re
from collections.abc import Collection
from pathlib import Path

from changelog.document.dates import DATE
from changelog.document.markup import Markup
from changelog.document.outline import Document
from changelog.document.titles import identity, remarks_in
from changelog.support.errors import ChangelogError

_CONFLICT_MARKER = re.compile(r"\n(?:<{7}|>{7}|\|{7}) \S")
_LINE_WITH_VERSION = re.compile(
    r"(?m)^(?:<\w[^>\n]*> *)*(?P<marks>[^\w\n]{0,8})(?P<lead>(?:[\w.-]+[ :]+[^\w\n]{0,3}){0,2}?)"
    r"v?(?P<version>\d+(?:\.\d+)+(?:-?[a-z][\w.]*)?)"
    r"(?P<rest>.{0,70})$"
)


def line_number(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def refuse_conflict_markers(text: str, markup: Markup, path: Path) -> None:
    if not any(mark * 7 in text for mark in "<>|"):  # Far quicker than the pattern, on a long file.
        return
    for found in _CONFLICT_MARKER.finditer("\n" + text):
        if not _is_in_code_fence(text, found.start(), markup):
            raise ChangelogError(
                f"{path}, line {line_number(text, found.start())}: this is the marker of a merge conflict; "
                "resolve the conflict first"
            )


def _is_in_code_fence(text: str, offset: int, markup: Markup) -> bool:
    """Whether the offset is in a fenced code block, as opposed to a comment or front matter."""
    last_mark = re.findall(r"(?m)^ ?(?:```|~~~|<!--)", text[:offset])[-1:]
    line = markup.without_code(text).split("\n")[line_number(text, offset) - 1]
    return not line.strip() and any("<" not in mark for mark in last_mark)


def refuse_unread_releases(document: Document, adding: Collection[str], path: Path) -> None:
    """Stop where a line looks like the heading of a release that was not read, which would then be there twice."""
    text = document.markup.without_code(str(document))
    wanted = set(map(identity, adding))
    read = {line for section in document.sections for line in section.heading.text.split("\n")}
    has_releases = bool(document.releases)
    for found in _LINE_WITH_VERSION.finditer(text):
        is_link = document.markup.definition.match(found[0]) or "](#" in found[0]
        is_bare = not remarks_in(found["lead"] + " " + found["rest"])
        is_wanted = identity(found["version"]) in wanted
        if has_releases:
            is_heading = is_wanted and is_bare and not found["marks"].startswith(" ")
        else:
            is_heading = is_bare or (is_wanted and len(found[0]) < 60) or bool(DATE.search(found["rest"]))
        is_series = found["rest"].startswith((".x", ".."))
        if is_heading and not (is_link or is_series) and found[0] not in read:
            raise _unread(found[0], line_number(text, found.start()), document, path)
    if not document.sections:
        for found in re.finditer(rf"(?m)^[^\w\n]{{0,8}}{DATE.pattern}.*", text):
            raise _unread(found[0], line_number(text, found.start()), document, path)


def _unread(line: str, number: int, document: Document, path: Path) -> ChangelogError:
    return ChangelogError(
        f"{path}, line {number}: `{line.strip()}` seems to begin a release, but is no {document.markup.name} heading "
        "with a version; make it one, or name another file"
    )
