"""A release from its plan to its push."""

import logging
import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from changelog.apply import unfinished
from changelog.apply.changes import Changes, FileChange
from changelog.apply.message import commit_message
from changelog.apply.push import Destination, find_destination, push, warn_of_unpushed_tags
from changelog.apply.transaction import all_or_nothing
from changelog.config import Config, Selection
from changelog.config.packages import for_package, package_here, package_names
from changelog.history.work_tree import WorkTree
from changelog.pipeline.sources import opened
from changelog.plan.planner import PlannedRelease, Planner
from changelog.releases.package_tags import package_of
from changelog.support.errors import ChangelogError
from changelog.updating.location import changelog_path

log = logging.getLogger(__name__)


class ReleaseSteps(NamedTuple):
    """How far a release goes. Each field stands for the `changelog release` flag of like name."""

    dry_run: bool = False
    commit: bool = True
    tag: bool = True
    push: bool = False
    remote: str | None = None
    branch: str | None = None


class ReleaseOutcome(NamedTuple):
    tags: tuple[str, ...] = ()
    """The new tags, or those to come if the steps ended earlier. Empty when there was nothing to release."""
    files: tuple[Path, ...] = ()
    """Those that were written, or would be."""
    diff: str = ""
    """In a dry run, how they would change."""


class _Work(NamedTuple):
    releases: list[PlannedRelease]
    files: list[FileChange]
    committed: list[str]
    message: str
    tags: list[str]
    """Those to announce and to push."""
    destination: Destination | None


def make_release(
    config: Config,
    selection: Selection | None = None,
    steps: ReleaseSteps | None = None,
    *,
    package: str | None = None,
    all_packages: bool = False,
) -> ReleaseOutcome:
    """Do what `changelog release` does. After a ChangelogError, everything is as it was."""
    if package and all_packages:
        raise ChangelogError("package and all_packages contradict each other; pass one of them")
    package = package or package_here(config)
    configs = [for_package(config, package) if package else config]
    if all_packages:
        configs = [for_package(config, name) for name in package_names(config)]
    return release_all(configs, selection or Selection(), steps or ReleaseSteps())


def release_all(configs: Sequence[Config], selection: Selection, steps: ReleaseSteps) -> ReleaseOutcome:
    """Release a project, or in one commit those of its packages that have changed."""
    _check_request(configs, selection, steps)
    tree = WorkTree(configs[0].workdir / next(iter(selection.repositories), ""))
    if not selection.repositories:
        _require_project_folder(tree, configs[0])
    with unfinished.only_release(tree):
        work = _plan(tree, configs, selection, steps)
        if work.tags and not steps.dry_run:
            _carry_out(tree, work, steps)
    differences = (change.difference(tree.name_of(change.path)) for change in work.files if steps.dry_run)
    paths = (Path(os.path.relpath(change.path)) for change in work.files)
    return ReleaseOutcome(tuple(work.tags), tuple(paths), "".join(differences))


def _check_request(configs: Sequence[Config], selection: Selection, steps: ReleaseSteps) -> None:
    if selection.tag == "":
        raise ChangelogError("--tag is empty; give it the version to release")
    if selection.tag and len(configs) > 1:
        raise ChangelogError("one --tag cannot serve all packages; use --package, or leave it out")
    if steps.push and not steps.commit:
        raise ChangelogError("--push and --no-commit contradict each other; pass one of them")
    if not steps.push and (steps.remote or steps.branch):
        raise ChangelogError("--remote and --branch say where to push; add --push")
    if len(selection.repositories) > 1 or selection.from_context:
        raise ChangelogError("a release is made from one repository; name no other, and no saved context")
    if selection.range or selection.wants_one_release or selection.head:
        raise ChangelogError("a release holds all the unreleased commits; select no range or release")


def _require_project_folder(tree: WorkTree, config: Config) -> None:
    """Refuse a mere subfolder, whose commits alone would decide the version of the whole project."""
    folder = config.workdir.resolve()
    if folder == tree.root or config.provenance.package or config.provenance.workdir:
        return
    has_own_configuration = config.git.tag_pattern and config.provenance.directory.resolve() == folder
    if not has_own_configuration and not (folder / changelog_path(config).name).exists():
        raise ChangelogError(
            f"here only the commits in {tree.name_of(folder)}/ count; run this in {tree.root}, "
            "or pass --workdir . to release this folder as a project"
        )


def _require_own_series(release: PlannedRelease) -> None:
    """Refuse to give a package's next tag to the whole repository, as when --all-packages was forgotten."""
    config = release.config
    if not config.provenance.package and (owner := package_of(release.tag, config.package)):
        raise ChangelogError(
            f"the next tag, {release.tag}, would be one of the package `{owner.name}`; pass --all-packages or "
            "--package NAME, or set git.tag_pattern to the tags of the whole repository"
        )


def _plan(tree: WorkTree, configs: Sequence[Config], selection: Selection, steps: ReleaseSteps) -> _Work:
    if steps.commit:
        tree.require_no_operation()
    with opened(configs[0], selection) as readers:
        planner = Planner(tree, readers, selection, tags=steps.commit and steps.tag)
        releases = [release for config in configs if (release := planner.plan(config))]
    for release in releases:
        tree.require_free_tag(release.tag)
        _require_own_series(release)
    changes = Changes(tree, releases, may_lower=selection.tag is not None)
    committed = changes.to_commit() if steps.commit else []
    written = [release for release in releases if release.commit is None]
    message = commit_message(configs[0].release.commit_message, written) if committed else ""

    due = unfinished.tags_to_push(tree)
    if due and not steps.push and not releases:
        log.warning("the release of %s was stopped before its push; run `changelog release --push`", ", ".join(due))
    tags = [release.tag for release in releases]
    if steps.push:
        tags = [*due, *tags]
    if steps.push and not tags:
        warn_of_unpushed_tags(tree, steps.remote)
    destination = None
    if steps.push and tags:
        destination = find_destination(tree, steps.remote, steps.branch, commits=bool(committed))
    return _Work(releases, changes.to_write(), committed, message, list(dict.fromkeys(tags)), destination)


def _carry_out(tree: WorkTree, work: _Work, steps: ReleaseSteps) -> None:
    tagged = {release.tag: release for release in work.releases if steps.commit and steps.tag}
    with all_or_nothing(tree) as transaction:
        if work.destination:
            transaction.write(unfinished.note_path(tree), unfinished.note_of(tree, work.tags))
        for change in work.files:
            transaction.write(change.path, change.new)
        if work.committed:
            transaction.commit(work.committed, work.message)
        for release in tagged.values():
            transaction.tag(release.tag, release.commit or "HEAD", _tag_message(release))
        if work.destination:
            push(tree, work.destination, [tag for tag in work.tags if tag in tagged or tag in tree.tags])
    if work.destination:
        unfinished.note_path(tree).unlink()


def _tag_message(release: PlannedRelease) -> str | None:
    if release.config.release.tag_type == "lightweight":
        return None
    return release.notes.strip() or release.tag
