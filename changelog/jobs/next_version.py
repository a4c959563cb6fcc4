"""`changelog next-version`: the plan, as far as it is asked for."""

import json
from collections.abc import Sequence

from changelog.config import Config, Selection
from changelog.model.plan import PackageRelease, ReleasePlan
from changelog.pipeline.build import open_pipeline
from changelog.plan.planner import Planner, warn_of_doubts


def next_versions(config: Config, selections: Sequence[Selection], with_notes: bool = False) -> ReleasePlan:
    with open_pipeline(config, selections[0]) as pipeline:
        planner = Planner.of(pipeline, selections)
        plan = planner.decide()
        if with_notes:
            plan = planner.add_notes(plan)
    warn_of_doubts(plan)
    return plan


def as_json(releases: Sequence[PackageRelease]) -> str:
    fields = ("previous_tag", "tag", "version", "level", "state", "reasons", "notes")
    objects = [
        {"package": release.package and release.package.name, **{name: getattr(release, name) for name in fields}}
        for release in releases
    ]
    return json.dumps({"releases": objects}, ensure_ascii=False, indent=2) + "\n"
