"""Which tags mark releases."""

from collections.abc import Iterable, Sequence

from changelog.config.schema import GitSection, Package
from changelog.model.history import Tag
from changelog.model.precedence import by_series_and_version, parse_version


def is_skipped(name: str | None, options: GitSection) -> bool:
    pattern = options.skip_tags
    return bool(name is not None and pattern and pattern.source and pattern.search(name))


def _counts(name: str, options: GitSection) -> bool:
    if options.tag_pattern and not options.tag_pattern.search(name):
        return False
    if is_skipped(name, options):
        return True  # It still ends a release, which is then left out.
    if options.count_tags and not options.count_tags.search(name):
        return False
    return not (options.ignore_tags and options.ignore_tags.source.strip() and options.ignore_tags.search(name))


def counted_tags(tags: Iterable[Tag], options: GitSection) -> list[Tag]:
    return [tag for tag in tags if _counts(tag.name, options)]


def one_per_commit(tags: Iterable[Tag], options: GitSection) -> dict[str, Tag]:
    def merit(tag: Tag) -> tuple[object, ...]:
        return not is_skipped(tag.name, options), parse_version(tag.name) is not None, by_series_and_version(tag.name)

    chosen: dict[str, Tag] = {}
    for tag in tags:
        if tag.commit not in chosen or merit(tag) > merit(chosen[tag.commit]):
            chosen[tag.commit] = tag
    return chosen


def by_series(tags: Iterable[Tag]) -> Sequence[list[Tag]]:
    """Tags that hold no version make one series together."""
    series: dict[str | None, list[Tag]] = {}
    for tag in tags:
        version = parse_version(tag.name)
        series.setdefault(version.series if version else None, []).append(tag)
    return list(series.values())


def named_for(packages: Iterable[Package], tags: Iterable[Tag]) -> list[Tag]:
    """As `api-v1.0.0`, `api@1.0.0` and `libs/api/v1.0.0` are."""
    names = {name for package in packages for name in (package.name, package.path.strip("/"))}
    return [tag for tag in tags if (version := parse_version(tag.name)) and version.series.rstrip("-/@_") in names]
