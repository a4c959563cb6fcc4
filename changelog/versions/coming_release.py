"""Giving the unreleased commits their version."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from changelog.config import Config, Selection
from changelog.config.packages import bump_rules_of, tag_pattern_of
from changelog.config.schema import BumpSection
from changelog.model.bump import Bump, Change, NamedVersion
from changelog.model.context import Release
from changelog.model.version import Level
from changelog.support import clock
from changelog.support.errors import ChangelogError
from changelog.support.patterns import Pattern
from changelog.tag_names import parse_version
from changelog.versions.bump import next_version
from changelog.versions.named import bump_to


class ComingRelease(NamedTuple):
    release: Release
    changes: Sequence[Change]
    previous: str | None
    """The version that it follows."""
    tags: Collection[str]
    """The names of all the repository's tags."""
    named: NamedVersion | None = None
    first_prefix: str = ""
    """What a package's first version begins with."""
    cure_for_cut: str | None = None
    """What to do, if its commits run into the edge of a shallow history."""


def choose_version(coming: ComingRelease, config: Config, selection: Selection) -> Bump:
    if selection.pre is not None and selection.final:
        raise ChangelogError("--pre and --final contradict each other; pass one of them")
    rules, pattern = bump_rules_of(config, selection.package), tag_pattern_of(config, selection.package)
    tags = _in_both_spellings(coming, pattern)
    given = coming.release.version
    if given is not None:
        bump = Bump(coming.previous, given, None, is_release=given == selection.tag)
    elif coming.cure_for_cut:
        raise ChangelogError(f"cannot compute the next version: {coming.cure_for_cut}")
    elif coming.named and not selection.level:
        bump = _for_package(bump_to(coming.named, coming.previous, tags, rules, selection), coming)
    else:
        forced = rules._replace(bump_type=_forced_level(coming, rules, selection))
        bump = _for_package(next_version(coming.previous, coming.changes, tags, forced, selection), coming)
    if pattern and not pattern.search(bump.version):
        cure = "widen the pattern" if bump.previous else "set bump.initial_tag to a first version that matches"
        raise ChangelogError(
            f"the next version, {bump.version}, does not match the tag pattern `{pattern.source}`; {cure}"
        )
    has_added_rules = bool(rules.release_types is not None or rules.rules or rules.feature_groups or rules.release_as)
    return bump._replace(stays_unreleased=has_added_rules and not bump.is_release)


def _in_both_spellings(coming: ComingRelease, pattern: Pattern | None) -> set[str]:
    """Spell each tag of the series also as the previous one is, since `1.1.2+5` takes `v1.1.2` as well."""
    names, model = set(coming.tags), parse_version(coming.previous or "")
    for name in coming.tags:
        version = parse_version(name)
        if model and version and version.series == model.series and (not pattern or pattern.search(name)):
            names.add(model.prefix + version.core + version.suffix)
    return names


def _for_package(bump: Bump, coming: ComingRelease) -> Bump:
    """Name a package's first version for it."""
    version = parse_version(bump.version)
    if bump.previous or not coming.first_prefix or not version or version.series:
        return bump
    return bump._replace(version=coming.first_prefix + version.bare)


def _forced_level(coming: ComingRelease, rules: BumpSection, selection: Selection) -> Level | None:
    """Return the level that a flag or a key asks for. Without changes, only a flag can make a release."""
    if coming.changes:
        return selection.level or rules.bump_type
    return selection.level if selection.unreleased else None


def with_version(shown: Sequence[Release], coming: Release, bump: Bump, selection: Selection) -> list[Release]:
    """Return the releases that get a section, newest first, with the coming one under its version."""
    if coming.version is not None or bump.stays_unreleased or not (bump.is_release or selection.name_empty_release):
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
