"""Entries as a template prints them: which commit each is for, and whether a person has added to one."""

import re
from collections import defaultdict
from collections.abc import Sequence

from changelog.document.markup import Block
from changelog.document.matching import Matches, description_of, match, wordings
from changelog.document.words import Words, words_in
from changelog.model.context import Commit

_ADDED_BY_TEMPLATES = frozenset(["breaking", "change", "closes", "by", "in", "review", "pull", "request"])
_NO_WORDS = r"!\[|<(?:img|video|hr)\b|(?m:^\s*(?:[-*_] *){3,}$)"
_ADDRESS = r"[a-z]{1,20}://[^\s<>()]+"


def match_printed(blocks: Sequence[Block], commits: Sequence[Commit]) -> Matches:
    """Match what a template has just printed. Every block is ours, so a description counts wherever it stands."""
    found = defaultdict(list, match(blocks, commits))
    listed = {commit for matched in found.values() for commit in matched}
    unlisted = [commit for commit in commits if commit not in listed]
    texts = (
        {index: _spaced(words_in(block.text)) for index, block in enumerate(blocks) if block.kind in ("entry", "prose")}
        if unlisted
        else {}
    )
    free = sorted(texts, key=lambda index: index in found)
    for commit in sorted(unlisted, key=lambda each: -len(description_of(each))):
        for phrase in map(_spaced, filter(None, wordings(commit))):
            index = next(
                (index for index in free if phrase in texts[index] and not _is_taken(blocks[index], found.get(index))),
                None,
            )
            if index is not None:
                texts[index] = texts[index].replace(phrase, " \0 ", 1)
                found[index].append(commit)
                break
    return dict(found)


def _is_taken(block: Block, commits: Sequence[Commit] | None) -> bool:
    """A paragraph, or an item with others nested in it, may be for several commits."""
    return bool(commits) and block.kind == "entry" and not re.search(r"\n\s+[-*+] ", block.text)


def _spaced(words: Words) -> str:
    return f" {' '.join(words)} "


def quotes(block: Block, commit: Commit) -> bool:
    """Whether the block has the commit's own description in it."""
    description = description_of(commit)
    return not description or _spaced(description) in _spaced(words_in(block.text))


def says_only(block: Block, commit: Commit) -> bool:
    """Whether the block is the commit's description, and holds nothing that a person could have added."""
    return quotes(block, commit) and adds_nothing(block, [commit])


def adds_nothing(block: Block, commits: Sequence[Commit]) -> bool:
    """Whether these commits account for each word, address, image and rule of the block."""
    people = [each.revision.author_name for each in commits] + [each.remote.username for each in commits if each.remote]
    source = " ".join(
        filter(None, [*(each.raw_message for each in commits), *(each.scope for each in commits), *people])
    )
    if not _ADDED_BY_TEMPLATES.union(words_in(source)).issuperset(words_in(block.text)):
        return False
    if any(found not in source for found in re.findall(_NO_WORDS, block.text)):
        return False
    known = {*re.findall(r"[\w-]+", source), *(each.id for each in commits), *(each.id[:7] for each in commits)}
    known |= {str(each.remote.pr_number) for each in commits if each.remote}
    links = {link.href for each in commits for link in each.links}
    addresses = re.findall(rf"(?<=\]\()[^\s<>()]+|{_ADDRESS}", block.text)
    return all(each in source or each in links or _names_one_of(each, known) for each in addresses)


def _names_one_of(address: str, known: set[str]) -> bool:
    """Whether it is the page of a commit, a number or a user that the commit has."""
    last = address.rstrip("/").rpartition("/")[2]
    is_page = last.isdigit() or "/commit" in address or address.count("/") == 3
    return is_page and last in known
