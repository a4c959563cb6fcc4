"""The parts that a changelog is made of, and what a markup must tell about them."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import Literal, NamedTuple, Protocol

Kind = Literal["heading", "entry", "prose", "comment", "definition", "rule", "blank"]


class Block(NamedTuple):
    """Whole lines, exactly as the file has them. An entry is one item of a list, with all that is nested in it."""

    kind: Kind
    text: str
    level: int = 0
    title: str = ""


BLANK = Block("blank", "\n")


class Markup(Protocol):
    name: str
    definition: re.Pattern[str]
    """Matches a line that defines a link, with the groups `label` and `address`."""
    definition_mark: str
    """What every such line holds, which spares most texts the pattern."""
    anchor: re.Pattern[str]
    """Matches the end of a text that names the heading below it."""

    def headings(self, text: str) -> list[tuple[int, Block]]:
        """Find each heading and its offset. This runs on the whole file, so it must be quick."""

    def blocks(self, text: str) -> list[Block]:
        """Split the body of a section. The blocks' texts add up to it."""

    def heading_like(self, sample: Block, title: str) -> Block:
        """Write a heading of the sample's level and form."""

    def subheading(self, title: str, above: Sequence[Block]) -> Block:
        """Write a heading that ranks below all of these."""

    def labels_used(self, text: str) -> set[str]:
        """Find what may refer to a link definition, spelt as `label_key` spells it."""

    def whole_definitions(self, text: str) -> dict[str, str]:
        """Find the definitions of links and footnotes, with all their lines, by label. The last comes first."""

    def without_code(self, text: str) -> str:
        """Blank out code and comments, and keep the line numbers."""


def label_key(label: str) -> str:
    return " ".join(label.casefold().split())


def lines_of(text: str) -> list[str]:
    """Split after each line feed. `str.splitlines` also splits at form feeds and the like."""
    return re.findall(r"[^\n]*\n|[^\n]+", text)


def text_of(blocks: Iterable[Block]) -> str:
    return "".join([block.text for block in blocks])


def ended(text: str) -> str:
    """Return the text with its last line ended."""
    return text + "\n" if text and not text.endswith("\n") else text


def blocks_around(
    headings: Iterable[tuple[int, Block]], text: str, split: Callable[[str], Iterable[Block]]
) -> list[Block]:
    """Return the headings, each given with its offset, among the blocks that `split` makes of the text between them."""
    blocks: list[Block] = []
    position = 0
    for start, heading in headings:
        blocks += [*split(text[position:start]), heading]
        position = start + len(heading.text)
    return [*blocks, *split(text[position:])]
