"""The entries that a package gets when another package of its workspace moves. No commit stands behind them."""

import re
from collections.abc import Sequence

from changelog.document.markup import Block
from changelog.model.context import Commit

_UPDATE = re.compile(r"(?i)(update `[^`]+` to )[0-9][0-9a-z.+-]*")


def is_dependency_entry(block: Block) -> bool:
    return block.kind == "entry" and bool(_UPDATE.search(block.text))


def without_superseded(blocks: Sequence[Block], rendered: Sequence[Block], commits: Sequence[Commit]) -> list[Block]:
    """Drop each entry that a newly rendered one repeats with another version. A reworded entry stays."""
    updates = {found[0].lower() for each in commits if not each.id and (found := _UPDATE.search(each.raw_message))}
    current = {block.text.strip() for block in rendered} & {block.text.strip() for block in blocks}
    wordings = {
        _without_version(text) for text in current if (found := _UPDATE.search(text)) and found[0].lower() in updates
    }
    kept: list[Block] = []
    follows_dropped = False
    for block in blocks:
        text = block.text.strip()
        is_superseded = block.kind == "entry" and text not in current and _without_version(text) in wordings
        is_second_gap = follows_dropped and block.kind == "blank" and bool(kept) and kept[-1].kind == "blank"
        if not (is_superseded or is_second_gap):
            kept.append(block)
        follows_dropped = is_superseded
    return kept


def _without_version(text: str) -> str:
    return _UPDATE.sub(r"\1", text)
