"""What the tags tell `init`: the project's series of tags, or its packages."""

import posixpath
from collections.abc import Sequence

from changelog.model.history import History, Tag
from changelog.model.package import Package
from changelog.releases.moving_tags import only_versions
from changelog.releases.package_tags import is_plain, named_for
from changelog.support.patterns import Pattern, escaped
from changelog.tag_names import parse_version


def pattern_for(own: Sequence[Tag], all_tags: Sequence[Tag]) -> str | None:
    """Return a pattern that matches these tags and no others, if a simple one does."""
    versions = [version for tag in own if (version := parse_version(tag.name))]
    if not versions:
        return None
    prefixes = sorted({version.prefix for version in versions}, key=len)
    start = "v?" if set(prefixes) <= {"", "v"} else "|".join(map(escaped, prefixes))
    start = f"({start})" if "|" in start else start
    for numbers in (r"\d+\.\d+", r"\d+\.\d+\.\d+"):
        pattern = Pattern(f"^{start}{numbers}")
        if {tag for tag in all_tags if pattern.search(tag.name)} == set(own):
            return pattern.source
    return None


def packages_named_by_tags(history: History, files: Sequence[str]) -> list[Package]:
    """Return a package for each folder that has tags of its own, unless the repository is released as a whole."""
    tags = only_versions(history.tags())
    named = [tag for tag in tags if not is_plain(tag)]
    latest_plain = max((tag.commit_time for tag in tags if is_plain(tag)), default=0)
    folders = {folder for name in files for folder in _folders_above(name)} if named else set()
    packages: dict[str, Package] = {}
    claimed: set[Tag] = set()
    for folder in sorted(folders, key=lambda folder: (folder.count("/"), folder)):
        name = posixpath.basename(folder)
        own = set(named_for({folder, name}, named)) - claimed
        if any(tag.commit_time > latest_plain for tag in own):
            claimed |= own
            name = folder if name in packages else name
            packages[name] = Package(name, folder)
    has_whole_releases = latest_plain > 0 and len(claimed) < 2 * len(packages)
    return [] if len(packages) < 2 or has_whole_releases else list(packages.values())


def _folders_above(name: str) -> list[str]:
    parts = name.split("/")[:-1]
    return ["/".join(parts[:depth]) for depth in range(1, min(len(parts), 3) + 1)]
