"""Finding the commits that a revert names."""

import re
from collections.abc import Container, Iterable, Sequence
from functools import cached_property

from changelog.commits.revert_claims import Claim, PullReference
from changelog.commits.weight import words_of
from changelog.messages.forge_wordings import OPENINGS, pull_reference, split_reference, unwrapped
from changelog.messages.trailers import change_number
from changelog.model.history import RemoteUrl, Revision
from changelog.model.merged_branches import MergedBranches
from changelog.support.grouping import grouped
from changelog.support.text import first_line, title_opening

SHORT_ID = 7
_CUT = "..."


class TargetFinder:
    """Looks up what the reverts of one release name. Each index is built on first use."""

    def __init__(self, revisions: Sequence[Revision], ancestors: Container[str], remote: RemoteUrl | None) -> None:
        self.branches = MergedBranches(revisions)
        self._revisions = revisions
        self._ancestors = ancestors
        self._remote = remote
        self._taken: set[str] = set()

    def targets(self, index: int, claim: Claim) -> tuple[list[Revision | None], str]:
        """Find what a revert undoes, with None for what is outside the release, and say by what means.

        Call it for the oldest revert first: a title does not name a commit that is reverted already.
        """
        targets = [self._with_id(prefix) for prefix in claim.ids]
        means = "id"
        if not any(targets):
            targets = [each for named in claim.pull_requests for each in self._with_number(named, index)]
            means = "pull request"
            if not any(targets):
                targets, means = [self._with_title(claim, index)], "title"
            if any(targets) and any(prefix in self._ancestors for prefix in claim.ids):
                targets = []
        for target in filter(None, targets):
            self._taken.update(each.id for each in (target, *self.branches.brought_by(target)))
        return targets, means

    def _with_id(self, prefix: str) -> Revision | None:
        return next((each for each in self._by_id.get(prefix[:SHORT_ID], ()) if each.id.startswith(prefix)), None)

    def _with_number(self, named: PullReference, before: int) -> Sequence[Revision | None]:
        found = self._earlier(self._by_number.get(named.number, ()), before)
        if found and _is_of_another_repository(named, self._remote):
            # It may be this repository under a former name, and then the words agree too.
            subject = first_line(unwrapped(self._revisions[before].message)).casefold()
            found = [each for each in found if words_of(unwrapped(each.message)) in subject]
        return found or [None]

    def _with_title(self, claim: Claim, before: int) -> Revision | None:
        """Find the one earlier commit that has the quoted title, with or without a pull request's number."""
        if not claim.title:
            return None
        places: Iterable[int] = self._by_opening.get(title_opening(claim.title), ())
        alike = self._earlier(range(before) if claim.title.endswith(_CUT) else places, before)
        found = [each for each in alike if _has_title(each, claim.title)]
        if claim.pull_requests:
            found = [each for each in found if change_number(each.message) is None]
        # A merge and its commit may share a title. An id, though stale, was that of the commit.
        brought = {each.id for merge in found for each in self.branches.brought_by(merge)}
        if claim.ids and any(each.id in brought for each in found):
            found = [each for each in found if len(each.parents) < 2]
        else:
            found = [each for each in found if each.id not in brought]
        found = [each for each in found if first_line(each.message) == claim.title] or found
        return found[0] if len(found) == 1 else None

    def _earlier(self, places: Iterable[int], before: int) -> list[Revision]:
        earlier = (self._revisions[index] for index in places if index < before)
        return [revision for revision in earlier if revision.id not in self._taken]

    @cached_property
    def _by_id(self) -> dict[str, list[Revision]]:
        return grouped(self._revisions, lambda revision: revision.id[:SHORT_ID])

    @cached_property
    def _by_number(self) -> dict[int | None, list[int]]:
        return grouped(range(len(self._revisions)), lambda index: change_number(self._revisions[index].message))

    @cached_property
    def _by_opening(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for index, revision in enumerate(self._revisions):
            message = revision.message
            found.setdefault(title_opening(message).rstrip(), []).append(index)
            if message.startswith(OPENINGS) and (title := unwrapped(message)) is not message:
                found.setdefault(title_opening(title), []).append(index)
        return found


def _is_of_another_repository(named: PullReference, remote: RemoteUrl | None) -> bool:
    """Whether the reference names another repository than the remote does.

    The owner is not compared, so that a fork gives the same notes. A remote on disk tells nothing.
    """
    if not named.repository or not remote or not re.match(r"(?!file:)[^/\\:]{2,}:", remote.url):
        return False
    name = remote.url.partition("?")[0].rstrip("/").removesuffix(".git").rpartition("/")[2]
    return name.lower() != named.repository.lower()


def _has_title(revision: Revision, quoted: str) -> bool:
    """Whether `quoted` is the commit's subject or its pull request's title, with or without the number."""
    title, reference = split_reference(quoted)
    for subject in (first_line(revision.message), first_line(unwrapped(revision.message))):
        bare = split_reference(subject)[0]
        is_cut_short = quoted.endswith(_CUT) and subject.startswith(quoted.removesuffix(_CUT))
        if is_cut_short or bare == quoted or (bare == title and pull_reference(revision.message) == reference):
            return True
    return False
