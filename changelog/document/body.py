"""The body of a section as a list of blocks: its groups, and taking blocks out or putting them in."""

import re
from collections.abc import Collection, Sequence

from changelog.document.group_names import group_kind
from changelog.document.markup import BLANK, Block, ended, lines_of
from changelog.document.outline import END_MARKER
from changelog.document.words import words_in

_BULLET = re.compile(r" *[-*+] +")


def is_content(block: Block) -> bool:
    return block.kind in ("entry", "prose")


def split_closing(blocks: Sequence[Block]) -> tuple[list[Block], list[Block]]:
    """Set apart the blank lines, rules, comments and link definitions that end a section."""
    has_content = any(block.kind == "heading" or is_content(block) for block in blocks)
    end = len(blocks)
    while end and not (blocks[end - 1].kind == "heading" or is_content(blocks[end - 1])):
        if blocks[end - 1].kind == "comment" and not has_content and not END_MARKER.search(blocks[end - 1].text):
            break  # Such as "add entries below".
        end -= 1
    return list(blocks[:end]), list(blocks[end:])


def groups_of(blocks: Sequence[Block]) -> list[tuple[int, ...]]:
    """Return, for each block, the indexes of the headings that it stands under. A heading stands under itself."""
    paths = []
    path: tuple[int, ...] = ()
    for index, block in enumerate(blocks):
        if block.kind == "heading":
            path = (*(outer for outer in path if blocks[outer].level < block.level), index)
        paths.append(path)
    return paths


def only(blocks: Sequence[Block], wanted: Collection[int]) -> list[Block]:
    """Return the wanted blocks under their headings, spaced as they were."""
    paths = groups_of(blocks)
    kept = {*wanted, *(heading for index in wanted for heading in paths[index])}
    result: list[Block] = []
    gap: list[Block] = []
    gap_below_last: list[Block] | None = None
    for index, block in enumerate(blocks):
        if block.kind == "blank":
            gap.append(block)
            continue
        if gap_below_last is None:
            gap_below_last = gap
        if index in kept:
            joins_its_list = bool(result) and result[-1].kind == block.kind == "entry"
            if result and result[-1].kind != "heading" and not joins_its_list:
                gap_below_last = gap or gap_below_last
            elif result and block.kind == "heading":
                gap_below_last = gap_below_last or gap
            result += [*gap_below_last, block._replace(text=ended(block.text))]
            gap_below_last = None
        gap = []
    return result


def without(blocks: Sequence[Block], unwanted: Collection[int]) -> list[Block]:
    """Take blocks out. A group with a usual name goes with its last entry; any other heading is a person's words."""
    content, closing = split_closing(blocks)
    paths = groups_of(blocks)
    emptied = {heading for index in unwanted for heading in paths[index] if group_kind(blocks[heading].title)}
    wanted = {index for index, block in enumerate(content) if block.kind != "blank"} - set(unwanted) - emptied
    return only(content, wanted) + closing


def bullet_of(entry: Block) -> str | None:
    found = _BULLET.match(entry.text)
    return found[0] if found else None


def with_bullet(entry: Block, bullet: str | None) -> Block:
    old = bullet_of(entry)
    if not old or not bullet or old == bullet:
        return entry
    first, *rest = lines_of(entry.text)
    rest = [" " * len(bullet) + line.removeprefix(" " * len(old)) if line.strip() else line for line in rest]
    return entry._replace(text="".join([bullet, first[len(old) :], *rest]))


def is_loose(blocks: Sequence[Block]) -> bool | None:
    """Whether blank lines part the entries, if there are two in a row to tell."""
    kinds = "".join({"entry": "e", "blank": " "}.get(block.kind, "x") for block in blocks)
    apart, together = len(re.findall("e +(?=e)", kinds)), len(re.findall("e(?=e)", kinds))
    return apart > together if apart or together else None


def is_same_group(first: Block, second: Block) -> bool:
    kind = group_kind(first.title)
    return words_in(first.title) == words_in(second.title) or (kind is not None and kind == group_kind(second.title))


def inserted(blocks: Sequence[Block], position: int, new: Sequence[Block]) -> list[Block]:
    """Put blocks in, with a blank line below them unless a list goes on there."""
    above = [*blocks[:position]]
    if above:
        above[-1] = above[-1]._replace(text=ended(above[-1].text))
    below = blocks[position:]
    new = [block._replace(text=ended(block.text)) for block in new]
    if below and "blank" not in (below[0].kind, new[-1].kind) and not below[0].kind == new[-1].kind == "entry":
        new.append(BLANK)
    return [*above, *new, *below]
