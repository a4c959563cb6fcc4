"""What a changelog did with the commits of its latest releases: which it listed, and under which heading."""

import logging
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from typing import NamedTuple

from changelog.document import body
from changelog.document.group_names import BREAKING, DOCUMENTATION, OTHER, group_kind
from changelog.document.markup import Block
from changelog.document.matching import match
from changelog.document.outline import Document
from changelog.model.context import Commit, Release
from changelog.model.journal import Journal

log = logging.getLogger(__name__)

_RELEASES_TO_BUILD = 5
_SECTIONS_TO_READ = 12
_SECTIONS_THAT_SHOW_A_HABIT = 3
_SHARE_OF_A_HABIT = 1 / 3
_NOT_LISTED = "it gets no entry, because the file lists no documentation changes; a Release-Note: footer gives it one"


def kind_of(commit: Commit) -> str:
    """Return the kind of group that the default notes list the commit in."""
    return BREAKING if commit.breaking else group_kind(commit.group or "") or OTHER


class _Precedent(NamedTuple):
    commits: list[Commit]
    groups: set[str]
    """The titles of the section's groups that have entries."""
    listed: dict[Commit, str]
    """The title of the group that each listed commit stands in; empty outside any group."""


class Precedents:
    """Builds a few of the file's releases, and only when a question needs them."""

    def __init__(self, document: Document, release_named: Callable[[str], Release | None]) -> None:
        self._markup = document.markup
        self._release_named = release_named
        # A run changes the sections, and must not learn from its own work.
        self._sections = [(section.name, section.body) for section in document.releases[:_SECTIONS_TO_READ]]
        self._drafts = [draft.body for draft in document.drafts]

    @cached_property
    def _precedents(self) -> list[_Precedent]:
        return [
            _precedent(self._markup.blocks(text), release.commits)
            for name, text in self._sections[:_RELEASES_TO_BUILD]
            if (release := self._release_named(name))
        ]

    @cached_property
    def group_titles(self) -> Mapping[str, str]:
        """For each kind of commit, the title of the group that most of them went under."""
        votes: dict[str, Counter[str]] = defaultdict(Counter)
        for precedent in self._precedents:
            for commit, title in precedent.listed.items():
                if title:
                    votes[kind_of(commit)][title] += 1
        titles = {kind: counts.most_common(1)[0][0] for kind, counts in votes.items()}
        # Entries in a person's own words match no commit. But where one kind and one group are left, they go together.
        for precedent in self._precedents * 2:  # What a later section settles may decide an earlier one.
            kinds = set(map(kind_of, precedent.commits)) - {DOCUMENTATION}
            groups = precedent.groups - {titles[kind] for kind in kinds & titles.keys()}
            kinds -= titles.keys()
            if len(kinds) == len(groups) == 1:
                titles[kinds.pop()] = groups.pop()
        return titles

    @cached_property
    def lists_documentation(self) -> bool:
        """Whether changes to the documentation get entries. In doubt they do."""
        for text in [*self._drafts, *(text for _, text in self._sections)]:
            titles = [block.title for block in self._markup.blocks(text) if block.kind == "heading"]
            if DOCUMENTATION in map(group_kind, titles):
                return True
        # A release of nothing else lists them in any file.
        mixed = [each for each in self._precedents if set(map(kind_of, each.commits)) != {DOCUMENTATION}]
        were_listed = [
            commit in each.listed for each in mixed for commit in each.commits if kind_of(commit) == DOCUMENTATION
        ]
        if were_listed:
            return sum(were_listed) >= len(were_listed) * _SHARE_OF_A_HABIT
        # There were none to list. A file that follows its commits would have them; one written by hand would not.
        follows_commits = 2 * sum(len(each.listed) for each in mixed) >= sum(len(each.commits) for each in mixed)
        return follows_commits or len(self._sections) < _SECTIONS_THAT_SHOW_A_HABIT

    def leave_out_unwanted(self, releases: Iterable[Release], journal: Journal) -> None:
        """Take the changes to the documentation out, if the file lists none. A release keeps its only entries."""
        for release in releases:
            wanted = [commit for commit in release.commits if kind_of(commit) != DOCUMENTATION or commit.note]
            if len(wanted) < len(release.commits) and (wanted or not release.version) and not self.lists_documentation:
                log.info("the changelog lists no documentation changes, so %s gets none", release.version or "HEAD")
                for commit in set(release.commits).difference(wanted):
                    journal.note(commit.id, "changelog", _NOT_LISTED)
                release.commits = wanted


def _precedent(blocks: list[Block], commits: list[Commit]) -> _Precedent:
    titles = [blocks[path[0]].title if path else "" for path in body.groups_of(blocks)]
    groups = {title for title, block in zip(titles, blocks, strict=True) if title and block.kind == "entry"}
    listed = {commit: titles[index] for index, found in match(blocks, commits).items() for commit in found}
    return _Precedent(commits, groups, listed)
