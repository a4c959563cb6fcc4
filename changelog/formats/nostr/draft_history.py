"""The commits, branches and tags that the draft's events add up to."""

from collections.abc import Mapping, Sequence
from itertools import groupby

from changelog.formats.nostr import kinds
from changelog.formats.nostr.events import Event
from changelog.formats.nostr.repository import Repository
from changelog.formats.nostr.store import Store
from changelog.model.history import ancestry
from changelog.support.grouping import grouped

_KINDS = [kinds.DRAFT_COMMIT, kinds.DRAFT_MERGE, kinds.DRAFT_BRANCH, kinds.DRAFT_TAG]


def commit_of(event: Event) -> str:
    return event.commits("c")[0]


def parents_of(event: Event) -> list[str]:
    return event.commits("parent-commit-id")


class DraftHistory:
    def __init__(self, store: Store, repository: Repository) -> None:
        self._store, self._repository = store, repository
        self._events = self._well_formed(store.find({"kinds": _KINDS, "#a": repository.addresses}))
        self._recover_commits()
        self._branch_events = {event.id: event for event in self._events if event.kind == kinds.DRAFT_BRANCH}
        trusted = [event for event in self._events if event.pubkey in repository.maintainers]
        # A stub may stand beside the full patch; the event that says most comes last, and so counts.
        described = sorted(_of_kind(trusted, kinds.DRAFT_COMMIT), key=_completeness)
        self.commits = {commit_of(event): event for event in described}
        self._adopt_merged(_of_kind(trusted, kinds.DRAFT_MERGE))
        self.tags = {event.content.strip(): event for event in _of_kind(trusted, kinds.DRAFT_TAG)}
        self.branches = self._heads(trusted)
        """The head of each branch that a maintainer created, beginning with the oldest branch."""
        authorized = {event.id for event in (*trusted, *self.commits.values(), *self._branch_events.values())}
        for event in self._events:
            if event.id not in authorized:
                store.refuse(event)

    def _well_formed(self, events: Sequence[Event]) -> list[Event]:
        kept = []
        for event in events:
            if event.kind != kinds.DRAFT_BRANCH and not event.commits("c"):
                self._store.complain(event, "no `c` tag holds a commit id")
            elif event.kind in (kinds.DRAFT_BRANCH, kinds.DRAFT_TAG) and len(event.content.split()) != 1:
                self._store.complain(event, "the content is not the name of a branch or tag")
            elif event.kind == kinds.DRAFT_COMMIT and not (parents_of(event) or "initial-commit" in event.values("t")):
                self._store.complain(event, "the commit has neither a `parent-commit-id` nor the tag `initial-commit`")
            else:
                kept.append(event)
        return kept

    def _recover_commits(self) -> None:
        """Ask by id for missing commits, since a push may put more into one second than a relay sends at once."""
        known = {commit_of(event) for event in _of_kind(self._events, kinds.DRAFT_COMMIT)}
        added = list(self._events)
        while added:
            trusted = (event for event in added if event.pubkey in self._repository.maintainers)
            missing = {commit for event in trusted for commit in event.commits("c", "parent-commit-id")} - known
            known |= missing
            wanted = {"#c": sorted(missing), "#a": self._repository.addresses}
            added = self._well_formed(self._store.find({"kinds": [kinds.DRAFT_COMMIT], **wanted}))
            self._events += added
        self._events.sort(key=lambda event: (event.created_at, event.id))

    def _adopt_merged(self, merges: Sequence[Event]) -> None:
        """Trust the commits that a contributor had put on their own branch when a maintainer merged it."""
        offers = grouped(_of_kind(self._events, kinds.DRAFT_COMMIT), commit_of)
        merges = [merge for merge in merges if commit_of(merge) in offers]
        pulls = self._pull_requests() if any(self._lacks_commits(merge) for merge in merges) else {}
        for merge in merges:
            signers = self._signers_vouched_for(merge, offers[commit_of(merge)], pulls)
            pending = [commit_of(merge), *self._parents(commit_of(merge))]
            while pending:
                commit = pending.pop()
                own = [e for e in offers.get(commit, ()) if e.pubkey in signers and e.created_at <= merge.created_at]
                if own and commit not in self.commits:
                    self.commits[commit] = max(own, key=_completeness)
                    pending += self._parents(commit)

    def _parents(self, commit: str) -> list[str]:
        return parents_of(self.commits[commit]) if commit in self.commits else []

    def _lacks_commits(self, merge: Event) -> bool:
        return any(commit not in self.commits for commit in (commit_of(merge), *self._parents(commit_of(merge))))

    def _pull_requests(self) -> dict[str, Event]:
        notes = self._store.find({"kinds": [kinds.DRAFT_NOTE], "#a": self._repository.addresses, "#t": ["code-pr"]})
        return {note.id: note for note in notes}

    def _signers_vouched_for(self, merge: Event, offers: Sequence[Event], pulls: Mapping[str, Event]) -> set[str]:
        cited = [self._branch_events.get(id_) for id_ in merge.values("from-branch")]
        if signers := {event.pubkey for event in [*cited, *map(pulls.get, merge.values("e"))] if event}:
            return signers
        if commit_of(merge) in self.commits:
            return set()
        # The merge names only a commit. That is enough while just one person has it on a branch of their own.
        owners = {
            offer.pubkey
            for offer in offers
            for branch in map(self._branch_events.get, offer.values("e"))
            if branch and branch.pubkey == offer.pubkey
        }
        return owners if len(owners) == 1 else set()

    def _heads(self, trusted: Sequence[Event]) -> dict[str, str]:
        names = {event.id: event.content.strip() for event in _of_kind(trusted, kinds.DRAFT_BRANCH)}
        moves: dict[str, list[Event]] = {name: [] for name in names.values()}
        for event in trusted:
            if event.kind in (kinds.DRAFT_COMMIT, kinds.DRAFT_MERGE):
                for id_ in set(event.values("e")) - set(event.values("from-branch")):
                    if id_ in names:
                        moves[names[id_]].append(event)
        return {name: self._last_move(events) for name, events in moves.items() if events}

    def _last_move(self, moves: Sequence[Event]) -> str:
        """Return a branch's last commit. A series often shares one second, so ancestry decides before the id."""
        _, last_second = next(groupby(reversed(moves), key=lambda event: event.created_at))
        commits = [commit_of(event) for event in last_second]
        below = ancestry((parent for commit in commits for parent in self._parents(commit)), self._parents)
        return next((commit for commit in commits if commit not in below), commits[0])


def _of_kind(events: Sequence[Event], kind: int) -> list[Event]:
    return [event for event in events if event.kind == kind]


def _completeness(event: Event) -> tuple[bool, bool, int]:
    return bool(event.content.strip()), bool(event.value("commit-message")), event.created_at
