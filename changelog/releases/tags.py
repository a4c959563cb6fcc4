"""Which tags the keys of `[git]` let count, and their order."""

from collections.abc import Iterable
from functools import cache

from changelog.config.schema import GitSection
from changelog.model.history import Tag
from changelog.model.version import natural
from changelog.support.patterns import Pattern
from changelog.tag_names import by_series_and_version, by_version, parse_version


def is_skipped(name: str | None, options: GitSection) -> bool:
    pattern = options.skip_tags
    return bool(name is not None and pattern and pattern.source and pattern.search(name))


def _counts(name: str, options: GitSection) -> bool:
    if is_skipped(name, options):
        return True  # It still ends a release, which is then left out.
    if options.count_tags and not options.count_tags.search(name):
        return False
    return not (options.ignore_tags and options.ignore_tags.source.strip() and options.ignore_tags.search(name))


def counted_tags(tags: Iterable[Tag], options: GitSection, pattern: Pattern | None) -> list[Tag]:
    return [tag for tag in tags if (not pattern or pattern.search(tag.name)) and _counts(tag.name, options)]


def one_per_commit(tags: Iterable[Tag], options: GitSection) -> dict[str, Tag]:
    def merit(tag: Tag) -> tuple[object, ...]:
        return not is_skipped(tag.name, options), parse_version(tag.name) is not None, by_series_and_version(tag.name)

    chosen: dict[str, Tag] = {}
    for tag in tags:
        if tag.commit not in chosen or merit(tag) > merit(chosen[tag.commit]):
            chosen[tag.commit] = tag
    return chosen


@cache
def series_of(tag: Tag) -> str | None:
    """Tags that hold no version make one series together, which is None."""
    version = parse_version(tag.name)
    return version.series if version else None


def by_series(tags: Iterable[Tag]) -> list[list[Tag]]:
    series: dict[str | None, list[Tag]] = {}
    for tag in tags:
        series.setdefault(series_of(tag), []).append(tag)
    return list(series.values())


@cache
def tag_order(tag: Tag) -> tuple[object, ...]:
    """Among tags that ancestry leaves unordered, version comes first, then the clock, then the spelling."""
    return by_version(tag.name), tag.commit_time, natural(tag.name)


def clock_order(tag: Tag) -> tuple[object, ...]:
    return tag.commit_time, *tag_order(tag)


def is_made_before(tag: Tag, other: Tag) -> bool:
    """Compare the times of tagging if both tags have one, and else those of their commits. A tie counts."""
    if tag.tagged_time is not None and other.tagged_time is not None:
        return tag.tagged_time <= other.tagged_time
    return tag.commit_time <= other.commit_time
