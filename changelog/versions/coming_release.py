"""Giving the unreleased commits their version."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from changelog.config import Config, Selection
from changelog.model.context import Release
from changelog.model.versions import Bump, Change, Level
from changelog.support import clock
from changelog.support.errors import ChangelogError
from changelog.versions.bump import next_version


class ComingRelease(NamedTuple):
    release: Release
    changes: Sequence[Change]
    previous: str | None
    """The version that it follows."""
    tags: Collection[str]
    """The names of all the repository's tags."""


def choose_version(coming: ComingRelease, config: Config, selection: Selection) -> Bump:
    named = coming.release.version
    if named is None:
        rules = config.bump._replace(bump_type=_forced_level(coming, config, selection))
        bump = next_version(coming.previous, coming.changes, coming.tags, rules, selection)
    else:
        bump = Bump(coming.previous, named, None, is_release=named == selection.tag)
    _require_tag_pattern(bump, config)
    return bump


def _forced_level(coming: ComingRelease, config: Config, selection: Selection) -> Level | None:
    """Return the level that a flag or a key asks for. Without changes, only a flag can make a release."""
    if coming.changes:
        return selection.level or config.bump.bump_type
    if selection.unreleased or (selection.announces and coming.release.revisions):
        return selection.level
    return None


def _require_tag_pattern(bump: Bump, config: Config) -> None:
    pattern = config.git.tag_pattern
    if pattern and not pattern.search(bump.version):
        cure = "widen the pattern" if bump.previous else "set bump.initial_tag to a first version that matches"
        raise ChangelogError(
            f"the next version, {bump.version}, does not match the tag pattern `{pattern.source}`; {cure}"
        )


def with_version(shown: Sequence[Release], coming: Release, bump: Bump, selection: Selection) -> list[Release]:
    """Return the releases that get a section, newest first, with the coming one under its version."""
    if coming.version is not None or not (bump.is_release or selection.name_empty_release):
        return list(shown)
    if shown and shown[0].version is None and shown[0].commit_id == coming.commit_id:
        return [_named(shown[0], bump), *shown[1:]]
    if bump.is_release:
        return [_named(coming, bump), *shown]  # Only its version is new, and no entry.
    return list(shown)


def _named(release: Release, bump: Bump) -> Release:
    named = release.copy()
    named.version = bump.version
    named.bump_type = bump.level
    named.timestamp = clock.now()
    return named
