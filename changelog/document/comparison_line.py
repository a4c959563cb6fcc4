"""The line such as "Full changelog" that links a section to the comparison with the release before it."""

import re
from collections.abc import Sequence
from urllib.parse import quote, unquote

from changelog.document import body
from changelog.document.heading_style import ADDRESS, COMPARISON, Naming
from changelog.document.markup import BLANK, Block, ended, text_of
from changelog.document.outline import Document, Section
from changelog.tag_names import parse_version

_MOST_WORDS = 8
_SECTIONS_THAT_MUST_HAVE_IT = 2


def comparison_in(block: Block) -> re.Match[str] | None:
    """Return the comparison that the block links, if it says little else."""
    if block.kind != "prose" or "/compare/" not in block.text:
        return None
    if len(ADDRESS.sub("", block.text).split()) > _MOST_WORDS:
        return None
    return next(filter(None, (COMPARISON.fullmatch(each.rstrip(".")) for each in ADDRESS.findall(block.text))), None)


def _index_of_line(blocks: Sequence[Block]) -> int | None:
    return next((index for index, block in enumerate(blocks) if comparison_in(block)), None)


def _retargeted(line: Block, previous: str, tag: str) -> Block:
    """Let the line compare the release with the one before it, in its address and in its words."""
    comparison = comparison_in(line)
    if not comparison:
        return line
    names = {}
    for old, new in ((unquote(comparison["old"]), previous), (unquote(comparison["new"]), tag)):
        names[old] = new
        if (old_version := parse_version(old)) and (new_version := parse_version(new)):
            names[old_version.bare] = new_version.bare
    page, dots, rest = comparison.group("page", "dots", "rest")
    names[comparison[0]] = f"{page}{quote(previous, safe='/@')}{dots}{quote(tag, safe='/@')}{rest}"
    pattern = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
    return line._replace(text=ended(re.sub(pattern, lambda found: names[found[0]], line.text)))


def leads_to_branch(block: Block) -> bool:
    """Whether the block is the comparison line of work that has no version yet."""
    comparison = comparison_in(block)
    return comparison is not None and not parse_version(unquote(comparison["new"]))


def begun_at(block: Block, tag: str) -> Block:
    """Let the comparison line of the unreleased section begin at this tag. Any other block stays as it is."""
    comparison = comparison_in(block)
    return _retargeted(block, tag, unquote(comparison["new"])) if comparison and leads_to_branch(block) else block


class ComparisonLine:
    def __init__(self, document: Document) -> None:
        self._markup = document.markup
        releases = document.releases
        # The first release had nothing to be compared with.
        newest = (releases[:-1] or releases)[:_SECTIONS_THAT_MUST_HAVE_IT]
        self._samples = [section.body for section in newest]

    def add_to(self, section: Section, naming: Naming) -> None:
        """Give the section the line, if the newest ones have it. A line that it has already is brought up to date."""
        if not naming.previous:
            return
        blocks = self._markup.blocks(section.body) if "/compare/" in section.body else []
        if (own := _index_of_line(blocks)) is not None:
            if self._is_usual() or leads_to_branch(blocks[own]):
                blocks[own] = _retargeted(blocks[own], naming.previous, naming.tag)
                section.body = text_of(blocks)
        elif self._is_usual():
            section.body = text_of(self._with_line(section, naming.previous, naming.tag))

    def _is_usual(self) -> bool:
        return bool(self._samples) and all(
            "/compare/" in text and _index_of_line(self._markup.blocks(text)) is not None for text in self._samples
        )

    def _with_line(self, section: Section, previous: str, tag: str) -> list[Block]:
        sample = self._markup.blocks(self._samples[0])
        index = _index_of_line(sample) or 0
        line = _retargeted(sample[index], previous, tag)
        blocks = self._markup.blocks(section.body)
        if any(block.kind == "entry" for block in sample[:index]):
            return body.inserted(blocks, len(body.split_closing(blocks)[0]), [BLANK, line])
        if section.date_line:
            date = next(at for at, block in enumerate(blocks) if block.kind != "blank")
            return body.inserted(blocks, date + 1, [BLANK, line])
        return body.inserted(blocks, 0, [BLANK, line] if index else [line])
