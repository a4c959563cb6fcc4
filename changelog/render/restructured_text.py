"""Putting commit text into reStructuredText so that it stays text."""

import re
from collections.abc import Iterator
from textwrap import dedent, indent

from changelog.model.context import member
from changelog.render.values import text
from changelog.support.text import CONTROL_CHARACTER

_INLINE = (
    r"(?<!`)(?P<ticks>`++)(?P<code>.+?)(?<!`)(?P=ticks)(?!`)"
    r"|(?<![\w&!/#])(?P<sign>[#!])(?P<number>[1-9][0-9]{0,8})\b"
    r"|[\\*`|]|_(?![^\W_])|(?<=:):$"
)
# A list, a field, an option, a directive, a table, a doctest, or a line that could underline a title.
_STARTS_A_BLOCK = r"[-+•‣⁃:/>=.~^#]|\(?(?:\d+|[A-Za-z]|[ivxlcdm]+|[IVXLCDM]+|#)[.)](?:\s|$)|\W+$"
_FENCED = r"(?ms)^ *(?:`{3,}|~{3,})[^\n`]*\n(.*?)(?:^ *(?:`{3,}|~{3,}) *$|\Z)"
_LIST_MARKER = r"(?m)^ *(?:[-+*]|[0-9]{1,9}[.)]) +(?=\S)"
_MAY_PRECEDE_MARKUP = " ([{<'\"-/:"
_MAY_FOLLOW_MARKUP = " )]}>'\"-/:.,;!?"


def escape_rst(value: object, forge: object = None, **_: object) -> str:
    """Escape what reStructuredText would read as markup.

    Markdown's code spans, code blocks and lists become reStructuredText's. With a `forge`, `#12` becomes a link.
    """
    source = re.sub(CONTROL_CHARACTER, "", text(value).replace("\r\n", "\n").expandtabs(4))
    if "\n" not in source:
        return _line(source, forge)
    return "\n\n".join(_blocks(source, forge))


def _blocks(source: str, forge: object) -> Iterator[str]:
    for index, part in enumerate(re.split(_FENCED, source)):
        if index % 2 and part.strip():
            yield "::\n\n" + indent(dedent(part).strip("\n").rstrip(), "    ")
            continue
        for paragraph in re.split(r"\n\s*\n", part):
            prose, *items = re.split(_LIST_MARKER, paragraph)
            if prose.strip():
                yield _line(prose, forge)
            if items:
                yield "\n".join(f"- {_line(item, forge)}" for item in items)


def _line(source: str, forge: object) -> str:
    source = " ".join(source.split())
    line = re.sub(_INLINE, lambda found: _inline(found, forge), source)
    if re.match(_STARTS_A_BLOCK, source) and not line.startswith("`"):
        return "\\ " + line  # An escaped space prints nothing.
    return line


def _inline(found: re.Match[str], forge: object) -> str:
    if found["sign"]:
        return _reference(found, forge)
    if not found["ticks"]:
        return "\\" + found[0]
    code = found["code"].strip()
    if not code or "`" in code:
        return re.sub(r"[\\*`|_]", r"\\\g<0>", found[0])
    return _set_apart(f"``{code}``", found)


def _reference(found: re.Match[str], forge: object) -> str:
    is_pull = found["sign"] == "!"
    if not forge or (is_pull and member(forge, "name") not in ("gitlab", "gitea", "azure_devops")):
        return found[0]
    address = member(forge, "pull_url" if is_pull else "issue_url")
    return _set_apart(f"`{found[0]} <{address}{found['number']}>`__", found)


def _set_apart(markup: str, found: re.Match[str]) -> str:
    """Add escaped spaces where needed, since inline markup counts only between spaces or certain punctuation."""
    if found.string[max(found.start() - 1, 0) : found.start()] not in _MAY_PRECEDE_MARKUP:
        markup = "\\ " + markup
    if found.string[found.end() : found.end() + 1] not in _MAY_FOLLOW_MARKUP:
        markup += "\\ "
    return markup
