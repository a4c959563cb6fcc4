"""How far a set of commits moves the version."""

from collections.abc import Iterable, Sequence

from changelog.config.schema import BumpSection
from changelog.model.versions import Change, Level

LEVELS: tuple[Level, ...] = ("major", "minor", "patch")


def level_of(change: Change, numbers: Sequence[int], rules: BumpSection) -> Level | None:
    """`numbers` are those of the current version, since 0.x versions have rules of their own."""
    text = change.message if change.type is None else change.type
    if not change.breaking and rules.no_increment_regex and rules.no_increment_regex.search(text):
        return None
    is_stable = numbers[0] > 0
    is_major = change.breaking or (
        rules.custom_major_increment_regex and rules.custom_major_increment_regex.search(text)
    )
    if is_major and (is_stable or rules.breaking_always_bump_major):
        return "major"
    is_feature = (change.type or "").lower() == "feat" and (is_stable or rules.features_always_bump_minor)
    is_custom = rules.custom_minor_increment_regex and rules.custom_minor_increment_regex.search(text)
    return "minor" if is_feature or is_custom or (change.breaking and any(numbers[1:2])) else "patch"


def highest(levels: Iterable[Level | None]) -> Level | None:
    found = set(levels)
    return next((level for level in LEVELS if level in found), None)
