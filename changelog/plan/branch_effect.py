"""What merging a branch would add to the coming release of its base."""

from typing import NamedTuple

from changelog.config import Selection
from changelog.model.context import Release
from changelog.model.history import Span
from changelog.model.plan import PackageRelease
from changelog.pipeline.build import Pipeline
from changelog.plan.planner import decide_one


class BranchEffect(NamedTuple):
    releases: list[Release]
    """The branch's own entries, under the version that a merge would give them."""
    without: PackageRelease
    merged: PackageRelease

    @property
    def sentence(self) -> str:
        before, after = self.without.tag, self.merged.tag
        if not after:
            return "This branch does not call for a release."
        if not before:
            return f"This branch calls for a release: {self.without.previous_tag or 'none yet'} → {after}."
        if before == after:
            return f"This branch leaves the next version at {before}."
        return f"This branch moves the next version from {before} to {after}."


def branch_effect(
    pipeline: Pipeline, planned: PackageRelease, selection: Selection, base: str, own: frozenset[str]
) -> BranchEffect:
    """`planned` is the branch's own coming release, and `own` are the commits that the base lacks."""
    history = pipeline.history
    releases = _coming(pipeline, planned, selection)
    for release in releases:
        release.commits = [each for each in release.commits if each.id in own or not each.revision.committer_time]
    span = history.resolve(f"{base}..HEAD")
    if any(history.walk(Span(span.excluded, span.tips))):
        # The base has moved on, so the branch's messages are tried on top of it.
        at_base = selection._replace(head=span.excluded[0], with_commits=())
        added = at_base._replace(
            with_commits=tuple(each.raw_message for release in releases for each in release.commits)
        )
        without, merged = decide_one(pipeline, at_base), decide_one(pipeline, added)
        for release, coming in zip(releases[:1], _coming(pipeline, merged, added), strict=False):
            release.version, release.previous = coming.version, coming.previous
    else:
        without, merged = decide_one(pipeline, selection._replace(with_commits=(), left_out=own)), planned
    return BranchEffect([release for release in releases if release.commits], without, merged)


def _coming(pipeline: Pipeline, release: PackageRelease, selection: Selection) -> list[Release]:
    return pipeline.build(selection.announcing(release.tag, release.level)._replace(unreleased=True)).releases
