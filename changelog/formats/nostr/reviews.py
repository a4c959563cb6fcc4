"""Pull requests, patches and issues from Nostr."""

import logging
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from changelog.config.formats import NostrSection
from changelog.formats.common.reviews import attach, commits_of, link_prefix
from changelog.formats.nostr import draft_proposals, kinds, nip34
from changelog.formats.nostr.names import mentioned_events, nevent, read_address
from changelog.formats.nostr.proposal import Proposal
from changelog.formats.nostr.repository import find_repository, not_announced
from changelog.formats.nostr.store import needs_network, opened
from changelog.model.context import Review, Vote
from changelog.model.history import Revision, Surroundings
from changelog.model.reviews import ReviewRequest, read_once

log = logging.getLogger(__name__)


def add_reviews(request: ReviewRequest, options: NostrSection) -> None:
    prefix = link_prefix(options.url, "nostr.url") or "nostr:"
    proposals, names = read_once(request.history, "nostr", lambda: _read(request.surroundings, options))
    revisions = {revision.id: revision for release in request.releases for revision in release.revisions}
    changes = _changes_by_commit([proposal for proposal in proposals if not proposal.is_issue], revisions)
    issues = {proposal.root.id: proposal for proposal in proposals if proposal.is_issue}
    citing: dict[str, list[str]] = defaultdict(list)
    for id_, issue in issues.items():
        for target in issue.commits + issue.cited:
            citing[target].append(id_)
    for commit in commits_of(request):
        change, status = changes.get(commit.id, (None, None))
        related = citing.get(commit.id, []) + (mentioned_events(commit.raw_message) if issues else [])
        related += change.cited + citing.get(change.root.id, []) if change else []
        review = _review(change, status, names, prefix) if change else Review()
        review.issues = [_issue(issues[id_], names, prefix) for id_ in dict.fromkeys(related) if id_ in issues]
        if change or review.issues:
            attach(commit, review)


def _read(surroundings: Surroundings, options: NostrSection) -> tuple[list[Proposal], Mapping[str, str]]:
    """Return the proposals, and the names of their people by key."""
    address, source = read_address(options.repo), options.reviews or ""
    if surroundings.offline and needs_network(source):
        log.warning("the Nostr relay is not asked, because of --offline")
        return [], {}
    with opened(source, surroundings.workdir, options.timeout.total_seconds()) as store:
        repository = find_repository(store, address)
        read = nip34.read_proposals if address.kind == kinds.REPOSITORY else draft_proposals.read_proposals
        proposals = read(store, repository)
        if not repository.announcement:
            if not proposals:
                raise not_announced(store, address)
            log.warning("%s has no announcement of %s, so only its owner counts as a maintainer", store.name, address)
        proposals = [proposal for proposal in proposals if proposal.is_confirmed or not options.maintainers_only]
        events = (event for proposal in proposals for event in (proposal.root, *proposal.comments))
        return proposals, store.names(event.pubkey for event in events)


def _changes_by_commit(
    proposals: Sequence[Proposal], revisions: Mapping[str, Revision]
) -> dict[str, tuple[Proposal, str]]:
    """Return each commit's proposal and status. Anyone can claim one, so a maintainer's wins, then the oldest."""
    changes: dict[str, tuple[Proposal, str]] = {}
    ranked = sorted(proposals, key=lambda proposal: (not proposal.is_confirmed, proposal.status != "merged"))
    for is_confirmed in (True, False):
        group = [proposal for proposal in ranked if proposal.is_confirmed == is_confirmed]
        claims = [(commit, each, each.status) for each in group for commit in each.commits]
        claims += [(commit, each, each.status) for each in group for commit in _commits_in_span(each, revisions)]
        claims += [(commit, each, "closed") for each in group for commit in each.superseded]
        for commit, proposal, status in claims:
            changes.setdefault(commit, (proposal, status))
    return changes


def _commits_in_span(proposal: Proposal, revisions: Mapping[str, Revision]) -> Iterator[str]:
    """Yield the commits between a pull request's ends, if a maintainer confirmed it; else it could claim them all."""
    if not (proposal.span and proposal.is_confirmed and proposal.status == "merged"):
        return
    base, commit = proposal.span
    line = []
    while commit != base and commit in revisions and (parents := revisions[commit].parents):
        line.append(commit)
        commit = parents[0]
    if commit == base:
        yield from line


def _review(change: Proposal, status: str | None, names: Mapping[str, str], prefix: str) -> Review:
    author = change.root.pubkey
    commenters = dict.fromkeys(comment.pubkey for comment in change.comments if comment.pubkey != author)
    return Review(
        username=names[author],
        pr_author=names[author],
        pr_title=change.title,
        pr_labels=list(change.labels),
        url=prefix + nevent(change.root.id),
        status=status,
        reviewers=[Vote(names[key]) for key in commenters],
        topic=change.branch,
        patch_sets=change.revisions,
        comment_count=len(change.comments),
    )


def _issue(issue: Proposal, names: Mapping[str, str], prefix: str) -> dict[str, object]:
    return {
        "id": issue.root.id,
        "title": issue.title,
        "status": issue.status,
        "author": names[issue.root.pubkey],
        "labels": list(issue.labels),
        "url": prefix + nevent(issue.root.id),
    }
