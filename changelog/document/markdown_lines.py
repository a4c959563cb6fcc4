"""Just enough of Markdown's block structure to edit a changelog line by line without touching the rest."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

LINK_DEFINITION = re.compile(r" {0,3}\[([^\]]+)\]:[ \t]*\S+(?:[ \t]+[\"'(].*)?\s*$")
_FENCE = re.compile(r"( *)(?:[-*+] +)?(`{3,}(?=[^`]*$)|~{3,})")
_MARKED_HEADING = re.compile(r" {0,3}(?:(#{1,6})[ \t]+|(#{2,6})(?=[\[\w])|(={1,6}) +|<h([1-6])\b[^>]*>)(.*)", re.DOTALL)
_BOLD_VERSION = re.compile(r"\*\*\[?v?\d+\.\d+[^*]*\*\*\s*(?:[-–(:]|$)")
_UNDERLINE = re.compile(r" {0,3}(?:(=+)|-{2,})\s*$")
_NOT_A_TITLE = re.compile(r" {4}|\s*(?:[-*+>]\s|\d+[.)]\s|[-=*_]{3,}\s*$)")


class Block(NamedTuple):
    """A heading, a whole code fence or comment, or else a single line."""

    text: str
    level: int = 0
    """From 1 to 6 for a heading."""
    title: str = ""

    @property
    def is_blank(self) -> bool:
        return not self.text.strip()


def lines_of(text: str) -> list[str]:
    return re.findall(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+", text)


def blocks_of(text: str) -> list[Block]:
    """The blocks' texts add up to the text."""
    return list(_blocks(lines_of(text)))


def text_of(blocks: Sequence[Block]) -> str:
    return "".join([block.text for block in blocks])


def _blocks(lines: list[str]) -> Iterator[Block]:
    start = 0
    endless: set[str] = set()
    while start < len(lines):
        line, end = lines[start], start + 1
        if line == "\n" or (line.startswith(("- ", "* ")) and "```" not in line and "~~~" not in line):
            yield Block(line)
        elif closing := _closing(line):
            end = _end_of_verbatim(lines, start, closing, endless)
            yield Block("".join(lines[start:end]))
        elif marked := _MARKED_HEADING.match(line):
            yield Block(line, int(marked[4] or len(marked[1] or marked[2] or marked[3])), marked[5].strip())
        elif _BOLD_VERSION.match(line):
            yield Block(line, 6, line.strip())
        elif (
            end < len(lines)
            and (rule := _UNDERLINE.match(lines[end]))
            and line.strip()
            and not _NOT_A_TITLE.match(line)
        ):
            end += 1
            yield Block("".join(lines[start:end]), 1 if rule[1] else 2, line.strip())
        else:
            yield Block(line)
        start = end


def _closing(line: str) -> str | None:
    """The pattern of the line that ends the fence or comment which this line opens."""
    if ("```" in line or "~~~" in line) and (fence := _FENCE.match(line)):
        return rf"\s*{fence[2]}{fence[2][0]}*\s*$"
    return r".*-->" if line.lstrip().startswith("<!--") and "-->" not in line else None


def _end_of_verbatim(lines: list[str], start: int, closing: str, endless: set[str]) -> int:
    """A fence that is never closed counts as a plain line: it must not hide every release below it."""
    is_indented = lines[start].startswith("  ")
    for index in range(start + 1, start + 1 if closing in endless else len(lines)):
        if re.match(closing, lines[index]):
            return index + 1
        if is_indented and lines[index].startswith("#") and "-->" not in closing and not lines[index - 1].strip():
            return start + 1
    endless.add(closing)
    return start + 1
