"""Changes from a file of CDEvents. The events have no field for a commit, so several ties are tried."""

import logging
import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from changelog.config.formats import CdeventsSection
from changelog.formats.cdevents.changes import ReportedChange, fold_events
from changelog.formats.cdevents.events import read_events
from changelog.formats.common.links import safe_link
from changelog.formats.common.reviews import attach, commits_of, project_origin
from changelog.messages.trailers import change_number
from changelog.model.context import Commit, Review, Vote
from changelog.model.hosting import Origin
from changelog.model.reviews import ReviewRequest, read_once
from changelog.remotes.urls import parse_origin
from changelog.support.errors import ChangelogError
from changelog.support.text import first_line, suggestion

log = logging.getLogger(__name__)

_SHORT_ID = 7
_MERGED_BRANCH = re.compile(r"Merge (?:branch '([^']+)'|pull request #[0-9]+ from [^/\s]+/(\S+))")
_GITHUB_API = re.compile(r"(?:https://api\.github\.com|(https://[^/]+)/api/v3)/repos/([^/]+/[^/]+)/pulls/([0-9]+)")


def add_reviews(request: ReviewRequest, options: CdeventsSection) -> None:
    changes = read_once(request.history, "cdevents", lambda: _read_changes(request.surroundings.workdir, options))
    index = _Index(changes, project_origin(request.history, request.hosting))
    tied = set()
    for commit in commits_of(request):
        if change := index.change_of(commit):
            tied.add(id(change))
            attach(commit, _review(change))
    for change in changes:
        if id(change) not in tied:
            log.info(
                "change %s (%s) is tied to none of these commits", safe_link(change.id) or change.id, change.status
            )
    if index.ambiguous:
        log.warning(
            "several repositories or sources have a change %s, so none is used; set cdevents.repository to this one",
            min(index.ambiguous),
        )


def _read_changes(workdir: Path, options: CdeventsSection) -> list[ReportedChange]:
    path = Path(options.file or "")
    path = path if str(path) == "-" else workdir / path
    changes = fold_events(read_events(path), options.commit_path)
    if not changes:
        log.warning("%s holds no change events", path)
    if not changes or options.repository is None:
        return changes
    if own := [change for change in changes if options.repository in (change.repository, change.source)]:
        return own
    hint = suggestion(options.repository, {change.repository or change.source for change in changes})
    raise ChangelogError(f"{path} has no change of `{options.repository}`{hint or '; check cdevents.repository'}")


class _Index:
    def __init__(self, changes: Sequence[ReportedChange], origin: Origin | None) -> None:
        self.ambiguous: set[str] = set()
        self._by_commit: dict[str, list[tuple[str, ReportedChange]]] = defaultdict(list)
        self._by_name: dict[int | str | None, list[ReportedChange]] = defaultdict(list)
        for change in changes:
            for commit in change.commits:
                self._by_commit[commit[:_SHORT_ID]].append((commit, change))
        # A commit id is the same everywhere, but a number or a branch means something only in its repository.
        own = [change for change in changes if origin and _belongs_to(change, origin)]
        if origin and not own and len({change.repository or change.source for change in changes}) > 1:
            log.warning("no change event is of %s/%s; name it with cdevents.repository", origin.owner, origin.repo)
            return
        for change in own or changes:
            if (name := change.branch or change.number) is not None:
                self._by_name[name].append(change)

    def change_of(self, commit: Commit) -> ReportedChange | None:
        named = self._by_commit.get(commit.id[:_SHORT_ID], ())
        exact = [change for start, change in named if commit.id.startswith(start)]
        branch = _MERGED_BRANCH.match(first_line(commit.raw_message))
        mentioned = self._only(change_number(commit.raw_message)) or self._only(branch and (branch[1] or branch[2]))
        if not exact:
            return mentioned
        change = max(exact, key=lambda change: (change.status == "merged", change.number is not None))
        if mentioned and change.id.lower() == commit.id and not change.title:
            # A merge that names only its commit cannot be joined to its creation, except through that commit.
            mentioned.status = "merged" if change.status == "merged" else mentioned.status
            return mentioned
        return change

    def _only(self, name: int | str | None) -> ReportedChange | None:
        found = self._by_name.get(name, [])
        found = [change for change in found if change.status == "merged"] or found
        if len(found) > 1:
            self.ambiguous.add(str(name))
        return found[0] if len(found) == 1 else None


def _belongs_to(change: ReportedChange, origin: Origin) -> bool:
    names = (f"/{name}".rstrip("/").removesuffix(".git").lower() for name in (change.repository, change.source))
    return any(name.endswith(f"/{origin.owner}/{origin.repo}".lower()) for name in names)


def _review(change: ReportedChange) -> Review:
    return Review(
        username=change.author,
        pr_author=change.author,
        pr_title=change.title,
        pr_number=change.number,
        url=safe_link(_address(change)),
        status=change.status,
        reviewers=[Vote(name) for name in change.reviewers],
        topic=change.branch,
    )


def _address(change: ReportedChange) -> str | None:
    if change.url:
        return change.url
    if found := _GITHUB_API.fullmatch(change.id):
        return f"{found[1] or 'https://github.com'}/{found[2]}/pull/{found[3]}"
    if safe_link(change.id) or change.number is None:
        return change.id
    for address in (change.repository_address, change.source):
        origin = parse_origin(address or "")
        if origin and origin.forge and origin.has_pages and f"{origin.owner}/{origin.repo}" == change.repository:
            return f"{origin.pull_url}{change.number}"
    return None
