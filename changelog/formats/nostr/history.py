"""The commit, branch, merge and tag events of the Nostr draft as a history."""

import logging
from collections.abc import Mapping, Sequence

from changelog.config.formats import NostrSection
from changelog.formats.common.memory_history import MemoryHistory, chosen_branch, parents_first
from changelog.formats.nostr import kinds, patches
from changelog.formats.nostr.draft_history import DraftHistory, commit_of, parents_of
from changelog.formats.nostr.events import Event
from changelog.formats.nostr.names import Address, read_address
from changelog.formats.nostr.patches import Identity, Patch, read_identity, read_patch
from changelog.formats.nostr.repository import Repository, find_repository, not_announced
from changelog.formats.nostr.store import Store, needs_network, opened
from changelog.model.history import DiffSize, Revision, Surroundings, Tag
from changelog.support.errors import ChangelogError
from changelog.support.text import WHITESPACE

log = logging.getLogger(__name__)

_USE_GIT = "run in a clone, with --nostr in place of --from-nostr"


class NostrHistory(MemoryHistory):
    def __init__(self, surroundings: Surroundings, options: NostrSection) -> None:
        source = options.history or ""
        address = read_address(options.repo)
        if address.kind != kinds.DRAFT_REPOSITORY:
            raise ChangelogError(f"a NIP-34 repository (kind {address.kind}) keeps its history in git; {_USE_GIT}")
        if surroundings.offline and needs_network(source):
            raise ChangelogError("--from-nostr names a relay, and --offline forbids the network; drop one of them")
        with opened(source, surroundings.workdir, options.timeout.total_seconds()) as store:
            draft = DraftHistory(store, _full_repository(store, address))
            self._patches = {commit: read_patch(event.content) for commit, event in draft.commits.items()}
            authors = {commit: _author(event, self._patches[commit]) for commit, event in draft.commits.items()}
            names = store.names(event.pubkey for commit, event in draft.commits.items() if not authors[commit].name)
        commits = {commit: _revision(event, self._patches[commit], names) for commit, event in draft.commits.items()}
        parents_first(commits, lambda commit: store.place(draft.commits[commit]))
        head = chosen_branch(draft.branches, options.branch, "nostr.branch") or next(iter(draft.branches.values()), "")
        if head not in commits:
            lacking = (
                f"a trusted event for commit {head[:7]}, the head" if head else "a maintainer's branch with commits"
            )
            raise ChangelogError(f"{store.name} lacks {lacking}; use a source that has all the repository's events")
        tags = [_tag(name, event, commits) for name, event in draft.tags.items()]
        super().__init__(str(address), commits, tags, draft.branches, head, surroundings.first_parent)
        self._source = store.name

    def _diff(self, commit: str) -> str:
        return self._patches[commit].diff if commit in self._patches else ""

    def changed_paths(self, revisions: Sequence[Revision]) -> Mapping[str, Sequence[str]]:
        if any(revision.id in self._patches and not self._diff(revision.id) for revision in revisions):
            log.warning("some commit events hold no patch, so a path filter sees no file in them; filter in a clone")
        return {revision.id: patches.changed_paths(self._diff(revision.id)) for revision in revisions}

    def paths_at_hand(self, revisions: Sequence[Revision]) -> Mapping[str, Sequence[str]]:
        return {each.id: patches.changed_paths(diff) for each in revisions if (diff := self._diff(each.id))}

    def changing_only(self, path: str, revisions: Sequence[Revision]) -> set[str]:
        return {revision.id for revision in revisions if patches.changed_paths(self._diff(revision.id)) == [path]}

    def diff_sizes(self, revisions: Sequence[Revision]) -> Mapping[str, DiffSize]:
        return {revision.id: patches.diff_size(self._diff(revision.id)) for revision in revisions}

    def cure_for_cut(self) -> str:
        return f"{self._source} lacks a trusted event for some parent commits; use a source that has them all"


def _full_repository(store: Store, address: Address) -> Repository:
    repository = find_repository(store, address)
    if not repository.announcement:
        raise not_announced(store, address)
    if "full-fidelity" not in repository.announcement.values("t"):
        raise ChangelogError(f"{address} is not marked full-fidelity, so its history is on a git server; {_USE_GIT}")
    return repository


def _committer(event: Event) -> Identity:
    person, date, *_ = (*next(iter(event.rows("committer-details")), ()), "", "")
    return read_identity(person, date)


def _author(event: Event, patch: Patch) -> Identity:
    return patch.author if patch.author.name or patch.author.email else _committer(event)


def _revision(event: Event, patch: Patch, names: Mapping[str, str]) -> Revision:
    author = _author(event, patch)
    author = Identity(
        author.name or names[event.pubkey], author.email, event.created_at if author.time is None else author.time
    )
    committer = _committer(event)
    person = committer[:2] if committer.name or committer.email else author[:2]
    time = author.time if committer.time is None else committer.time
    message = (event.value("commit-message") or patch.message).lstrip("\n").rstrip(WHITESPACE)
    parents = tuple(parents_of(event))
    return Revision(commit_of(event), parents, message, *author[:2], author.time or 0, *person, time or 0)


def _tag(name: str, event: Event, commits: Mapping[str, Revision]) -> Tag:
    commit = commit_of(event)
    time = commits[commit].committer_time if commit in commits else event.created_at
    return Tag(name, commit, time, None, event.created_at)
