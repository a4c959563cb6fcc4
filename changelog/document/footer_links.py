"""Refreshing the link definitions that the footer template generates."""

from collections.abc import Sequence

from changelog.document.markdown_lines import LINK_DEFINITION, Block, blocks_of

UNRELEASED_LABEL = "unreleased"


def label_of(block: Block) -> str | None:
    found = LINK_DEFINITION.match(block.text)
    return " ".join(found[1].casefold().split()) if found else None


def with_footer_links(blocks: Sequence[Block], footer: str, has_unreleased: bool, newline: str) -> list[Block]:
    """Every other definition stays as it is. A new one goes beside its neighbour in the footer."""
    wanted = {label: block.text.strip() for block in blocks_of(footer) if (label := label_of(block))}
    if not wanted:
        return list(blocks)
    if not has_unreleased:
        wanted.pop(UNRELEASED_LABEL, None)
    labels = [label_of(block) for block in blocks]
    present = set(labels)
    ahead_of: dict[str, list[Block]] = {}
    waiting: list[Block] = []
    last_present = None
    for label, line in wanted.items():
        if label in present:
            ahead_of[label], waiting, last_present = waiting, [], label
        else:
            waiting.append(Block(line + newline))

    result: list[Block] = []
    for block, name in zip(blocks, labels, strict=True):
        if name in ahead_of:
            result += ahead_of.pop(name or "")
            line = wanted[name or ""]
            result.append(
                block if block.text.split(":", 1)[1].strip() == line.split(":", 1)[1].strip() else Block(line + newline)
            )
            if name == last_present and waiting:
                result, waiting = _ended(result, newline) + waiting, []
        elif has_unreleased or name != UNRELEASED_LABEL:
            result.append(block)
    return _appended(result, waiting, footer, newline) if waiting else result


def _ended(blocks: list[Block], newline: str) -> list[Block]:
    return [*blocks, Block(newline)] if blocks and not blocks[-1].text.endswith(("\n", "\r")) else blocks


def _appended(blocks: list[Block], definitions: list[Block], footer: str, newline: str) -> list[Block]:
    closing_lines = {block.text.strip() for block in blocks_of(footer)} - {""}
    at = len(blocks)
    while at and blocks[at - 1].text.strip() in closing_lines:
        at -= 1
    needs_gap = at > 0 and not blocks[at - 1].is_blank and not label_of(blocks[at - 1])
    return _ended(blocks[:at], newline) + [Block(newline)] * needs_gap + definitions + blocks[at:]
