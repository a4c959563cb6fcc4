"""Cancelling a change against its revert."""

import re
from collections.abc import Sequence
from functools import cached_property

from changelog.model.history import Revision
from changelog.model.journal import Journal
from changelog.support.text import first_line

_BY_ID = r"(?m)This reverts commit ([0-9a-f]{7,64})(?:[.,]|\s*$| \()"
_SAYS_REVERT = r"(?i)\W*(?:\w+(?:\([^()]*\))?: )?(?:revert|reapply)"
_DOES_MORE = r"(?m)\Afeat|\A[^:\n]*!:|^BREAKING[ -]CHANGE|^[*-] "
_BY_FOOTER = r"(?m)^Refs: ((?:[0-9a-f]{7,64}\b[, ]*)+)$"
_BY_SUBJECT = r'(?i)revert(?: "(.+)"|(?:\([^()]*\))?!?: "?(.+?)"?)(?: \([#!]\d+\))?'
_SHORT = 7


def reverted_ids(message: str) -> list[str]:
    if "evert" not in message:
        return []
    if re.search(_DOES_MORE, message) and not re.match(_SAYS_REVERT, message):
        return []  # Such as a squash that holds a revert among its commits.
    footer = re.search(_BY_FOOTER, message) if message.startswith("revert") else None
    return re.findall(_BY_ID, message) or (re.findall(r"\w+", footer[1]) if footer else [])


def cancelled(revisions: Sequence[Revision], journal: Journal) -> set[str]:
    """The ids of one release's commits that undo each other. `revisions` come oldest first."""
    reverts = [index for index, revision in enumerate(revisions) if "evert" in revision.message]
    if not reverts:
        return set()
    finder = _Finder(revisions)
    gone: set[str] = set()
    # Newest first, so that reverting a revert brings the change back.
    for index in reversed(reverts):
        revert = revisions[index]
        targets = [] if revert.id in gone else finder.targets(index)
        undone = [target for target in targets if target and target.id not in gone]
        for target in undone:
            for revision in finder.with_merged_branch(target):
                gone.add(revision.id)
                journal.dropped(revision.id, f"git.cancel_reverts: {revert.id[:7]} reverts it in the same release")
        if undone and len(undone) == len(targets):
            gone.add(revert.id)
            journal.dropped(revert.id, f"git.cancel_reverts: it reverts {undone[0].id[:7]} of the same release")
    return gone


class _Finder:
    def __init__(self, revisions: Sequence[Revision]) -> None:
        self.revisions = revisions
        self.by_id: dict[str, list[int]] = {}
        for index, revision in enumerate(revisions):
            self.by_id.setdefault(revision.id[:_SHORT], []).append(index)

    @cached_property
    def by_subject(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for index, revision in enumerate(self.revisions):
            found.setdefault(first_line(revision.message), []).append(index)
        return found

    def named(self, prefix: str) -> Revision | None:
        candidates = (self.revisions[index] for index in self.by_id.get(prefix[:_SHORT], ()))
        return next((revision for revision in candidates if revision.id.startswith(prefix)), None)

    def targets(self, index: int) -> list[Revision | None]:
        """What a commit reverts, with None for each target outside the release."""
        message = self.revisions[index].message
        if ids := reverted_ids(message):
            return [self.named(prefix) for prefix in ids]
        quoted = re.fullmatch(_BY_SUBJECT, first_line(message))
        earlier = [at for at in self.by_subject.get(quoted[1] or quoted[2], ()) if at < index] if quoted else []
        return [self.revisions[earlier[0]]] if len(earlier) == 1 else []

    def with_merged_branch(self, target: Revision) -> list[Revision]:
        """Reverting a merge undoes the commits that it brought in."""
        if len(target.parents) < 2:
            return [target]
        mainline = self._ancestors(target.parents[:1])
        return [
            target,
            *(revision for id_, revision in self._ancestors(target.parents[1:]).items() if id_ not in mainline),
        ]

    def _ancestors(self, tips: Sequence[str]) -> dict[str, Revision]:
        found: dict[str, Revision] = {}
        pending = list(tips)
        while pending:
            if (revision := self.named(pending.pop())) and revision.id not in found:
                found[revision.id] = revision
                pending += revision.parents
        return found
