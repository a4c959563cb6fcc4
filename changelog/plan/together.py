"""Packages that `release.together` gives one version."""

from collections.abc import Mapping, Sequence

from changelog.config import Config, Selection
from changelog.model.plan import PackageRelease
from changelog.model.version import Level
from changelog.plan.decision import Demand
from changelog.support.errors import ChangelogError
from changelog.support.text import suggestion
from changelog.tag_names import by_version
from changelog.versions.levels import highest


def groups_by_name(config: Config) -> dict[str, tuple[str, ...]]:
    """Return the list that each package is in, and refuse a name that is unknown or in two lists."""
    known = [package.name for package in config.package]
    groups: dict[str, tuple[str, ...]] = {}
    for group in config.release.together:
        for name in group:
            if name not in known:
                cure = suggestion(name, known) or "; choose from " + ", ".join(known)
                raise ChangelogError(f"release.together names `{name}`, which is no package{cure}")
            if groups.setdefault(name, group) != group:
                raise ChangelogError(f"release.together has `{name}` in two lists; join them into one")
    return groups


def companions_of(selections: Sequence[Selection], config: Config) -> list[Selection]:
    """Return selections for the packages that the run does not name, but that are released with one that it does."""
    chosen = {each.package.name for each in selections if each.package}
    groups = groups_by_name(config) if chosen else {}
    names = {other for name in chosen for other in groups.get(name, ())} - chosen
    return [selections[0]._replace(package=each, tag=None) for each in config.package if each.name in names]


def demand_on_leader(
    members: Mapping[str, PackageRelease], levels: Mapping[str, Level | None]
) -> tuple[str, Demand] | None:
    """Return the package with the highest version, and the level that it must be raised by, if it is not already.

    `levels` are those that each package calls for by itself.
    """
    new = [name for name, release in members.items() if release.state == "new"]
    released = [name for name, release in members.items() if release.previous_tag]
    if not new or not released or any(release.is_named for release in members.values()):
        return None
    leader = max(released, key=lambda name: by_version(members[name].previous_tag or ""))
    level = highest(levels.get(name) for name in new) or "patch"
    if members[leader].tag and (members[leader].commit or highest([level, members[leader].level or "patch"]) != level):
        return None
    others = tuple(name for name in new if name != leader)
    if not others or (members[leader].tag and (members[leader].level or "patch") == level):
        return None
    return leader, Demand((_reason(others),), others, level)


def demands_on_followers(members: Mapping[str, PackageRelease]) -> dict[str, Demand]:
    """Return the common version for each package that does not have it yet."""
    due = [name for name, release in members.items() if release.tag]
    if not due:
        return {}
    leader = max(due, key=lambda name: (members[name].is_named, by_version(members[name].tag or "")))
    version = members[leader].version
    return {
        name: Demand((_reason([leader]),), (leader,), version=version)
        for name, release in members.items()
        # A release that only lacks its tag is finished, and a package may have its tag from an interrupted run.
        if release.version != version
        and not release.commit
        and by_version(release.previous_tag or "") != by_version(version or "")
    }


def _reason(names: Sequence[str]) -> str:
    return f"release.together ties it to {', '.join(names)}"
