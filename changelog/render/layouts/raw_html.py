"""Passing an author's Markdown through, as the other tools do, without letting it take over the page."""

import re
from functools import cache
from typing import TYPE_CHECKING

from changelog.render.values import text
from changelog.support.text import CONTROL_CHARACTER

if TYPE_CHECKING:
    from markdown_it import MarkdownIt

_CONTROL = re.compile(CONTROL_CHARACTER)
_TAG_START = re.compile(r"<(?!https?://[^\s<>]*>)(?=[A-Za-z/!?])")
_CODE_SPAN = r"(?<![`\\])(?P<ticks>`++).+?(?<!`)(?P=ticks)(?!`)"
_MAY_OPEN_BLOCK = re.compile(r"(?m)^ {0,3}(?:#|```|~~~|[-=]+[ \t]*$)")


def escape_html(value: object, brackets: object = False, **_: object) -> str:
    """Return Markdown without raw HTML, control characters, headings of a release's rank, or an unclosed fence.

    With `brackets`, every `<` and `>` outside code spans becomes an entity.
    """
    source = _CONTROL.sub("", text(value))
    if brackets and ("<" in source or ">" in source):
        source = _escaped_outside_code("[<>]", source)
    if "\n" in source and _MAY_OPEN_BLOCK.search(source):
        source = _confined_to_entry(source)
    if _has_html(source):
        source = _escaped_outside_code(_TAG_START.pattern, source)
    if _has_html(source):  # What looked like a code span was none.
        source = source.replace("<", "&lt;")
    return source


@cache
def _parser() -> "MarkdownIt":
    from markdown_it import MarkdownIt

    return MarkdownIt("commonmark")


def _has_html(source: str) -> bool:
    if "<" not in source or not _TAG_START.search(source):
        return False
    if "`" not in source and "\n" not in source:
        return True
    blocks = _parser().parse(source if source.startswith(("* ", "- ")) else "* " + source)
    return any(token.type.startswith("html") for block in blocks for token in (block, *(block.children or ())))


def _escaped_outside_code(pattern: str, source: str) -> str:
    entities = {"<": "&lt;", ">": "&gt;"}
    return re.sub(f"{_CODE_SPAN}|{pattern}", lambda found: entities.get(found[0], found[0]), source)


def _confined_to_entry(source: str) -> str:
    """Keep a text of several lines from starting a release's section or swallowing the entries after it."""
    lines = source.split("\n")
    for token in _parser().parse("* " + source):
        if token.level or not token.map:
            continue
        last = min(token.map[1], len(lines)) - 1
        if token.type == "heading_open" and token.tag <= "h3":
            lines[last] = "\\" + lines[last].lstrip()
        elif token.type == "fence" and token.map[1] - token.map[0] - len(token.content.splitlines()) < 2:
            lines.append(token.markup)
    return "\n".join(lines)
