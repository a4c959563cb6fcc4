"""Turning the places that the last releases changed into entries of `version_files`."""

import os
import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from changelog.config import Selection
from changelog.ecosystems import Sources
from changelog.ecosystems.editing.spelling import spell
from changelog.model.journal import Journal
from changelog.model.package import Package
from changelog.model.plan import PackageRelease
from changelog.pipeline.build import Pipeline
from changelog.plan.last_releases import LearnedPlace, learn_places, with_reached_tags
from changelog.plan.version_files import left_behind, version_edits
from changelog.support.errors import ChangelogError
from changelog.support.patterns import Pattern
from changelog.tag_names import bare_version, parse_version

Entry = str | dict[str, Any]


def latest_releases(pipeline: Pipeline) -> list[PackageRelease]:
    """Return where each package stands, or else the project, without deciding a next version."""
    packages: Sequence[Package | None] = pipeline.config.package or [None]
    tags = [pipeline.coming_release(Selection(package=package), Journal()).previous for package in packages]
    return [PackageRelease(package, "nothing", tag, tag or "") for package, tag in zip(packages, tags, strict=True)]


def learn_version_files(releases: Sequence[PackageRelease], pipeline: Pipeline) -> list[list[Entry]]:
    """For each package, return entries for the places that its configuration would leave behind."""
    releases = with_reached_tags(releases, pipeline)
    entries = []
    for release, places in zip(releases, learn_places(releases, pipeline), strict=True):
        sources = Sources(pipeline.work_tree.root)
        if places:
            _try_a_release(release, pipeline, sources)
        folder = _folder_of(release.package, pipeline)
        found = [_entry_for(place, release, folder) for place in left_behind(places, sources)]
        entries.append([entry for at, entry in enumerate(found) if entry not in found[:at]])
    return entries


def _folder_of(package: Package | None, pipeline: Pipeline) -> Path:
    return (pipeline.work_tree.root / package.folder if package else pipeline.config.workdir).resolve()


def _try_a_release(release: PackageRelease, pipeline: Pipeline, sources: Sources) -> None:
    """Edit the files in memory, for a version that none of them can hold already."""
    previous = parse_version(release.previous_tag or "")
    assert previous
    tag = previous.raised("major").raised("major").raised("patch").final
    with suppress(ChangelogError):  # The real release will tell of it.
        version_edits([release._replace(tag=tag, commit=None, is_named=True)], pipeline.config, sources)


def _entry_for(place: LearnedPlace, release: PackageRelease, folder: Path) -> Entry:
    path = Path(os.path.relpath(place.source.path, folder)).as_posix()
    text, surroundings = place.source.text, place.surroundings
    [version, *others] = dict.fromkeys(text[start:end] for start, end in place.spans)
    if text.strip().lstrip("vV") == version:
        return path
    current = bare_version(release.previous_tag or "")
    # `lines` is the safer of the two, since it never replaces any other version.
    if version == current and not others and _lines_hold_only(place, version):
        return {"path": path, "lines": surroundings.before}
    entry = {"path": path, "pattern": surroundings.pattern}
    is_pep440 = version != spell(version, "semver") and version == spell(version, "pep440") and path.endswith(".py")
    return entry | {"spelling": "pep440"} if is_pep440 else entry


def _lines_hold_only(place: LearnedPlace, version: str) -> bool:
    """Whether the start of the place's lines is enough to find each of its versions, and no other."""
    start = place.surroundings.before
    if not any(map(str.isalpha, start.replace(r"\t", ""))):
        return False
    pattern = Pattern(start)
    lines = [line for line in place.source.text.split("\n") if version in line and pattern.search(line)]
    # Another number in these lines would be replaced too, once the project reaches it.
    numbers = [number for line in lines for number in re.findall(r"[0-9]+(?:\.[0-9]+)+", line)]
    return sum(line.count(version) for line in lines) == len(place.spans) >= len(numbers)
