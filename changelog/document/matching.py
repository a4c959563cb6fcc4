"""Which commits the entries of a section stand for: by id, else by pull request, else by their words."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate

from changelog.document.markup import Block, lines_of
from changelog.document.words import Words, commit_ids_in, numbers_in, stems_of, words_in
from changelog.messages.trailers import change_number
from changelog.model.context import Commit
from changelog.support.text import first_line

_SHORT_ID = 7
_TELLING_LENGTH = 3
"""So many words in a row name a commit wherever they stand. Fewer must begin the entry."""
_NESTED_ITEM = re.compile(r"\n(?=\s*(?:[-*+]|\d+[.)])\s)")
_LABELS = re.compile(r"\s*(?:<!--\s*)?(?:[-*+]\s+|\d+[.)]\s+)?(?:(?:[*_]*[(\[].*?[)\]]|\*\*.*?\*\*|\S+:)[*_:]*\s+)*")
_ADDED_BY_TEMPLATES = frozenset(["breaking", "change", "closes", "by", "in", "review"])


@dataclass(eq=False)
class _Passage:
    """An entry, an item nested in one, a paragraph or a comment."""

    block: int
    text: str
    words: Words
    label_length: int
    """How many words, such as a scope, come before the entry proper."""
    line_starts: Collection[int]
    """Where the lines of a paragraph or a table begin, since a template may print one for each commit."""
    commits: list[Commit] = field(default_factory=list)
    used: set[int] = field(default_factory=set)
    """The positions of the words that are accounted for."""


def match(
    blocks: Sequence[Block], commits: Sequence[Commit], former_ids: Mapping[str, Commit] | None = None
) -> dict[int, list[Commit]]:
    """Return the commits that each block stands for, by its index. `commits` come oldest first."""
    passages = list(_passages(blocks)) if commits else []
    _match_ids(passages, [*((commit.id, commit) for commit in commits), *(former_ids or {}).items()])
    _match_numbers(passages, _unlisted(commits, passages))
    _match_words(passages, _unlisted(commits, passages))
    # A template may list one commit twice, as a feature and as a breaking change.
    _match_words([passage for passage in passages if not passage.commits], commits)
    if strays := [each for each in passages if not each.commits and blocks[each.block].kind == "entry"]:
        _match_loosely(strays, _unlisted(commits, passages))
    found: dict[int, list[Commit]] = defaultdict(list)
    for passage in passages:
        if passage.commits:
            found[passage.block] += passage.commits
    return dict(found)


def _passages(blocks: Sequence[Block]) -> Iterable[_Passage]:
    for index, block in enumerate(blocks):
        if block.kind in ("entry", "prose", "comment"):
            for text in _NESTED_ITEM.split(block.text):
                labels = _LABELS.match(text[:200])
                label_length = len(words_in(labels[0])) if labels else 0
                line_starts = _line_starts(text) if block.kind == "prose" else ()
                yield _Passage(index, text, words_in(text), label_length, line_starts)


def _line_starts(text: str) -> set[int]:
    return set(accumulate((len(words_in(line)) for line in lines_of(text)), initial=0))


def _unlisted(commits: Sequence[Commit], passages: Sequence[_Passage]) -> list[Commit]:
    listed = {commit for passage in passages for commit in passage.commits}
    return [commit for commit in commits if commit not in listed]


def _match_ids(passages: Sequence[_Passage], commits: Sequence[tuple[str, Commit]]) -> None:
    by_short_id = defaultdict(list)
    for id_, commit in commits:
        by_short_id[id_[:_SHORT_ID]].append((id_, commit))
    for passage in passages:
        for written in commit_ids_in(passage.text):
            for id_, commit in by_short_id.get(written[:_SHORT_ID], ()):
                if id_.startswith(written) and commit not in passage.commits:
                    _claim(passage, commit)


def _match_numbers(passages: Sequence[_Passage], commits: Sequence[Commit]) -> None:
    """Several commits may name one pull request. An entry in the words of one of them stands for that one alone."""
    by_number = defaultdict(list)
    for commit in commits:
        by_number[_pull_request(commit)].append(commit)
    holders = defaultdict(list)
    for passage in passages:
        for number in numbers_in(passage.text) if not passage.commits else ():
            holders[number].append(passage)
    for number, holding in holders.items():
        _match_words(holding, by_number.get(number, ()))
    for number, holding in holders.items():
        unlisted = _unlisted(by_number.get(number, ()), holding)
        for passage in holding:
            # In a list of several numbers, the words of one commit do not rule out the others.
            if len(by_number.get(number, ())) == 1 or not passage.commits:
                for commit in unlisted:
                    _claim(passage, commit)


def _pull_request(commit: Commit) -> int | None:
    return (commit.remote and commit.remote.pr_number) or change_number(commit.raw_message)


def _match_words(passages: Sequence[_Passage], commits: Sequence[Commit]) -> None:
    """Longer wordings go first, and each word of an entry is used once, so like commits need an entry each."""
    if not (passages and commits):
        return
    waiting: dict[Words, list[Commit]] = defaultdict(list)
    for commit in reversed(commits):
        for wording in _wordings(commit):
            waiting[wording].append(commit)
    places: dict[str, list[tuple[_Passage, int]]] = defaultdict(list)
    for passage in passages:
        for position, word in enumerate(passage.words):
            places[word].append((passage, position))
    matched = set()
    for wording in sorted(waiting, key=len, reverse=True):
        candidates = [commit for commit in waiting[wording] if commit not in matched]
        offset = min(range(len(wording)), key=lambda index: len(places.get(wording[index], ())))
        for passage, position in places.get(wording[offset], ()):
            if candidates and _is_free_at(passage, position - offset, wording):
                passage.used.update(range(position - offset, position - offset + len(wording)))
                passage.commits.append(candidates.pop())
                matched.add(passage.commits[-1])


def _match_loosely(passages: Sequence[_Passage], commits: Sequence[Commit]) -> None:
    """Match an entry that has all of a description's telling words, in another order or tense.

    A description without words, such as an emoji or an address, must be there as it is.
    """
    stems = {passage: stems_of(passage.words) for passage in passages} if commits else {}
    for commit in commits:
        description = _description(commit)
        wanted, subject = stems_of(description), first_line(commit.message).strip()
        if len(wanted) >= _TELLING_LENGTH:
            # A long entry may have the words by chance.
            fitting = (each for each, own in stems.items() if wanted <= own and len(own) <= 2 * len(wanted))
        elif subject and not description:
            fitting = (each for each in stems if subject in each.text.replace("\\", ""))
        else:
            continue
        if passage := next(fitting, None):
            passage.commits.append(commit)
            del stems[passage]


def _is_free_at(passage: _Passage, start: int, wording: Words) -> bool:
    end = start + len(wording)
    if start < 0 or passage.words[start:end] != wording or not passage.used.isdisjoint(range(start, end)):
        return False
    if len(wording) >= _TELLING_LENGTH or start in passage.line_starts:
        return True
    return not passage.commits and start <= passage.label_length < end


def _wordings(commit: Commit) -> list[Words]:
    description = _description(commit)
    wordings = [words_in(commit.scope or "") + description, description]
    if commit.breaking_description:
        wordings.append(words_in(first_line(commit.breaking_description)))
    return [wording for wording in dict.fromkeys(wordings) if wording]


def _description(commit: Commit) -> Words:
    return words_in(first_line(commit.message))


def _claim(passage: _Passage, commit: Commit) -> None:
    passage.commits.append(commit)
    description = _description(commit)
    if (start := _position(description, passage.words)) is not None:
        passage.used.update(range(start, start + len(description)))


def _position(part: Words, whole: Words) -> int | None:
    return next((start for start in range(len(whole)) if whole[start : start + len(part)] == part), None)


def quotes(block: Block, commit: Commit) -> bool:
    """Whether the block has the commit's own description in it."""
    return _position(_description(commit), words_in(block.text)) is not None


def says_only(block: Block, commit: Commit) -> bool:
    """Whether the block is the commit's description, and holds no word that a person could have added."""
    people = [commit.revision.author_name, commit.remote.username if commit.remote else None]
    known = words_in(" ".join(filter(None, [commit.raw_message, commit.scope, *people])))
    return quotes(block, commit) and _ADDED_BY_TEMPLATES.union(known).issuperset(words_in(block.text))


def holds_id(block: Block, commit: Commit) -> bool:
    return any(commit.id.startswith(written) for written in commit_ids_in(block.text))
