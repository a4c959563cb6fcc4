"""The guesses and conflicts on which a release must not be made, since a pushed tag cannot be taken back."""

import logging
from collections.abc import Iterator

from changelog.config import Selection
from changelog.config.packages import path_globs, tag_pattern_of
from changelog.model.plan import PackageRelease
from changelog.pipeline.build import Pipeline
from changelog.plan.go_modules import refusal_by_go
from changelog.releases.branches import maintained_numbers
from changelog.releases.package_tags import package_of
from changelog.releases.series import doubt_about_all_tags
from changelog.tag_names import parse_version
from changelog.versions.coming_release import ComingRelease

log = logging.getLogger(__name__)


def doubts_about(
    release: PackageRelease, coming: ComingRelease, pipeline: Pipeline, selection: Selection
) -> Iterator[str]:
    """A version that the user names with --tag settles the guesses, but must still be one of the project's."""
    config, tag = pipeline.config, release.tag
    if tag and not release.package and (owner := package_of(tag, config.package)):
        yield (
            f"the next tag, {tag}, would be one of the package `{owner.name}`; pass --all-packages or "
            "--package NAME, or set git.tag_pattern to the tags of the whole repository"
        )
    if tag and (refusal := refusal_by_go(tag, release.previous_tag, pipeline, selection)):
        if selection.tag or coming.named:
            log.warning("%s", refusal)
        else:
            yield f"{refusal}, or name the version with --tag"
    if selection.tag:
        if (pattern := tag_pattern_of(config, release.package)) and not pattern.search(selection.tag):
            yield f"{selection.tag} does not match the tag pattern `{pattern.source}`; widen the pattern"
        return
    series = pipeline.series(selection)
    doubt = series.doubt
    takes_any_tag = not (
        config.git.version_tags_only or config.git.tag_pattern or any(path_globs(config, selection)[0])
    )
    if takes_any_tag and release.previous_tag:
        doubt = doubt_about_all_tags(series.tags, release.previous_tag, pipeline.history, config)
    if doubt:
        yield doubt
    if (
        tag
        and not coming.named
        and not selection.head
        and (problem := _leaves_its_line(tag, release.previous_tag, pipeline, selection))
    ):
        yield f"{problem}; pass --bump patch to stay in its numbers, or name the version with --tag"


def _leaves_its_line(tag: str, previous: str | None, pipeline: Pipeline, selection: Selection) -> str | None:
    """Say so if a maintenance branch would release outside its own numbers, or above a newer line."""
    old, new, history = parse_version(previous or ""), parse_version(tag), pipeline.history
    if not (previous and old and new) or old.numbers[:2] == new.numbers[:2]:
        return None
    branch = selection.branch or history.branch()
    kept = maintained_numbers(branch, previous)
    if new.numbers[: len(kept)] != kept:
        return f"the next version, {tag}, lies outside the numbers of the branch {branch}"
    if new.is_prerelease and new.numbers[0] > old.numbers[0]:
        return None  # The next major version is often tried out on a branch.
    for other in pipeline.series(selection).tags:
        version = parse_version(other.name)
        is_final = version and version.series == new.series and not version.is_prerelease
        if version and is_final and old.numbers[:2] < version.numbers[:2] and version.precedence < new.precedence:
            problem = f"this branch goes on from {previous}, so {tag} would pass {other.name} of a newer line"
            return None if history.is_trunk() else problem
    return None


def warn_of_prefix(tag: str, previous: str | None) -> None:
    named, model = parse_version(tag), parse_version(previous or "")
    if named and model and named.prefix != model.prefix and named.series in ("", model.series):
        log.warning("%s has another prefix than %s; did you mean --tag %s?", tag, previous, model.prefix + named.bare)
