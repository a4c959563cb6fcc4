"""Which of a repository's series of tags holds the releases of the project, the package or the folder of a run."""

import logging
import re
from collections.abc import Collection, Sequence
from pathlib import Path

from changelog.config import Config
from changelog.model.history import History, Tag
from changelog.releases.filters import PathFilter
from changelog.releases.moving_tags import only_versions, without_floating
from changelog.releases.package_tags import is_plain, named_for, tags_by_package, without_foreign
from changelog.releases.tags import by_series, clock_order, counted_tags, series_of
from changelog.tag_names import by_version

log = logging.getLogger(__name__)

_MANY_TIMES = 3


def release_tags(history: History, config: Config, paths: PathFilter) -> list[Tag]:
    """Return the tags that mark releases. Another package's series must not cut this one's."""
    options, package = config.git, config.provenance.package
    tags = counted_tags(history.tags(), options)
    chooses = options.version_tags_only and not options.tag_pattern
    if options.version_tags_only:
        tags = without_floating(tags)
    if chooses:
        tags = only_versions(tags)
    siblings_have_series = False
    if package and not package.tag_pattern:
        named = tags_by_package(config.package, tags)
        if named[package.name]:
            return named[package.name]
        siblings_have_series = package.folder != "." and any(named.values())
        tags = without_foreign(tags, package, config.package)
    if chooses:
        folders = {name for folder in paths.folders for name in (folder, folder.rpartition("/")[2])}
        tags = named_for(folders, tags) or _of_the_project(tags, history, config, paths)
    if not paths.is_active or len(series := by_series(tags)) < (1 if siblings_have_series else 2):
        return tags
    kept = {revision.id for revision in paths.kept(history.revisions([tag.commit for tag in tags]))}
    return [tag for members in series if any(tag.commit in kept for tag in members) for tag in members]


def _of_the_project(tags: list[Tag], history: History, config: Config, paths: PathFilter) -> list[Tag]:
    """Choose the series without a name, or the one named for the repository, or the one that has most of the tags."""
    plain = [tag for tag in tags if is_plain(tag)]
    if len(plain) == len(tags):
        return tags
    modules = {f"{folder}/" for folder in history.folders_named_by_tags()}
    others = [each for each in by_series(tags) if not is_plain(each[0]) and series_of(each[0]) not in modules]
    eponymous = named_for(_names_of_repository(history), tags)
    chosen = plain or eponymous
    if plain and len(eponymous) > _MANY_TIMES * len(plain) and _last_time(eponymous) > _last_time(plain):
        chosen = eponymous
    if not chosen:
        named = [tag for members in others for tag in members]
        chosen = max(others, key=len, default=[])
        if paths.is_active or not named:
            return named
        if len(chosen) * 2 <= len(named):
            _warn_of_series(others[0], others[1], config)
            return named
    found = set(chosen)
    for members in filter(None, [plain, *others]):
        is_former = _hands_over(members, chosen) and not (series_of(members[0]) or "").endswith("/")
        # A new name is more often a new component than the project under a new name.
        if is_former or (members == eponymous and _hands_over(chosen, members)):
            found.update(members)
    last = _last_time(found)
    later = [tag for members in others for tag in members if tag.commit_time > last]
    if len(later) > len(found) and not paths.is_active:
        _warn_of_series(found, later, config)
    return [tag for tag in tags if tag in found]


def _warn_of_series(one: Collection[Tag], other: Collection[Tag], config: Config) -> None:
    cure = "pass --package or --all-packages" if config.package else "set git.tag_pattern, or add [[package]] tables"
    examples = (max(members, key=clock_order).name for members in (one, other))
    log.warning("the tags form several series, such as %s and %s; %s", *examples, cure)


def _names_of_repository(history: History) -> set[str]:
    remote = history.remote_url()
    last_part = re.split("[/:]", remote.url.rstrip("/"))[-1] if remote else Path(history.location).name
    return {last_part.removesuffix(".git")}


def _last_time(tags: Collection[Tag]) -> int:
    return max(tag.commit_time for tag in tags)


def _hands_over(old: Sequence[Tag], new: Sequence[Tag]) -> bool:
    """Whether one series ended before the other began, and that went on from its numbers."""
    if _last_time(old) >= min(tag.commit_time for tag in new):
        return False
    last, first = max(by_version(tag.name) for tag in old), min(by_version(tag.name) for tag in new)
    return last < first and sum(first[0][:1]) <= sum(last[0][:1]) + 1
