"""The functions of the public API. Each chooses the package as its command does."""

from collections.abc import Sequence

from changelog.config import Config, Selection
from changelog.config.packages import select_packages
from changelog.jobs.generate import generate_version
from changelog.jobs.next_version import next_versions
from changelog.jobs.release import ReleaseOutcome, ReleaseSteps, release_packages
from changelog.model.context import Release
from changelog.model.plan import ReleasePlan
from changelog.pipeline.build import new_renderer, open_pipeline
from changelog.pipeline.choosing import choose_packages
from changelog.plan.planner import Planner, warn_of_doubts
from changelog.render.formatting import finished_text
from changelog.support.errors import ChangelogError


def get_releases(config: Config, selection: Selection | None = None) -> list[Release]:
    """Return the releases that get a section, newest first."""
    [selection] = select_packages(config, selection or Selection())
    with open_pipeline(config, selection) as pipeline:
        return pipeline.build(selection).releases


def render_releases(releases: Sequence[Release], config: Config) -> str:
    """Return the changelog for these releases, header and footer included."""
    return finished_text(new_renderer(config).render(releases), config, None)


def get_next_version(config: Config, selection: Selection | None = None) -> str:
    """Return the next version, or the current one when there is nothing to release."""
    selections = select_packages(config, selection or Selection())
    if selections[0].from_context:
        return generate_version(config, selections[0]._replace(unreleased=True))
    [release] = next_versions(config, selections).releases
    return release.tag or release.current_tag


def plan_release(
    config: Config, selection: Selection | None = None, *, package: str | None = None, all_packages: bool = False
) -> ReleasePlan:
    """Return what `changelog release` would do, and change nothing. What would stop it is in the plan's `doubts`."""
    config, selections = choose_packages(config, selection or Selection(), package, all_packages)
    if selections[0].from_context:
        raise ChangelogError("a release is planned from a repository; name no saved context")
    with open_pipeline(config, selections[0]) as pipeline:
        planner = Planner.of(pipeline, selections, with_companions=True)
        plan = planner.add_notes(planner.decide())
        try:
            plan = planner.add_edits(plan)
        except ChangelogError as error:
            plan = plan._replace(
                releases=tuple(each._replace(doubts=(*each.doubts, str(error))) for each in plan.releases)
            )
    warn_of_doubts(plan)
    return plan


def make_release(
    config: Config,
    selection: Selection | None = None,
    steps: ReleaseSteps | None = None,
    *,
    package: str | None = None,
    all_packages: bool = False,
) -> ReleaseOutcome:
    """Do what `changelog release` does. After a ChangelogError, all is as it was, unless its message says otherwise."""
    config, selections = choose_packages(config, selection or Selection(), package, all_packages)
    return release_packages(config, selections, steps or ReleaseSteps())
