"""The next version."""

import re
from collections.abc import Collection, Sequence

from changelog.config import Selection
from changelog.config.schema import INITIAL_VERSION, BumpSection
from changelog.model.bump import Bump, Change
from changelog.model.version import LEVELS
from changelog.support.errors import ChangelogError
from changelog.tag_names import by_version, is_prerelease, parse_version
from changelog.versions.calver import DEFAULT_FORMAT, CalendarFormat
from changelog.versions.levels import Verdict, highest, judge, level_of
from changelog.versions.schemes import Pep440, Scheme, SemVer


def next_version(
    previous: str | None, changes: Sequence[Change], tags: Collection[str], rules: BumpSection, selection: Selection
) -> Bump:
    """`tags` are all the tag names of the repository: they tell the scheme, and none can be used again."""
    if rules.finish_prereleases and selection.pre is None:
        selection = selection._replace(final=True)
    is_calendar = rules.scheme == "calver" or (rules.calver_format and not rules.scheme)
    advance = _advance_calendar if is_calendar else _advance_numbers
    start = previous
    if previous and (final := _released_final(previous, tags)):
        start = final
        if not rules.bump_type:
            selection = _in_the_channel_of(previous, selection)
    bump = advance(start, changes, tags, rules, selection)._replace(previous=previous)
    if untagged := _untagged_version_above(start, rules):
        raised = advance(untagged, changes, tags, rules, selection)
        bump = raised._replace(previous=previous) if raised.is_release else bump._replace(is_release=False, level=None)
        if previous and not bump.is_release:
            bump = bump._replace(version=previous)
    # Another line of development may have taken the version, or the one that it leads to.
    while previous and bump.is_release and (bump.version in tags or _released_final(bump.version, tags)):
        taken = _released_final(bump.version, tags) or bump.version
        level = None if is_prerelease(taken) else bump.level
        step = BumpSection(scheme=rules.scheme, calver_format=rules.calver_format, bump_type=level)
        after = selection if is_prerelease(taken) else _in_the_channel_of(bump.version, selection)
        bump = bump._replace(version=advance(taken, [Change("")], tags, step, after).version)
    return bump


def _untagged_version_above(latest: str | None, rules: BumpSection) -> str | None:
    """Return `bump.untagged_version`, spelt as the latest tag is, until the tags of its series have reached it."""
    if rules.untagged_version is None:
        return None
    untagged, tagged = parse_version(rules.untagged_version), parse_version(latest or "")
    if not untagged:
        raise ChangelogError(f"bump.untagged_version, `{rules.untagged_version}`, is no version; write it as in v1.2.0")
    if not tagged:
        return rules.untagged_version
    is_ahead = untagged.series == tagged.series and untagged.precedence > tagged.precedence
    return tagged.prefix + untagged.bare if is_ahead else None


def _released_final(name: str, tags: Collection[str]) -> str | None:
    """Return the final version that a pre-release leads to, if that is a tag already."""
    version = parse_version(name)
    if version and is_prerelease(name) and version.final in tags:
        return version.final
    return None


def _in_the_channel_of(name: str, selection: Selection) -> Selection:
    """Ask for a pre-release with the label of this one, unless the run asks for something else."""
    version = parse_version(name)
    if not version or not is_prerelease(name) or selection.final or selection.pre is not None:
        return selection
    return selection._replace(pre=version.label or "rc")


def verdict_on(change: Change, previous: str | None, rules: BumpSection) -> Verdict:
    version = parse_version(previous or INITIAL_VERSION)
    return judge(change, version.numbers if version else [1], rules)


def scheme_of(previous: str, tags: Collection[str], rules: BumpSection) -> Scheme:
    if rules.scheme:
        return Pep440() if rules.scheme == "pep440" else SemVer()
    version = parse_version(previous)
    if not version or version.suffix or version.core.count(".") != 2:
        is_semver = SemVer().parse(previous) and not (version and version.suffix[:1] not in ("", "-"))
        return SemVer() if is_semver else Pep440()
    # A final version looks alike in both, so the newest pre-release of the series tells.
    marked = [tag for tag in tags if (other := parse_version(tag)) and other.suffix and other.series == version.series]
    newest = max(marked, key=by_version, default=previous)
    return SemVer() if SemVer().parse(previous) and (SemVer().parse(newest) or not Pep440().parse(newest)) else Pep440()


def _advance_numbers(
    previous: str | None, changes: Sequence[Change], tags: Collection[str], rules: BumpSection, selection: Selection
) -> Bump:
    name = previous or rules.initial_tag or INITIAL_VERSION
    scheme = scheme_of(name, tags, rules)
    if previous is None:
        pre = "" if selection.pre is None else scheme.first_pre(selection.pre)
        return Bump(None, name + pre, None, bool(rules.bump_type) or _calls_for_a_release(changes, rules))
    old = scheme.parse(name)
    if old and not rules.scheme and re.search(r"^\D*\d+(?:\.\d+)*?\.0\d", name):
        raise ChangelogError(f"the latest tag, `{name}`, looks like a date; set bump.calver_format, or bump.scheme")
    if old is None:
        raise ChangelogError(
            f"the latest tag, `{name}`, is not a {rules.scheme or 'SemVer or PEP 440'} version; "
            "set git.tag_pattern to match only release tags, or name the version with --tag"
        )
    level = rules.bump_type or highest(level_of(change, old.numbers, rules) for change in changes)
    in_prerelease = bool(old.suffix) and not (rules.bump_type and selection.pre is None and not selection.final)
    if not in_prerelease:
        if level is None:
            return Bump(previous, previous, None, is_release=False)
        pre = "" if selection.pre is None else scheme.first_pre(selection.pre)
        return Bump(previous, str(old.raised(level)._replace(suffix=pre)), level, is_release=True)

    # 1.1.0-rc.1 already stands for a minor release, so only a larger change moves its numbers.
    outgrown = level is not None and any(old.numbers[LEVELS.index(level) + 1 :])
    new = old.raised(level) if level and outgrown else old
    pre = _prerelease_part(scheme, old.suffix, selection, has_changes=bool(changes and level), restart=outgrown)
    result = str(new._replace(suffix=pre))
    if (new.numbers, pre) == (old.numbers, old.suffix):
        return Bump(previous, previous, None, is_release=False)
    _check_order(previous, result)
    return Bump(previous, result, level if outgrown else None, is_release=True)


def _calls_for_a_release(changes: Sequence[Change], rules: BumpSection) -> bool:
    """Whether there is a first release. As in git-cliff, `no_increment_regex` does not hold that one back."""
    return any(level_of(change, [1], rules._replace(no_increment_regex=None)) for change in changes)


def _prerelease_part(scheme: Scheme, old: str, selection: Selection, has_changes: bool, restart: bool) -> str:
    if selection.final:
        return ""
    first = scheme.first_pre(scheme.label_of(old) if selection.pre is None else selection.pre)
    if restart or _label(scheme, first) != _label(scheme, old):
        return first
    if has_changes and (joined := re.fullmatch(rf"(?i)(-{re.escape(selection.pre or '.')}-?)([0-9]+)", old)):
        return f"{joined[1]}{int(joined[2]) + 1}"  # As in `-rc1`.
    return scheme.next_pre(old) if has_changes else old


def _label(scheme: Scheme, pre: str) -> str:
    return scheme.label_of(pre).rstrip("-0123456789").lower()


def _check_order(previous: str, result: str) -> None:
    if by_version(result) < by_version(previous):
        raise ChangelogError(f"{result} would come before {previous}; choose a later label for --pre, or pass --final")


def _advance_calendar(
    previous: str | None, changes: Sequence[Change], tags: Collection[str], rules: BumpSection, selection: Selection
) -> Bump:
    if previous is None and rules.initial_tag:
        return _advance_numbers(None, changes, tags, rules._replace(scheme="semver"), selection)
    calendar = CalendarFormat(rules.calver_format or DEFAULT_FORMAT)
    level = rules.bump_type or highest(level_of(change, [1], rules) for change in changes)
    other_scheme = parse_version(previous or "")
    prefix, old, old_pre = calendar.split(previous or "") or (other_scheme.prefix if other_scheme else "", "", "")
    scheme: Scheme = Pep440() if old_pre[:1] not in ("", "-") else SemVer()
    if previous and level is None and not (old_pre and (selection.final or selection.pre is not None)):
        return Bump(previous, previous, None, is_release=False)
    new = old if old_pre and calendar.is_current(old) else calendar.after(old, level or "patch")
    if old_pre:
        pre = _prerelease_part(scheme, old_pre, selection, has_changes=bool(changes and level), restart=new != old)
    else:
        pre = "" if selection.pre is None else scheme.first_pre(selection.pre)
    result = prefix + new + pre
    if previous and not old and by_version(result) < by_version(previous):
        raise ChangelogError(f"{result} would come before {previous}; make bump.calver_format match your tags")
    return Bump(previous, result, level if new != old else None, result != previous and bool(previous or level))
