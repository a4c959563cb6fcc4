"""The lines of an unreleased section that tell of no change, such as "Nothing yet" or "Your contribution here"."""

import re
from collections import defaultdict
from collections.abc import Sequence

from changelog.document import body
from changelog.document.comparison_line import leads_to_branch
from changelog.document.group_names import BREAKING, group_kind
from changelog.document.marks import all_marks
from changelog.document.markup import Block
from changelog.document.outline import Document
from changelog.document.update_plan import Evidence
from changelog.document.words import Words, words_in

_USUAL_WORDS = re.compile(
    r"(?i)\W*+(?:nothing(?: yet| so far)?|none(?: yet)?|no (?:\w+ )?changes(?: yet)?|n/a|tbd"
    r"|(?:\w+ )?your(?: \w+){1,3} here)?[\W_]*"
)
_BLANK_TO_FILL = re.compile(r"[-*+ ]*\\?\[[^\[\]#]+\]\s*")
"""Such as "[Short description of the change]"."""


def find_placeholders(blocks: Sequence[Block], evidence: Evidence | None = None) -> set[int]:
    """Return the indexes of the placeholders in the body of an unreleased section.

    A line is one if each group has it, or if it says so. With `evidence`, so is one that the last release left.
    """
    content = {index: block for index, block in enumerate(blocks) if body.is_content(block)}
    found = {index for index, block in content.items() if says_it_is_placeholder(block)}
    unmarked = {
        index: words
        for index, block in content.items()
        if index not in found and not all_marks(block.text, ()) and (words := words_in(block.text))
    }
    standing = _in_each_group(blocks, unmarked)
    if evidence and not standing.issuperset(unmarked.values()):
        standing |= _left_by_last_release(evidence)
    return found | {index for index, words in unmarked.items() if words in standing}


def says_it_is_placeholder(block: Block) -> bool:
    if leads_to_branch(block):
        return True
    return bool(_USUAL_WORDS.fullmatch(block.text.replace("_", " ")) or _BLANK_TO_FILL.fullmatch(block.text))


def _in_each_group(blocks: Sequence[Block], lines: dict[int, Words]) -> set[Words]:
    """Return the lines that each group has. A breaking change is often listed twice, so its group does not count."""
    paths = body.groups_of(blocks)
    filled = {paths[index][-1] for index, block in enumerate(blocks) if paths[index] and body.is_content(block)}
    groups = {heading for heading in filled if group_kind(blocks[heading].title) != BREAKING}
    homes: dict[Words, set[int]] = defaultdict(set)
    for index, words in lines.items():
        homes[words].update(paths[index][-1:])
    return {words for words, headings in homes.items() if len(groups) > 1 and headings >= groups}


def _left_by_last_release(evidence: Evidence) -> set[Words]:
    """Return the lines that stayed unreleased when the section of the last release was written and tagged."""
    release = evidence.latest_listed()
    if not (release and release.version):
        return set()
    [tagged] = evidence.as_tagged([release.version])
    return left_unreleased(tagged, release.version)


def left_unreleased(tagged: Document, tag: str) -> set[Words]:
    """Return the lines that the file has as unreleased at a tag, although it has that tag's section."""
    if tagged.section_named(tag) not in tagged.releases:
        return set()
    # A planned version may hold real entries that wait for it.
    drafts = [draft for draft in tagged.drafts if not draft.name]
    return {words_in(block.text) for draft in drafts for block in tagged.markup.blocks(draft.body)}
