"""Adding the entries that a section lacks, and removing those of commits that are gone."""

import logging
import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from itertools import takewhile

from changelog.document import body
from changelog.document.markup import BLANK, Block, lines_of
from changelog.document.matching import Matches, description_of, holds_id, key_of, match
from changelog.document.printed_entries import adds_nothing, match_printed, quotes, says_only
from changelog.document.words import Words, commit_ids_in, words_in
from changelog.model.context import Commit
from changelog.support.text import first_line

log = logging.getLogger(__name__)


def without_withdrawn(blocks: Sequence[Block], matches: Matches, withdrawn: Sequence[Commit]) -> list[Block]:
    """Remove each entry that is still in the words of a commit which is no longer to be released."""
    gone = set()
    for index, commits in match_printed(blocks, withdrawn).items():
        block = blocks[index]
        if block.kind != "entry" or any(quotes(block, commit) for commit in matches.get(index, ())):
            continue
        own = [commit for commit in commits if holds_id(block, commit) or not commit_ids_in(block.text)]
        if any(says_only(block, commit) for commit in own):
            log.warning("removed an entry whose commit was reverted, replaced or released: %s", _first_line(block))
            gone.add(index)
        elif index not in matches and index in match(blocks, commits):
            log.warning("kept an edited entry whose commit was reverted, replaced or released: %s", _first_line(block))
    return body.without(blocks, gone) if gone else list(blocks)


def without_superseded(blocks: Sequence[Block], commits: Iterable[Commit]) -> list[Block]:
    """Remove each untouched entry of a change that now reads otherwise, because later commits were folded into it."""
    gone = set()
    for commit in (each for each in commits if each.absorbed and not each.merge_commit):
        numbers = set(key_of(first_line(commit.message))[1])
        for index, block in enumerate(blocks):
            words, cited = key_of(block.text) if block.kind == "entry" else ((), ())
            is_current = quotes(block, commit) and numbers <= set(cited)
            is_its_own = " ".join(_without_figures(description_of(commit))) in " ".join(_without_figures(words))
            if words and is_its_own and not is_current and adds_nothing(block, commit.absorbed):
                gone.add(index)
    return body.without(blocks, gone) if gone else list(blocks)


def _first_line(block: Block) -> str:
    return lines_of(block.text)[0].strip()


def _split_by_commit(blocks: Sequence[Block], commits: Sequence[Commit]) -> list[Block]:
    """Split the paragraphs and tables of a template that prints a line, and no list item, for each commit."""
    if all(block.kind != "prose" for block in blocks):
        return list(blocks)
    matches = match_printed(blocks, commits)
    result = []
    for index, block in enumerate(blocks):
        lines = [Block("prose", line) for line in lines_of(block.text)]
        is_listing = block.kind == "prose" and (index in matches or match_printed(lines, commits))
        result += lines if is_listing else [block]
    return result


def completed(
    blocks: Sequence[Block],
    rendered: Sequence[Block],
    commits: Sequence[Commit],
    listed: Collection[Commit],
    adds_prose: bool,
) -> list[Block]:
    """Add to a body what the rendered body has for the commits that are not `listed`.

    `adds_prose` also takes over the paragraphs that stand for no commit, which a person may otherwise delete for good.
    """
    content, closing = body.split_closing(blocks)
    rendered, rendered_closing = body.split_closing(_split_by_commit(rendered, commits))
    rendered_matches = match_printed(rendered, commits)
    matches = match_printed(content, commits)
    is_empty = not any(map(body.is_content, content))
    lacking = [index for index, found in rendered_matches.items() if any(each not in listed for each in found)]
    content, unaccounted = _with_figures_refreshed(content, matches, rendered, rendered_matches)
    lacking += [index for index in unaccounted if rendered[index].kind == "entry" or adds_prose or is_empty]

    counterparts = {commit: content[index] for index, found in matches.items() for commit in found}
    placed = {index: counterparts.get(found[0]) for index, found in rendered_matches.items()}
    if lacking and not content:
        return body.only(rendered, lacking) + _closing_with_gap(closing, rendered_closing)
    for index in sorted(lacking):
        following = (placed.get(later) for later in range(index + 1, _next_heading(rendered, index)))
        content = _with_block(content, rendered, index, next(filter(None, following), None))
    return content + (_closing_with_gap(closing, rendered_closing) if lacking and is_empty else closing)


def joined(blocks: Sequence[Block], more: Sequence[Block]) -> list[Block]:
    """Add to a body all that another has, each block in its group."""
    content, closing = body.split_closing(blocks)
    if not content:
        return [*more, *closing]
    more, definitions = body.split_closing(more)
    closing = [*definitions, *closing] if any(block.kind != "blank" for block in definitions) else closing
    for index, block in enumerate(more):
        if block.kind not in ("blank", "heading"):
            content = _with_block(content, more, index, None)
    return content + closing


def _closing_with_gap(closing: Sequence[Block], rendered_closing: Sequence[Block]) -> list[Block]:
    if not closing:
        return list(rendered_closing)
    return list(closing) if closing[0].kind == "blank" else [BLANK, *closing]


def _with_figures_refreshed(
    content: Sequence[Block], matches: Matches, rendered: Sequence[Block], rendered_matches: Matches
) -> tuple[list[Block], list[int]]:
    """Update what a template prints besides commits, such as "3 commits since May".

    Return the body with such figures up to date, and the indexes of the rendered blocks that it lacks altogether.
    """
    others = [index for index, block in enumerate(rendered) if body.is_content(block) and index not in rendered_matches]
    if not others:
        return list(content), []
    present = Counter(words_in(block.text) for block in content if block.kind != "blank")
    whole = " ".join(" ".join(words) for words in present)
    wanted = {words_in(rendered[index].text) for index in others}
    outdated = {
        _without_figures(words): index
        for index, block in enumerate(content)
        if body.is_content(block) and index not in matches and (words := words_in(block.text)) not in wanted
    }
    refreshed, lacking = list(content), []
    for index in others:
        block = rendered[index]
        words = words_in(block.text)
        if present[words] or (block.kind == "prose" and " ".join(words) in whole):
            present[words] = max(present[words] - 1, 0)
        elif (old := outdated.pop(_without_figures(words), None)) is not None:
            refreshed[old] = body.with_bullet(block, body.bullet_of(content[old]))
        else:
            lacking.append(index)
    return refreshed, lacking


def _without_figures(words: Words) -> Words:
    return tuple("0" if re.fullmatch(r"v?[\d.]+", word) else word.removesuffix("s") for word in words)


def _next_heading(blocks: Sequence[Block], start: int) -> int:
    """Return the index of the next heading, or the length."""
    return next((index for index in range(start, len(blocks)) if blocks[index].kind == "heading"), len(blocks))


def _gap_above(blocks: Sequence[Block], index: int) -> list[Block]:
    start = index
    while start and blocks[start - 1].kind == "blank":
        start -= 1
    return list(blocks[start:index])


def _gap_below(blocks: Sequence[Block], index: int) -> list[Block]:
    return list(takewhile(lambda block: block.kind == "blank", blocks[index + 1 :]))


def _with_block(content: list[Block], rendered: Sequence[Block], index: int, follower: Block | None) -> list[Block]:
    """Put a rendered block into its group, ahead of `follower` if that is there. Missing headings are added."""
    paths, rendered_paths = body.groups_of(content), body.groups_of(rendered)
    path: tuple[int, ...] = ()
    missing = list(rendered_paths[index])
    while missing and (found := _subgroup(content, paths, path, rendered[missing[0]])) is not None:
        path, missing = (*path, found), missing[1:]
    if not missing:
        members = [at for at, block in enumerate(content) if paths[at] == path and block.kind != "blank"]
        return _with_block_in_group(content, members, rendered, index, follower)

    later_headings = [block for block in rendered[missing[0] + 1 :] if block.level == rendered[missing[0]].level]
    later = (_subgroup(content, paths, path, heading) for heading in later_headings if heading.kind == "heading")
    stop = next((at for at in later if at is not None), len(content))
    inside = [at for at in range(stop) if paths[at][: len(path)] == path and content[at].kind != "blank"]
    new = [block for at in missing for block in (*_gap_above(rendered, at), rendered[at])]
    new += [*_gap_below(rendered, missing[-1]), rendered[index]]
    if inside and new[0].kind != "blank":
        new.insert(0, BLANK)
    return body.inserted(content, max(inside, default=-1) + 1, new)


def _subgroup(
    content: Sequence[Block], paths: Sequence[tuple[int, ...]], parent: tuple[int, ...], heading: Block
) -> int | None:
    children = [at for at, block in enumerate(content) if block.kind == "heading" and paths[at][:-1] == parent]
    same_name = [at for at in children if content[at].title == heading.title]
    return next(iter(same_name or [at for at in children if body.is_same_group(content[at], heading)]), None)


def _with_block_in_group(
    content: list[Block], members: Sequence[int], rendered: Sequence[Block], index: int, follower: Block | None
) -> list[Block]:
    block = rendered[index]
    entries = [at for at in members if content[at].kind == "entry"]
    if block.kind != "entry" or not entries:
        if (listing := _listing_continued(content, members, rendered, index)) is not None:
            return body.inserted(content, listing + 1, [block])
        last = max(members, default=-1)
        gap = _gap_above(rendered, index)
        if not gap and members and content[last].kind != "heading":
            gap = [BLANK]
        elif not gap and members and (path := body.groups_of(rendered)[index]):
            gap = _gap_below(rendered, path[-1])
        return body.inserted(content, last + 1, [*gap, block])
    is_loose = body.is_loose(content)
    gap = [BLANK] if (body.is_loose(rendered) if is_loose is None else is_loose) else []
    block = body.with_bullet(block, body.bullet_of(content[entries[-1]]))
    ahead_of = next((at for at in entries if content[at] is follower), None)
    if ahead_of is None:
        return body.inserted(content, entries[-1] + 1, [*gap, block])
    return body.inserted(content, ahead_of, [block, *gap])


def _listing_continued(
    content: Sequence[Block], members: Sequence[int], rendered: Sequence[Block], index: int
) -> int | None:
    """Find the paragraph or table that holds the line which the template prints just above this one."""
    if not index or rendered[index].kind != "prose" or rendered[index - 1].kind != "prose":
        return None
    above = " ".join(words_in(rendered[index - 1].text))
    prose = (at for at in reversed(members) if content[at].kind == "prose")
    return next((at for at in prose if above in " ".join(words_in(content[at].text))), None)
