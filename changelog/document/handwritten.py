"""Carrying what a person wrote from an old unreleased section into the section that replaces it."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field

from changelog.document.markdown_lines import Block, blocks_of

_COMMIT_ID = re.compile(r"(?<=/)[0-9a-f]{40,64}\b|(?<=[\[(`])[0-9a-f]{7,12}(?=[\])`])")
_LIST_ITEM = re.compile(r"\s*(?:[-*+]|\d+[.)])\s")
BLANK = Block("\n")


def fingerprint(block: Block) -> str:
    """A rebase changes an entry's commit id, and an editor its line ends, but it is still the same entry."""
    return _COMMIT_ID.sub("#", "\n".join(line.rstrip() for line in block.text.splitlines()))


def fingerprints(texts: Iterable[str]) -> set[str]:
    return {fingerprint(block) for text in texts for block in blocks_of(text)}


def entries_of(blocks: Sequence[Block]) -> set[str]:
    return {fingerprint(block) for block in blocks if not block.level and re.search(r"\w", block.text)}


def without_entries(body: Sequence[Block], entries: Collection[str]) -> list[Block]:
    """A subheading that loses all its entries goes too."""
    kept: list[Block] = []
    for block in reversed([block for block in body if fingerprint(block) not in entries]):
        following = next((other for other in reversed(kept) if not other.is_blank), None)
        is_emptied = block.level and (following is None or 0 < following.level <= block.level)
        if not is_emptied and not (block.is_blank and kept and kept[-1].is_blank):
            kept.append(block)
    return kept[::-1]


@dataclass
class Passage:
    """Lines in a row that no rendering accounts for."""

    anchor: str | None
    """The generated line above it, or None at the top of the section."""
    subheading: Block | None
    """The generated subheading that it stood under."""
    after_gap: bool
    blocks: list[Block] = field(default_factory=list)


def find_passages(body: Sequence[Block], generated: Collection[str]) -> list[Passage]:
    """`body` is a section without its heading."""
    passages: list[Passage] = []
    anchor = subheading = current = None
    gap: list[Block] = []
    for block in body:
        if block.is_blank:
            gap.append(block)
            continue
        if fingerprint(block) in generated:
            anchor, current = fingerprint(block), None
            subheading = block if block.level else subheading
        elif current:
            current.blocks += [*gap, block]
        else:
            current = Passage(anchor, subheading, bool(gap), [block])
            passages.append(current)
        gap = []
    return passages


def with_passages(body: Sequence[Block], passages: Sequence[Passage]) -> list[Block]:
    """Put each passage where it stood, as nearly as the new body allows."""
    places = {fingerprint(block): index for index, block in reversed(list(enumerate(body))) if not block.is_blank}
    end = max((index + 1 for index, block in enumerate(body) if not block.is_blank), default=0)
    inserts: dict[int, list[Block]] = {}
    restored: set[str] = set()
    for passage in passages:
        blocks, gap = passage.blocks, passage.after_gap
        heading = fingerprint(passage.subheading) if passage.subheading else None
        if passage.anchor is None and not any(block.level for block in blocks):
            at = 0
        elif passage.anchor in places and not blocks[0].level:
            at = places[passage.anchor or ""] + 1
            if (gap and not body[at - 1].level and not blocks[0].text[0].isspace()) or any(
                block.level for block in blocks
            ):
                at = _end_of_group(body, at, end)
        elif heading in places:
            at = _end_of_group(body, places[heading or ""] + 1, end)
        elif passage.anchor is None:
            at = _end_of_group(body, 0, end)
        else:
            at = end
            if passage.subheading and heading and heading not in restored and not blocks[0].level:
                restored.add(heading)
                blocks, gap = [passage.subheading, BLANK, *blocks], True
        inserts.setdefault(at, []).extend([BLANK] * gap + blocks)
    return _spliced(body, inserts)


def _end_of_group(body: Sequence[Block], start: int, end: int) -> int:
    stop = next((index for index in range(start, end) if body[index].level), end)
    while stop > start and body[stop - 1].is_blank:
        stop -= 1
    return stop


def _spliced(body: Sequence[Block], inserts: dict[int, list[Block]]) -> list[Block]:
    result: list[Block] = []
    for index in range(len(body) + 1):
        following = list(body[index : index + 1])
        if inserted := inserts.get(index):
            # Without a gap, the next line would become part of the person's paragraph or underline it.
            ends_in_list = _LIST_ITEM.match(inserted[-1].text) or inserted[-1].text.startswith("  ")
            both_items = ends_in_list and all(_LIST_ITEM.match(block.text) for block in following)
            result += inserted + [BLANK] * bool(following and not following[0].is_blank and not both_items)
        result += following
    return [block if block.text.endswith(("\n", "\r")) else block._replace(text=block.text + "\n") for block in result]
