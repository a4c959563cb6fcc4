"""The changes that releases shipped, as CDEvents."""

import re
from collections.abc import Iterator, Mapping, Sequence

from changelog.config.formats import CdeventsSection
from changelog.formats.cdevents.writer import Merge, event_line
from changelog.formats.common.links import safe_link
from changelog.formats.common.reviews import project_origin
from changelog.messages.trailers import change_number
from changelog.model.context import Commit, Release, Review
from changelog.model.history import Revision
from changelog.model.reviews import ReviewRequest
from changelog.support.errors import ChangelogError
from changelog.support.grouping import grouped
from changelog.support.merge_walk import inherited_from_merges
from changelog.support.text import first_line

_DEFAULT_SOURCE = "/changelog"
_URI_REFERENCE = re.compile(r"(?:[\w.~:/?#@!$&'()*+,;=-]|%[0-9a-fA-F]{2})+", re.ASCII)


def merged_events(request: ReviewRequest, graph: Sequence[Revision], options: CdeventsSection) -> str:
    """Return one line for each shipped change. `graph` has the releases' commits before any filter, newest first."""
    releases, origin = request.releases, project_origin(request.history, request.hosting)
    source = options.source or (origin and safe_link(origin.url)) or _DEFAULT_SOURCE
    if not _URI_REFERENCE.fullmatch(source):
        raise ChangelogError(
            "`cdevents.source` is not a URI; write one such as https://HOST/PATH, with %20 for a space"
        )
    repository = options.repository or (f"{origin.owner}/{origin.repo}" if origin else None)
    numbers = {revision.id: change_number(revision.message) for revision in graph}
    for commit in (commit for release in releases for commit in release.commits):
        numbers[commit.id] = (commit.remote and commit.remote.pr_number) or numbers.get(commit.id)
    parents = {revision.id: revision.parents for revision in graph}
    inherited = inherited_from_merges(numbers, parents, reversed(parents))
    merges = (merge for release in releases for merge in _merges(release, inherited))
    return "".join(event_line(merge, source, repository, options.cloudevents) for merge in merges)


def _merges(release: Release, numbers: Mapping[str, int]) -> Iterator[Merge]:
    commits = {commit.id: commit for commit in release.commits}
    in_order = (commits[revision.id] for revision in release.revisions)
    for change, members in grouped(in_order, lambda commit: str(numbers.get(commit.id, commit.id))).items():
        last = members[-1]
        # A merge that names no change only joins commits that have events of their own.
        if change == last.id and any(parent in commits for parent in last.revision.parents[1:]):
            continue
        details = {"title": _title(last), "commits": [commit.id for commit in members]}
        details |= {"url": last.remote.url} if isinstance(last.remote, Review) and last.remote.url else {}
        yield Merge(change, last.revision.committer_time, last.id, release.version, details)


def _title(commit: Commit) -> str:
    if commit.remote and commit.remote.pr_title:
        return commit.remote.pr_title
    subject, _, body = commit.raw_message.partition("\n")
    # A forge's merge commit has the title as its body.
    return (commit.merge_commit and subject.startswith("Merge ") and first_line(body.strip())) or subject.rstrip()
