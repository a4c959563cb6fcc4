"""Telling releases from the tags that move, such as `nightly` and `v2`."""

import re
from collections.abc import Sequence

from changelog.model.history import Tag
from changelog.tag_names import by_version, is_prerelease, parse_version

_MAJOR_ONLY = re.compile(r"(.*[-/@_])?[vV]?([0-9]+)(?:\.x)?")


def only_versions(tags: Sequence[Tag]) -> list[Tag]:
    """Leave out the names that hold no version. Where none holds one, any name with a number will do."""
    versions = list(filter(None, (parse_version(tag.name) for tag in tags)))
    if not versions:
        return [tag for tag in tags if re.search("[0-9]", tag.name)]
    if all(version.core.count(".") == 1 for version in versions):
        return [tag for tag in tags if parse_version(tag.name) or re.fullmatch("[vV]?[0-9]+", tag.name)]
    return [tag for tag in tags if parse_version(tag.name)]


def without_floating(tags: Sequence[Tag]) -> list[Tag]:
    """Leave out a `v2` or `v3.6` that follows longer versions. A `2.1` that came before `2.1.1` is a release."""
    short = {tag: start for tag in tags if tag.name.count(".") < 2 or tag.name.endswith(".x") if (start := _start(tag))}
    if not short:
        return list(tags)
    longer: dict[tuple[str, ...], list[Tag]] = {}
    for tag in tags:
        if version := parse_version(tag.name):
            numbers = version.core.split(".")
            for length in range(1, len(numbers)):
                longer.setdefault((version.series, *numbers[:length]), []).append(tag)
    floating = {
        tag
        for tag, start in short.items()
        if tag.name.endswith(".x") or any(_stands_for(tag, release) for release in longer.get(start, ()))
    }
    return [tag for tag in tags if tag not in floating]


def _start(tag: Tag) -> tuple[str, ...] | None:
    """Return the series and the numbers, which begin the versions that the tag might stand for."""
    if version := parse_version(tag.name):
        return (version.series, *version.core.split(".")) if version.suffix in ("", ".x") else None
    found = _MAJOR_ONLY.fullmatch(tag.name)
    return found.groups("") if found else None


def _stands_for(tag: Tag, release: Tag) -> bool:
    if is_prerelease(release.name):
        return tag.commit == release.commit  # A later `2.0` may be what `2.0.0-rc.1` led to.
    is_same = tag.commit == release.commit or by_version(tag.name) == by_version(release.name)
    return is_same or release.commit_time < tag.commit_time
