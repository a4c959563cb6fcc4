"""What one update is to write, and the commits that it is about."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

from changelog.document.markup import Block
from changelog.document.matching import match
from changelog.document.outline import Document, Section
from changelog.document.words import Words, numbers_in, words_in
from changelog.messages.trailers import change_number
from changelog.model.context import Commit, Release
from changelog.model.history import ancestry


class Origin(NamedTuple):
    """How a heading came into the file."""

    is_committed: bool
    commit: str | None = None
    """The commit that added it, if no release in the file has that commit yet."""


class Evidence(NamedTuple):
    """What the repository can tell besides its releases. Each question costs a call to git, so few runs ask."""

    withdrawn: Callable[[], Sequence[Commit]]
    """Commits that were reverted, amended, rebased or reworded by a note, in their former words.

    So are those that a release on another branch shipped, if that gets no section.
    """
    latest_listed: Callable[[], Release | None]
    """The newest tagged release that the file has."""
    origin_of: Callable[[str], Origin | None]
    as_tagged: Callable[[Sequence[str]], list[Document]]
    """The file as each of these tags has it."""
    edits: Callable[[], list[tuple[Document, Document]]]
    """The file before and after each of its latest changes, oldest first. The last is the one not yet committed."""


class Work(NamedTuple):
    adding: Sequence[Release]
    """The releases to write, newest first."""
    coming: Release | None
    """The one of them that has no tag yet."""
    unreleased: Release | None
    announced: Sequence[Section]
    """The sections on top whose tags are still to come."""
    adds_unreleased: bool = True
    """Whether the file gets an unreleased section if it has none."""
    knows_unreleased: bool = True
    """Whether the unreleased commits were read at all."""
    replaces: str | None = None
    """The announced version whose section the coming release takes over."""


def oldest_first(release: Release) -> list[Commit]:
    order = {revision.id: index for index, revision in enumerate(release.revisions)}
    return sorted(release.commits, key=lambda commit: order.get(commit.id, len(order)))


class Pending:
    """The commits that no finished section of the file covers yet, oldest first, each with its release."""

    def __init__(self, work: Work) -> None:
        self.releases = [*reversed(work.adding), *filter(None, [work.unreleased])]
        self.homes = {commit: release for release in self.releases for commit in oldest_first(release)}
        self._former_ids: dict[str, Commit] = {}
        self.reworded: dict[Words, list[Commit]] = {}
        """The commits of entries that have no trace of them left."""

    def match(self, blocks: Sequence[Block]) -> dict[int, list[Commit]]:
        found = match(blocks, list(self.homes), self._former_ids)
        strays = [index for index, block in enumerate(blocks) if block.kind == "entry" and index not in found]
        listed = {commit for commits in found.values() for commit in commits} if strays else set()
        for index in strays:
            text = blocks[index].text
            merged = [commit for number in sorted(numbers_in(text)) for commit in self._merged_by.get(number, ())]
            commits = self.reworded.get(words_in(text), merged)
            if unlisted := [commit for commit in commits if commit not in listed]:
                found[index] = unlisted
        return found

    @cached_property
    def _merged_by(self) -> dict[int, list[Commit]]:
        """The commits of each pull request that only its merge commit names."""
        revisions = {revision.id: revision for release in self.releases for revision in release.revisions}
        commits = {commit.id: commit for commit in self.homes}
        line = list(revisions.values())[-1:]
        while line and line[-1].parents and (parent := revisions.pop(line[-1].parents[0], None)):
            line.append(parent)
        merged = {}
        for revision in reversed(line):
            side = ancestry(revision.parents[1:], lambda id_: revisions[id_].parents if id_ in revisions else ())
            ids = sorted(id_ for id_ in side if revisions.pop(id_, None))
            if ids and (number := change_number(revision.message)):
                merged[number] = [commits[id_] for id_ in ids if id_ in commits]
        return merged

    def listed_in(self, blocks: Sequence[Block]) -> set[Commit]:
        return {commit for commits in self.match(blocks).values() for commit in commits}

    def learn_former_ids(self, withdrawn: Sequence[Commit]) -> None:
        """An amended or rebased commit keeps its author and their date, and so keeps the entry with its old id."""
        by_authorship: dict[tuple[int, str | None], list[Commit]] = {}
        for commit in self.homes:
            by_authorship.setdefault(commit.revision.likeness[:2], []).append(commit)
        for old in withdrawn:
            alike = by_authorship.get(old.revision.likeness[:2], [])
            if len(alike) > 1:
                alike = [commit for commit in alike if commit.revision.likeness == old.revision.likeness]
            if len(alike) == 1 and alike[0].revision.committer_time >= old.revision.committer_time:
                self._former_ids[old.id] = alike[0]
