"""Changes and votes from Gerrit's NoteDb, or from what Gerrit left on the commits."""

import logging
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from changelog.config.formats import GerritSection
from changelog.formats.common.faults import Faults
from changelog.formats.common.reviews import attach, commits_of, link_prefix
from changelog.formats.gerrit import refs
from changelog.formats.gerrit.change import GerritChange
from changelog.formats.gerrit.comments import comment_authors
from changelog.formats.gerrit.people import Person, Score
from changelog.formats.gerrit.receipts import Receipt, read_receipt
from changelog.model.context import Review, Vote
from changelog.model.reviews import ReviewRequest, read_once
from changelog.support.errors import ChangelogError
from changelog.support.git import Git, GitError
from changelog.support.text import first_line

log = logging.getLogger(__name__)

_FETCH = "git fetch origin '+refs/changes/*:refs/changes/*'"


def add_reviews(request: ReviewRequest, options: GerritSection) -> None:
    prefix = link_prefix(options.url, "gerrit.url")
    store = read_once(request.history, "gerrit", lambda: _Store(request, options))
    commits = commits_of(request)
    notes = store.review_notes({commit.id for commit in commits})
    receipts = {commit.id: read_receipt(commit.raw_message, notes.get(commit.id, "")) for commit in commits}
    changes = {id_: change for id_, receipt in receipts.items() if (change := store.change_of(id_, receipt))}
    comment_notes = refs.read_comment_notes(store.git, {change.tree for change in changes.values()})
    for commit in commits:
        receipt, change = receipts[commit.id], changes.get(commit.id)
        if change:
            comments = store.comments(change, comment_notes.get(change.tree, []))
            review = _from_change(change, comments, _name_lookup(options.accounts, change.approvals(), receipt.scores))
            own_link = receipt.url if receipt.number in (None, change.number) else None
            review.url = f"{prefix}{change.number}" if prefix and change.number is not None else own_link
            attach(commit, review)
        elif receipt.is_reviewed:
            name = _name_lookup(options.accounts, [], [])
            attach(commit, _from_receipt(receipt, first_line(commit.raw_message), name))


class _Store:
    """The changes of the metadata repository, by the commits and Change-Ids that they name."""

    def __init__(self, request: ReviewRequest, options: GerritSection) -> None:
        code, metadata = request.history.git_directory(), _metadata_folder(request, options)
        self._repositories = [Git(folder) for folder in dict.fromkeys((code, metadata)) if folder]
        if not self._repositories:
            raise ChangelogError("--gerrit reads git refs, and this history has none; set gerrit.repository to a clone")
        self.git = self._repositories[-1]
        self._branch = self._repositories[0].run("branch", "--show-current").strip()
        self._faults = Faults()
        self._changes: dict[str, list[GerritChange]] = defaultdict(list)
        chains = list(refs.read_chains(self.git))
        if not chains:
            log.warning("no NoteDb refs, so only trailers and refs/notes/review are read; run `%s`", _FETCH)
        for ref, actions in chains:
            self._add(ref, actions)

    def _add(self, ref: str, actions: Sequence[refs.Action]) -> None:
        if not actions or actions[0].parent:
            problem = "its first commits are missing" if actions else "it does not point at a commit"
            self._faults.report(ref, f"{problem}, so the change is left out; fetch it again, without --depth")
            return
        change = GerritChange(ref, actions, self._faults)
        if not change.commits and "change-id" not in change.texts:
            self._faults.report(ref, "no `Commit` footer names a patch set, so the change is left out")
        elif change.status == "merged" or change.texts.get("private", "").lower() != "true":
            for name in {*change.commits.values(), change.texts.get("change-id")}:
                if name:
                    self._changes[name].append(change)

    def change_of(self, commit: str, receipt: Receipt) -> GerritChange | None:
        """Return the change that fits best, since cherry-picks share a Change-Id and a commit may be proposed twice."""

        def rank(change: GerritChange) -> tuple[int, ...]:
            is_merged, names_it = change.status == "merged", commit in change.commits.values()
            is_current = change.commits.get(change.current) == commit
            is_here = change.branch == self._branch if self._branch else change.branch in ("main", "master")
            return (
                is_merged and is_current,
                is_merged and names_it,
                receipt.number is not None and receipt.number == change.number,
                is_merged and is_here,
                names_it,
                is_merged,
                is_here,
                change.status != "abandoned",
                change.number or 0,
            )

        candidates = [*self._changes.get(commit, ()), *self._changes.get(receipt.change_id or "", ())]
        return max(candidates, key=rank, default=None)

    def review_notes(self, commits: set[str]) -> dict[str, str]:
        return {id_: note for git in self._repositories for id_, note in refs.read_review_notes(git, commits).items()}

    def comments(self, change: GerritChange, notes: Sequence[bytes]) -> list[Person | None] | None:
        try:
            return [author for note in notes for author in comment_authors(note)]
        except ValueError as error:
            self._faults.report(change.ref, f"a comment note {error}, so the comments are not counted")
            return None


def _metadata_folder(request: ReviewRequest, options: GerritSection) -> Path | None:
    if not options.repository:
        return None
    folder = request.surroundings.workdir / options.repository
    try:
        # Below the top of a work tree, git would quietly answer for the repository around the folder.
        if folder.is_dir() and not Git(folder).run("rev-parse", "--show-prefix").strip():
            return folder
    except GitError as error:
        log.info("%s", error.complaint)
    raise ChangelogError(f"{folder} is not a git repository; set gerrit.repository to the clone with the meta refs")


def _name_lookup(
    accounts: Mapping[str, str], votes: Sequence[Score], named: Sequence[Score]
) -> Callable[[Person], str]:
    """Return a function that gives a person's name.

    An account that the map lacks is still known if it is a label's only voter, and the commit names that one.
    """
    inferred = {}
    for label in dict.fromkeys(vote.label for vote in votes):
        voters, names = ([score.person for score in scores if score.label == label] for scores in (votes, named))
        if len(voters) == len(names) == 1 and voters[0].is_anonymous:
            inferred[voters[0].key] = names[0].name
    return lambda person: accounts.get(person.key) or inferred.get(person.key) or person.name


def _votes(scores: Sequence[Score], name: Callable[[Person], str]) -> list[Vote]:
    return [Vote(name(score.person), score.label, score.value) for score in scores]


def _reviewers(people: Sequence[Person], scores: Sequence[Score], name: Callable[[Person], str]) -> list[Vote]:
    """Return each person with their code review vote, or else their first vote."""
    ranked = sorted(scores, key=lambda score: score.label.replace("-", "") != "CodeReview")
    best = {score.person.key: score[1:] for score in reversed(ranked)}
    return [Vote(name(person), *best.get(person.key, ())) for person in people]


def _from_change(
    change: GerritChange, comments: Sequence[Person | None] | None, name: Callable[[Person], str]
) -> Review:
    owner, approvals = name(change.owner) if change.owner else None, change.approvals()
    return Review(
        username=owner,
        pr_author=owner,
        pr_title=change.texts.get("subject"),
        pr_number=change.number,
        pr_labels=change.hashtags,
        status=change.status,
        reviewers=_reviewers(change.reviewers(list(filter(None, comments or ()))), approvals, name),
        approvals=_votes(approvals, name),
        topic=change.texts.get("topic") or None,
        patch_sets=len(change.commits),
        comment_count=None if comments is None else len(comments),
    )


def _from_receipt(receipt: Receipt, subject: str, name: Callable[[Person], str]) -> Review:
    people = list(dict.fromkeys(score.person for score in receipt.scores))
    return Review(
        pr_title=subject,
        pr_number=receipt.number,
        url=receipt.url,
        status="merged",
        reviewers=_reviewers(people, receipt.scores, name),
        approvals=_votes(receipt.scores, name),
        comment_count=receipt.comment_count,
    )
