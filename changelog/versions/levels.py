"""How far a set of commits moves the version."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from changelog.config.schema import BumpRule, BumpSection
from changelog.model.bump import Change
from changelog.model.version import LEVELS, Level
from changelog.support.patterns import Pattern


class Verdict(NamedTuple):
    level: Level | None
    """None when the change calls for no release."""
    key: str | None = None
    """The key that decided, unless the usual rules did."""


def judge(change: Change, numbers: Sequence[int], rules: BumpSection) -> Verdict:
    """Tell how far a change moves the version. `numbers` are the current ones, since 0.x has rules of its own."""
    verdict = _judge_by_rules(change, numbers, rules)
    if verdict.level and rules.leave_zero_version and numbers[0] == 0:
        return Verdict("major", "bump.leave_zero_version")
    return verdict


def _judge_by_rules(change: Change, numbers: Sequence[int], rules: BumpSection) -> Verdict:
    is_stable = numbers[0] > 0
    for index, rule in enumerate(rules.rules):
        if _applies(rule, change):
            return Verdict(_level_of_rule(rule, is_stable, rules), f"bump.rules[{index}]")

    text = change.message if change.type is None else change.type
    if not change.breaking:
        if rules.release_types is None and _matches(rules.no_increment_regex, text):
            return Verdict(None, "bump.no_increment_regex")
        if not _is_release_type(change, rules):
            return Verdict(None, "bump.release_types")
    if is_stable or rules.breaking_always_bump_major:
        if change.breaking:
            return Verdict("major")
        if _matches(rules.custom_major_increment_regex, text):
            return Verdict("major", "bump.custom_major_increment_regex")
    if change.breaking and any(numbers[1:2]):
        return Verdict("minor", "bump.breaking_always_bump_major")
    if is_stable or rules.features_always_bump_minor:
        if (change.type or "").lower() == "feat":
            return Verdict("minor")
        if change.group in rules.feature_groups:
            return Verdict("minor", "bump.feature_groups")
    if _matches(rules.custom_minor_increment_regex, text):
        return Verdict("minor", "bump.custom_minor_increment_regex")
    return Verdict("patch")


def level_of(change: Change, numbers: Sequence[int], rules: BumpSection) -> Level | None:
    return judge(change, numbers, rules).level


def _applies(rule: BumpRule, change: Change) -> bool:
    if rule.breaking not in (None, change.breaking) or _matches(rule.unless, change.message):
        return False
    return not rule.message or _matches(rule.message, change.message)


def _matches(pattern: Pattern | None, text: str) -> bool:
    return bool(pattern and pattern.search(text))


def _is_release_type(change: Change, rules: BumpSection) -> bool:
    if rules.release_types is None:
        return True
    types = [name.lower() for name in rules.release_types]
    return (change.type or "").lower() in types or ("feat" in types and change.group in rules.feature_groups)


def _level_of_rule(rule: BumpRule, is_stable: bool, rules: BumpSection) -> Level | None:
    if rule.level == "none":
        return None
    if rule.level == "major" and not (is_stable or rules.breaking_always_bump_major):
        return "minor"
    if rule.level == "minor" and not (is_stable or rules.features_always_bump_minor):
        return "patch"
    return rule.level


def highest(levels: Iterable[Level | None]) -> Level | None:
    found = set(levels)
    return next((level for level in LEVELS if level in found), None)
