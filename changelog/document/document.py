"""An existing changelog, cut into its parts without changing a character."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from changelog.document.headings import UNRELEASED, HeadingReader, Named, is_marked_unreleased
from changelog.document.markdown_lines import LINK_DEFINITION, Block, blocks_of, text_of

_ANCHOR = re.compile(r"\s*<a (?:name|id)=[^>]*>\s*(?:</a>)?\s*$")


@dataclass(eq=False)
class Part:
    blocks: list[Block]
    named: Named | None = None
    """None for the introduction, and for any other text between or after the releases."""

    @property
    def head(self) -> list[Block]:
        """Everything up to and including the heading."""
        return self.blocks[: next(index for index, block in enumerate(self.blocks) if block.level) + 1]

    @property
    def body(self) -> list[Block]:
        return self.blocks[len(self.head) :]

    def __str__(self) -> str:
        return text_of(self.blocks)


def cut_into_parts(text: str, reader: HeadingReader, sample: str, footer: str) -> tuple[list[Part], list[Block]]:
    """Return the parts, the first being the introduction, and the closing run of link definitions and footer text.

    `sample` is a rendered section. It shows what the template puts above a heading, and its own subheadings.
    """
    blocks = blocks_of(text)
    end = _start_of_tail(blocks, {block.text.strip() for block in blocks_of(footer)})
    rendered = blocks_of(sample)
    lead_in = rendered[: next((index for index, block in enumerate(rendered) if block.level), 0)]
    parts = [Part([])]
    level = 0
    for block in blocks[:end]:
        named = reader.read(block) if block.level else None
        if block.level and not level and is_marked_unreleased(block):
            named = UNRELEASED  # Further down, "0.5.0 (unreleased)" is a version that was given up.
        if named is not None:
            level = min(block.level, reader.level)
            parts.append(Part(_taken_back(parts[-1].blocks, lead_in), named))
        elif 0 < block.level <= level and not any(other.level == block.level for other in rendered[len(lead_in) + 1 :]):
            parts.append(Part([]))
        parts[-1].blocks.append(block)
    return parts, blocks[end:]


def _taken_back(blocks: list[Block], lead_in: Sequence[Block]) -> list[Block]:
    """Remove and return the lines above a heading that belong to its section."""
    taken: list[Block] = []
    for expected in reversed(lead_in):
        if not blocks or blocks[-1].text.strip() != expected.text.strip():
            break
        taken.insert(0, blocks.pop())
    for distance in (1, 2):
        if len(blocks) >= distance and _ANCHOR.match(blocks[-distance].text) and (distance == 1 or blocks[-1].is_blank):
            taken[:0] = blocks[-distance:]
            del blocks[-distance:]
            break
    return taken


def _start_of_tail(blocks: Sequence[Block], footer_lines: Collection[str]) -> int:
    start = len(blocks)
    for index in reversed(range(len(blocks))):
        line = blocks[index].text.strip()
        if line and (
            line in footer_lines or LINK_DEFINITION.match(line) or (line.startswith("<!--") and start < len(blocks))
        ):
            start = index
        elif line:
            break
    return start
