"""`changelog update`: the edits that bring each changelog up to date."""

import logging
from collections.abc import Sequence
from pathlib import Path

from changelog.config import Config, Selection
from changelog.document.changelog_file import ChangelogFile
from changelog.model.actions import WriteFile
from changelog.model.plan import PackageRelease, ReleasePlan
from changelog.pipeline.build import Pipeline, open_pipeline
from changelog.plan.changelog_draft import ChangelogDraft
from changelog.support.workers import map_on_cores, share_out
from changelog.updating.location import changelog_path, require_distinct
from changelog.updating.update import Scope, updated_text

log = logging.getLogger(__name__)

_PACKAGES_PER_WORKER = 3


def plan_updates(
    config: Config,
    selections: Sequence[Selection],
    named: Path | None = None,
    scope: Scope = Scope(),  # noqa: B008
) -> list[WriteFile]:
    paths = [changelog_path(config, selection.package, named) for selection in selections]
    require_distinct(paths)
    with open_pipeline(config, selections[0]) as pipeline:
        if selections[0].tag is not None or selections[0].wants_version:
            return _with_release(
                pipeline, [ChangelogDraft(pipeline, each, named, scope, keeps_committed=True) for each in selections]
            )

        def edit(index: int) -> WriteFile:
            file = ChangelogFile(paths[index])
            return file.edit(updated_text(pipeline, selections[index], file, scope))

        first = edit(0)  # The history that it reads serves the others, and the workers inherit it.
        others = range(1, len(selections))
        return [first, *map_on_cores(edit, share_out(others, [1] * len(others), _PACKAGES_PER_WORKER))]


def _with_release(pipeline: Pipeline, drafts: Sequence[ChangelogDraft]) -> list[WriteFile]:
    from changelog.plan.planner import Planner, require_no_doubts, warn_of_doubts  # A hook does without it.

    plan = Planner(pipeline, drafts).decide()
    # A version that has shipped, or may have, must not be given later commits.
    tags = {tag.name for tag in pipeline.history.tags()}
    require_no_doubts(
        ReleasePlan(tuple(release for release in plan.releases if release.state == "prepared" or release.tag in tags))
    )
    edits = [edit for pair in zip(plan.releases, drafts, strict=True) for edit in _edits(*pair)]
    warn_of_doubts(plan)
    return edits


def _edits(release: PackageRelease, draft: ChangelogDraft) -> list[WriteFile]:
    if release.outgrown_by:
        log.warning(
            "%s stays as it was prepared, but the commits call for %s; `--tag %s` releases that instead",
            *(release.tag, release.outgrown_by, release.outgrown_by),
        )
    # Commits that would outgrow a finished section wait for the next release.
    tag = None if release.commit and release.outgrown_by else release.tag
    return [draft.file.edit(draft.text(tag, release.level)), *filter(None, [draft.note(tag, release.level)])]
