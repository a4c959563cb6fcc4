"""NIP-34's pull requests, patch series and issues, each with its status."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from changelog.formats.nostr import kinds
from changelog.formats.nostr.events import Event, newest
from changelog.formats.nostr.names import mentioned_events
from changelog.formats.nostr.patches import read_patch
from changelog.formats.nostr.proposal import Proposal
from changelog.formats.nostr.repository import Repository
from changelog.formats.nostr.store import Store
from changelog.support.text import first_line

_COMMENTS = (kinds.COMMENT, kinds.OLD_COMMENT)
_MERGED_AS = ("merge-commit", "merge-commit-id", "applied-as-commits")


def read_proposals(store: Store, repository: Repository) -> list[Proposal]:
    items = store.find({"kinds": [kinds.PATCH, kinds.PULL_REQUEST, kinds.ISSUE], "#a": repository.addresses})
    # Neither a status nor a comment need cite the repository.
    ids = [event.id for event in items if event.kind != kinds.PATCH or _is_root(event) or _is_revision(event)]
    answers = store.find({"kinds": [*kinds.STATUSES, kinds.PATCH, kinds.LABEL, kinds.OLD_COMMENT], "#e": ids})
    answers += store.find({"kinds": [kinds.UPDATE, kinds.COMMENT], "#E": ids})
    replies: dict[str, list[Event]] = defaultdict(list)
    for event in {event.id: event for event in [*items, *answers]}.values():
        for target in _targets(event):
            replies[target].append(event)
    roots = (event for event in items if event.kind != kinds.PATCH or _is_root(event))
    return [_Thread(root, replies, store, repository).proposal() for root in roots]


def _is_revision(patch: Event) -> bool:
    return not {"root-revision", "revision-root"}.isdisjoint(patch.values("t"))


def _is_root(patch: Event) -> bool:
    return not _is_revision(patch) and ("root" in patch.values("t") or not patch.values("e"))


def _targets(event: Event) -> set[str]:
    if event.kind in (kinds.UPDATE, kinds.COMMENT):
        return set(event.values("E"))
    rows = [row for row in event.rows("e") if row[2:3] != ("mention",)]
    if event.kind == kinds.PATCH:  # It may cite the root too, but follows the patch that it replies to.
        rows = [row for row in rows if row[2:3] == ("reply",)] or rows[-1:]
    return {row[0] for row in rows}


class _Thread:
    def __init__(self, root: Event, replies: Mapping[str, list[Event]], store: Store, repository: Repository) -> None:
        self._root, self._replies, self._store = root, replies, store
        self._maintainers = repository.maintainers
        patches = (event for event in replies.get(root.id, ()) if event.kind == root.kind == kinds.PATCH)
        self._revisions = list(filter(_is_revision, patches))
        answers = (event for each in (root, *self._revisions) for event in replies.get(each.id, ()))
        self._answers = sorted(set(answers), key=lambda event: (event.created_at, event.id))

    def _authorized(self, events: Sequence[Event], author: str) -> list[Event]:
        for event in events:
            if event.pubkey != author and event.pubkey not in self._maintainers:
                self._store.refuse(event)
        return [event for event in events if event.pubkey == author or event.pubkey in self._maintainers]

    def _answers_of(self, *wanted: int) -> list[Event]:
        # A revision's author, who may be anyone, has no say over the thread.
        return self._authorized([event for event in self._answers if event.kind in wanted], self._root.pubkey)

    def proposal(self) -> Proposal:
        root = self._root
        proposal = Proposal(root, _title(root), root.kind == kinds.ISSUE, branch=root.value("branch-name"))
        proposal.comments = [event for event in self._answers if event.kind in _COMMENTS]
        proposal.cited = root.values("q") + root.values("e") + mentioned_events(root.content)
        status = newest(self._answers_of(*kinds.STATUSES))
        merge = status if status and kinds.STATUSES[status.kind] == "merged" else None
        if status:
            proposal.status = "resolved" if merge and proposal.is_issue else kinds.STATUSES[status.kind]
        proposal.is_confirmed = any(event and event.pubkey in self._maintainers for event in (root, merge))
        proposal.commits = merge.commits(*_MERGED_AS) if merge else []
        if root.kind == kinds.PULL_REQUEST:
            self._add_tip(proposal, merge)
        elif root.kind == kinds.PATCH:
            self._add_patches(proposal, merge)
        for row in (row for event in self._answers_of(kinds.LABEL) for row in event.rows("l")):
            if row[1:2] == ("#subject",):
                proposal.title = first_line(row[0])
            else:
                proposal.add_labels(row[:1])
        return proposal

    def _add_tip(self, proposal: Proposal, merge: Event | None) -> None:
        # What was merged is the tip of that moment, whatever the author publishes later.
        updates = [e for e in self._answers_of(kinds.UPDATE) if not merge or e.created_at <= merge.created_at]
        latest = newest(updates) or self._root
        tips, bases = latest.commits("c")[:1], latest.commits("merge-base") or self._root.commits("merge-base")
        proposal.commits += tips
        proposal.revisions += len(updates)
        proposal.span = (bases[0], tips[0]) if bases and tips else None

    def _add_patches(self, proposal: Proposal, merge: Event | None) -> None:
        applied = set(merge.values("q")) if merge else set()
        cited = applied.union(merge.values("e")) if merge else set()
        every = [self._series(start) for start in (self._root, *self._revisions)]
        chosen = [series for series in every[1:] if any(patch.id in cited for patch in series)]
        own = [series for series in every if series[0].pubkey in self._maintainers | {self._root.pubkey}]
        accepted = (chosen or every[:1]) if merge else own
        proposal.revisions = len(every)
        for series in [*accepted, *(series for series in own if series not in accepted)]:
            is_partial = any(patch.id in applied for patch in series)
            for patch in series:
                is_in = series in accepted and (patch.id in applied or not is_partial)
                (proposal.commits if is_in else proposal.superseded).extend(_commits(patch))

    def _series(self, start: Event) -> list[Event]:
        """Return the patches that follow `start`. An id hashes the ids that it cites, so replies form no cycle."""
        series = {start.id: start}
        pending = [start]
        while pending:
            patches = [event for event in self._replies.get(pending.pop().id, ()) if event.kind == kinds.PATCH]
            later = [patch for patch in patches if not (_is_revision(patch) or _is_root(patch) or patch.id in series)]
            for patch in self._authorized(later, start.pubkey):
                series[patch.id] = patch
                pending.append(patch)
        return list(series.values())


def _title(root: Event) -> str | None:
    subject = read_patch(root.content).subject if root.kind == kinds.PATCH else root.value("subject")
    fallback = root.value("description") or ("" if root.kind == kinds.PATCH else root.content)
    return first_line((subject or fallback).strip()) or None


def _commits(event: Event) -> list[str]:
    patch = read_patch(event.content)
    if patch.is_cover_letter or "cover-letter" in event.values("t"):
        return []
    return event.commits("commit") or ([patch.commit] if patch.commit else [])
