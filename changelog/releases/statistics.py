"""Figures about a release and its commits, worked out only if something reads them."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial

from changelog.model.context import Release
from changelog.model.history import DiffSize, History, Revision
from changelog.support import clock, progress

DAY = 86_400


def diff_measurer(history: History, revisions: Sequence[Revision]) -> Callable[[str], DiffSize]:
    """The first question about any commit measures them all, in one call."""

    @cache
    def sizes() -> Mapping[str, DiffSize]:
        progress.report("Counting changed lines")
        return history.diff_sizes(revisions)

    return lambda commit: sizes().get(commit, DiffSize())


def summarizer(release: Release) -> Callable[[Release], object]:
    """The dates are taken now: `previous` changes later if its tag is skipped, and git-cliff counts from that tag."""
    since = release.previous.timestamp if release.previous else None
    return partial(_summary, since=since)


def _summary(release: Release, since: int | None) -> dict[str, object]:
    days = [commit.revision.committer_time // DAY for commit in release.commits]
    links = Counter((link.text, link.href) for commit in release.commits for link in commit.links)
    until = clock.now() if release.timestamp is None else release.timestamp
    figures = {
        "commit_count": len(days),
        "commits_timespan": max(days) - min(days) if len(days) > 1 else None,
        "conventional_commit_count": sum(commit.conventional for commit in release.commits),
        "links": [
            {"text": text, "href": href, "count": count}
            for (text, href), count in sorted(links.items(), key=lambda item: (-item[1], item[0]))
        ],
        "days_passed_since_last_release": None if since is None else until // DAY - since // DAY,
    }
    return {name: figure for name, figure in figures.items() if figure is not None}
