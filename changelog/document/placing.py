"""Putting new sections in their places among the old ones."""

from itertools import pairwise

from changelog.document.document import Part
from changelog.document.headings import UNRELEASED, Named
from changelog.document.markdown_lines import Block


def placed(parts: list[Part], fresh: list[Part]) -> list[Part]:
    """Put each new section above the first older one. A file that runs oldest first is handled upside down."""
    releases = [index for index, part in enumerate(parts) if part.named]
    stop = releases[-1] + 1 if releases else len(parts)
    versions = [part.named.version.precedence for part in parts if part.named and part.named.version]
    ascends = sum((first < second) - (first > second) for first, second in pairwise(versions)) > 0
    waiting = fresh[::-1]
    body: list[Part] = []
    for part in (part for part in parts[1:stop][:: -1 if ascends else 1] if part.blocks):
        while waiting and part.named and _is_newer(waiting[-1], part.named):
            body.append(waiting.pop())
        body.append(part)
    return [parts[0], *(body + waiting[::-1])[:: -1 if ascends else 1], *parts[stop:]]


def _is_newer(new: Part, old: Named) -> bool:
    assert new.named
    if UNRELEASED in (old, new.named):
        return old != UNRELEASED
    if old.position is not None and new.named.position is not None:
        return new.named.position < old.position
    return not new.named.version or not old.version or new.named.version.precedence > old.version.precedence


def separate(parts: list[Part], fresh: set[Part], newline: str) -> None:
    """New text starts on a line of its own, and keeps the distance that Markdown or the template needs."""
    for above, below in pairwise(parts):
        if not (above.blocks and below.blocks) or not (above in fresh or below in fresh):
            continue
        if not above.blocks[-1].text.endswith(("\n", "\r")):
            above.blocks[-1] = above.blocks[-1]._replace(text=above.blocks[-1].text + newline)
        is_marked = below.blocks[0].text.startswith("#")
        template_leaves_gap = below in fresh and below.blocks[-1].is_blank
        if not above.blocks[-1].is_blank and not below.blocks[0].is_blank and (template_leaves_gap or not is_marked):
            above.blocks.append(Block(newline))
