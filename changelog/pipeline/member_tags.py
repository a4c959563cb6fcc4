"""Which of a repository's tags belong to which member of its workspace."""

import re
from collections.abc import Sequence

from changelog.ecosystems.members.survey import Member
from changelog.model.history import History, Tag
from changelog.model.package import Package
from changelog.releases.package_tags import is_named_after, is_plain, tags_by_package
from changelog.releases.tags import by_series, clock_order
from changelog.tag_names import bare_version, by_version, parse_version


def tags_by_member(members: Sequence[Member], tags: Sequence[Tag], history: History) -> dict[Member, list[Tag]]:
    """Give each named series of tags to at most one member: by its name, or else by what its last release changed."""
    found: dict[Member, list[Tag]] = {member: [] for member in members}
    for series in by_series(tag for tag in tags if not is_plain(tag)):
        newest = max(series, key=clock_order)
        if owner := _named_in(newest, members) or _released_by(newest, members, history):
            found[owner] += series
    return found


def has_version_of(member: Member, tag: Tag) -> bool:
    version = member.version
    return bool(version and parse_version(version) and by_version(version) == by_version(bare_version(tag.name)))


def _named_in(tag: Tag, members: Sequence[Member]) -> Member | None:
    """Return the member that the tag names in full, or else the only one whose name or folder ends in that name."""
    version = parse_version(tag.name)
    name = _plain_spelling(version.series if version else "")
    by_name = [each for each in members if name == _plain_spelling(each.name)]
    by_folder = [each for each in members if name == _plain_spelling(each.folder)]
    by_end = [each for each in members if tags_by_package([Package(each.name, each.folder)], [tag])[each.name]]
    for claimants in (by_name, by_folder, by_end):
        public = [each for each in claimants if not each.is_private]
        for narrowed in (claimants, public, [each for each in claimants if has_version_of(each, tag)]):
            if len(narrowed) == 1:
                return narrowed[0]
    return None


def _plain_spelling(name: str) -> str:
    return re.sub(r"[-_./@]+", "-", name).strip("-").lower()


def _released_by(tag: Tag, members: Sequence[Member], history: History) -> Member | None:
    """Return the one member that has the tag's version, and whose manifest the tagged commit changed."""
    alike = [each for each in members if has_version_of(each, tag)]
    if not alike:
        return None
    changed = history.changed_paths(history.revisions([tag.commit])).get(tag.commit, ())
    released = [each for each in alike if each.manifest in changed]
    if len(released) != 1:
        return None
    [member] = released
    own_folders = history.folder_names(tag.commit, member.folder) if member.folder != "." else set()
    return None if is_named_after(tag, history.folder_names(tag.commit) - own_folders) else member
