"""Finding the changes that a release on another branch has announced, although no cherry-pick links the two.

A backport that goes through a pull request of its own gets a new author and date. It keeps the words of the title.
"""

import re
from collections.abc import Callable, Iterator, Sequence

from changelog.commits.reverts import reverted_ids
from changelog.model.context import Release
from changelog.model.history import History, Revision
from changelog.model.journal import Journal
from changelog.support.grouping import grouped
from changelog.support.text import first_line, title_opening

_MOST_BACKPORTS_OF_A_TITLE = 8
_UPDATE = r"(?i)\b(?:update|upgrade|bump) .* to v?[0-9]+\.[0-9]"
_OWN_NUMBER = r"\([#!]([0-9]+)\)$"


def without_backported(
    releases: Sequence[Release],
    on_branches: Sequence[Revision],
    follows: Callable[[str, str], bool],
    history: History,
    journal: Journal,
) -> list[Release]:
    """Return the releases without the commits that repeat one of `on_branches` from an earlier release."""
    pairs = list(_pairs_with_same_title(releases, on_branches, follows))
    doubtful = {each.id: each for pair in pairs if not _are_surely_same_change(*pair) for each in pair}
    patches = history.patch_ids(list(doubtful.values())) if doubtful else {}
    repeats = set()
    for revision, backport in pairs:
        has_same_diff = revision.id in patches and patches[revision.id] == patches.get(backport.id)
        if revision.id not in repeats and (has_same_diff or _are_surely_same_change(revision, backport)):
            repeats.add(revision.id)
            journal.dropped(revision.id, f"git.branch_releases: its backport {backport.id[:7]} was released before")
    if not repeats:
        return list(releases)
    releases = [release.copy() for release in releases]
    for release in releases:
        release.commits = [commit for commit in release.commits if commit.id not in repeats]
    return releases


def _pairs_with_same_title(
    releases: Sequence[Release], on_branches: Sequence[Revision], follows: Callable[[str, str], bool]
) -> Iterator[tuple[Revision, Revision]]:
    """Yield each commit with the backports that came before it. Plain cherry-picks are told apart elsewhere."""
    reverted = {commit[:7] for revision in on_branches for commit in reverted_ids(revision.message)}
    backports = (each for each in on_branches if len(each.parents) == 1 and each.id[:7] not in reverted)
    by_title = grouped(backports, lambda backport: _bare_title(backport.message))
    # A title that the branches use again and again, such as "stamp the version", is routine and tells nothing.
    by_title = {title: alike for title, alike in by_title.items() if len(alike) <= _MOST_BACKPORTS_OF_A_TITLE}
    for revision in (revision for release in releases for revision in release.revisions):
        for backport in by_title.get(_bare_title(revision.message), ()):
            is_earlier = follows(revision.id, backport.id) and not follows(backport.id, revision.id)
            if is_earlier and revision.likeness != backport.likeness:
                yield revision, backport


def _bare_title(message: str) -> str:
    """Take off what names a branch or a pull request, as in `[1.x] fix: leak (backport #7) (#9)`."""
    title = title_opening(message)
    if title.startswith("[") and "] " in title:
        return title.partition("] ")[2]
    return title


def _are_surely_same_change(one: Revision, other: Revision) -> bool:
    """Whether one names the other, or both update to one version, which has another diff on each branch."""
    return _are_linked(one, other) or bool(re.search(_UPDATE, _bare_title(one.message)))


def _are_linked(one: Revision, other: Revision) -> bool:
    """Whether either of them names the pull request of the other."""
    for original, copy in ((one, other), (other, one)):
        number = re.search(_OWN_NUMBER, first_line(original.message))
        if number and re.search(rf"(?:[#!]|GH-|/pull/){number[1]}\b", copy.message):
            return True
    return False
