"""Which commits the entries of a section stand for: by the file's history, else by their marks, else by their words."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from itertools import islice

from changelog.document.marks import Mark, all_marks, cited_marks
from changelog.document.markup import Block, lines_of
from changelog.document.words import Words, clause_ends, commit_ids_in, words_in
from changelog.messages.closed_issues import issues_closed_by
from changelog.messages.forge_wordings import pull_reference
from changelog.messages.trailers import change_number
from changelog.model.context import Commit
from changelog.support.text import first_line

Matches = dict[int, list[Commit]]
EntryKey = tuple[Words, Words]

_SHORT_ID = 7
_NESTED_ITEM = re.compile(r"\n(?=[ \t]*(?:[-*+]|\d+[.)])\s)")
_LABELS = re.compile(r"\s*(?:<!--\s*)?(?:[-*+]\s+|\d+[.)]\s+)?(?:(?:[*_]*[(\[].*?[)\]]+|\*\*.*?\*\*|\S+:)[*_:]*\s+)*")
_DENYING_LABELS = frozenset(["not", "todo", "planned", "revert", "reverted", "known"])
_CREDIT = re.compile(
    r"\b(?:(?i:thanks)\b|(?:by|via)\s+(?:[@\[#!`*_<:]|[A-Z][a-z]|PR\b|https?:)"
    r"|(?i:closes|fixes|pr)\b:?\s*(?:[\[#!`<:0-9]|[A-Z]+-[0-9]|https?:|[\w.-]+/))"
)
_CREDITS_TO_READ = 10


@cache
def key_of(text: str) -> EntryKey:
    """Return what stays of an entry when it is rewrapped, gets another bullet, or gains a paragraph below."""
    opening = re.split(r"\n\s*\n", _NESTED_ITEM.split(text)[0])[0]
    return words_in(opening), tuple(re.findall(r"(?<=[#!])[0-9]+", opening))


@dataclass(eq=False)
class _Passage:
    """An entry, an item nested in one, a paragraph, a line of one, or a comment."""

    block: int
    text: str
    parent: "_Passage | None" = None
    worded: list[Commit] = field(default_factory=list)
    """The commits whose whole description it is."""
    commits: list[Commit] = field(default_factory=list)


class Matcher:
    """Indexes commits, oldest first, to find them in any number of sections."""

    def __init__(self, commits: Sequence[Commit]) -> None:
        self._commits = commits
        self.former_ids: dict[str, Commit] = {}
        self.merged_by: Mapping[str, str] = {}
        """For the id of each commit that a pull request's merge brought in, that pull request."""
        self.owners: dict[EntryKey, list[Commit]] = {}
        """The entries whose commits the file's history tells."""
        self.deleted: Collection[Commit] = ()
        """The commits whose entries were deleted. An entry in the same words is rather another commit's."""
        self.predates: Callable[[EntryKey, Commit], bool] = lambda *_: False
        self.repositories: Collection[str] = ()
        """The names, without their owners, under which an address is this repository's."""

    def match(self, blocks: Sequence[Block]) -> Matches:
        """Return the commits that each block stands for, by its index."""
        passages = list(_passages(blocks)) if self._commits else []
        for passage in passages:
            key = key_of(passage.text)
            passage.worded = [each for each in self._worded(passage.text) if not self.predates(key, each)]
            passage.worded.sort(key=lambda each: each in self.deleted)
            passage.commits = list(self.owners.get(key, ())) if passage.parent is None else []
        listed = {commit for passage in passages for commit in passage.commits}
        for is_nested in (False, True):
            level = [passage for passage in passages if (passage.parent is not None) == is_nested]
            marks = {passage: self._marks(passage) for passage in level}
            for kinds in (["id"], ["#", "!", "pull"]):
                for passage in level:
                    for mark in (each for each in marks[passage] if each.kind in kinds):
                        passage.commits += self._marked(mark, passage, listed)
                        listed.update(passage.commits)
            self._match_words([each for each in level if not each.commits and not _is_detail(each)], listed)
        found: Matches = defaultdict(list)
        for passage in passages:
            for commit in passage.commits:
                if commit not in found[passage.block]:
                    found[passage.block].append(commit)
        return dict(found)

    def _match_words(self, passages: Sequence[_Passage], listed: set[Commit]) -> None:
        """Commits in like words need an entry each. One commit may have two, as a feature and as a breaking change."""
        for passage in passages:
            passage.commits = [commit for commit in passage.worded if commit not in listed][:1]
            listed.update(passage.commits)
        for passage in passages:
            passage.commits = passage.commits or list(passage.worded[:1])

    def _marks(self, passage: _Passage) -> list[Mark]:
        """Return the marks that the passage cites, without those that it only repeats from its own commit's message."""
        marks = cited_marks(passage.text, self.repositories)
        own = [
            *passage.worded,
            *(commit for mark in marks if mark.kind == "id" for commit in self._with_id(mark.value)),
        ]
        repeated = {mark.value for commit in own for mark in all_marks(commit.raw_message, self.repositories)}
        return [
            mark for mark in marks if mark.value not in repeated or any(each in own for each in self._named_by(mark))
        ]

    def _marked(self, mark: Mark, passage: _Passage, listed: Collection[Commit]) -> list[Commit]:
        named = self._named_by(mark)
        if mark.kind != "id":
            named = [commit for commit in named if not self.predates(key_of(passage.text), commit)]
        if any(commit in passage.commits for commit in named):
            return []
        # Of several commits with one mark, an entry in the words of one stands for that one alone.
        if worded := [commit for commit in passage.worded if commit in named]:
            return [next((commit for commit in worded if commit not in listed), worded[0])]
        if _is_detail(passage):
            return []
        return named if mark.kind == "id" else [commit for commit in named if commit not in listed] or named[:1]

    def _named_by(self, mark: Mark) -> list[Commit]:
        if mark.kind == "id":
            return self._with_id(mark.value)
        pulls = self._by_pull.get(mark.value, ())
        if found := [commit for kind, commit in pulls if mark.kind in (kind, "pull") or kind == "any"]:
            return list(dict.fromkeys(found))
        closers = self._by_closed_issue.get(mark.value, []) if mark.kind == "#" else []
        return closers if len({commit.id for commit in closers}) == 1 else []

    def _with_id(self, written: str) -> list[Commit]:
        found = [commit for id_, commit in self._by_short_id.get(written[:_SHORT_ID], ()) if id_.startswith(written)]
        return list(dict.fromkeys(found)) or [each for id_, each in self.former_ids.items() if id_.startswith(written)]

    def _worded(self, text: str) -> list[Commit]:
        """Find the commits whose description begins the text, after any labels, and ends where a clause of it does."""
        words, label_length, ends = _analysed(text)
        ends = {end for end in ends if end <= label_length + self._longest_wording}
        spans = sorted(
            ((start, end) for start in range(label_length + 1) for end in ends), key=lambda at: at[0] - at[1]
        )
        found = [commit for start, end in spans for commit in self._by_wording.get(words[start:end], ()) if start < end]
        # A description without words, such as an emoji or an address, must be there as it is.
        found += [
            each for each in self._by_wording.get((), ()) if first_line(each.message).strip() in text.replace("\\", "")
        ]
        return list(dict.fromkeys(found))

    @cached_property
    def _longest_wording(self) -> int:
        return max(map(len, self._by_wording), default=0)

    @cached_property
    def _by_short_id(self) -> Mapping[str, list[tuple[str, Commit]]]:
        found = defaultdict(list)
        for commit in self._commits:
            for each in [*_spellings(commit), *(commit.absorbed if commit.merge_commit else ())]:
                found[each.id[:_SHORT_ID]].append((each.id, commit))
        return found

    @cached_property
    def _by_pull(self) -> Mapping[str, list[tuple[str, Commit]]]:
        """By number, each with the kind of mark that its forge uses for it."""
        found = defaultdict(list)
        for commit in self._commits:
            for each in _spellings(commit):
                for reference in filter(None, [pull_reference(each.raw_message), self.merged_by.get(each.id)]):
                    found[re.sub(r"\D", "", reference)].append(
                        (reference[0] if reference[0] in "#!" else "pull", commit)
                    )
                if number := (each.remote and each.remote.pr_number) or _review_number(each):
                    found[str(number)].append(("any", commit))
        return found

    @cached_property
    def _by_closed_issue(self) -> Mapping[str, list[Commit]]:
        found = defaultdict(list)
        for commit in self._commits:
            closed = [*issues_closed_by(commit.raw_message), *issues_closed_by(f"\n{first_line(commit.message)}")]
            for mark in all_marks(" ".join(closed), self.repositories):
                found[mark.value].append(commit)
        return found

    @cached_property
    def _by_wording(self) -> Mapping[Words, list[Commit]]:
        found = defaultdict(list)
        for commit in self._commits:
            for wording in wordings(commit) if commit.message.strip() else ():
                found[wording].append(commit)
        return found


def match(blocks: Sequence[Block], commits: Sequence[Commit], repositories: Collection[str] = ()) -> Matches:
    """Return the commits that each block stands for by its marks and words alone. `commits` come oldest first."""
    matcher = Matcher(commits)
    matcher.repositories = repositories
    return matcher.match(blocks)


def _passages(blocks: Sequence[Block]) -> Iterator[_Passage]:
    for index, block in enumerate(blocks):
        if block.kind in ("entry", "prose", "comment"):
            first, *nested = _NESTED_ITEM.split(block.text)
            parent = _Passage(index, first)
            yield parent
            yield from (_Passage(index, text, parent) for text in nested)
            if block.kind != "entry":  # A template may print a line, and no list item, for each commit.
                yield from (_Passage(index, line) for line in lines_of(first)[1:])


def _is_detail(passage: _Passage) -> bool:
    """Whether it is nested in a commit's entry, as the steps of a breaking note are."""
    return bool(passage.parent and passage.parent.commits)


@cache
def _analysed(text: str) -> tuple[Words, int, set[int]]:
    """Return the words, how many of them are labels such as a scope, and where a description may end."""
    words, labels = words_in(text), _LABELS.match(text[:200])
    ends = set(clause_ends(text))
    ends |= {index for index, word in enumerate(words) if word == "in" and index + 1 in ends}
    ends |= {len(words_in(text[: credit.start()])) for credit in islice(_CREDIT.finditer(text), _CREDITS_TO_READ)}
    if not text.lstrip().startswith(("-", "*", "+")):
        ends.add(len(words_in(text.partition("\n")[0])))
    label_words = words_in(labels[0]) if labels else ()
    if not _DENYING_LABELS.isdisjoint(label_words):  # It counts only as a commit's own scope.
        return words, 0, ends
    return words, len(label_words), ends


def _spellings(commit: Commit) -> list[Commit]:
    """Return the commit and the repeats that were folded into it. An earlier update of a dependency is no repeat."""
    description = description_of(commit)
    return [commit, *(each for each in commit.absorbed if each.id == commit.id or description_of(each) == description)]


def _review_number(commit: Commit) -> int | None:
    return None if pull_reference(commit.raw_message) else change_number(commit.raw_message)


def description_of(commit: Commit) -> Words:
    return words_in(re.sub(r"\(pull request #[0-9]+(?:, .*)?\)$", "", first_line(commit.message)))


def wordings(commit: Commit) -> list[Words]:
    """Return the words in which a template may print the commit."""
    description = description_of(commit)
    found = [words_in(commit.scope or "") + description, description] if description else [description]
    if note := words_in(first_line(commit.breaking_description or "")):
        found.append(note)
    return list(dict.fromkeys(found))


def holds_id(block: Block, commit: Commit) -> bool:
    return any(commit.id.startswith(written) for written in commit_ids_in(block.text))
