"""The current version of a tool that reads it from a file, where that version has no tag."""

from changelog.setup.importers.common.draft import Draft
from changelog.setup.importers.common.project import Project
from changelog.tag_names import parse_version


def continue_from(current: str, prefix: str, draft: Draft, project: Project) -> None:
    """Have the next release raise `current`, if it is ahead of all tags with this prefix."""
    if is_ahead_of_tags(current, prefix, project):
        draft.set("bump.untagged_version", prefix + current)
        draft.remarks.append(f"the current version, {current}, has no tag; the next release goes on from it")


def is_ahead_of_tags(current: str, prefix: str, project: Project) -> bool:
    version = parse_version(prefix + current) if current[:1].isdigit() else None
    if not version:
        return False
    tagged = [each for each in map(parse_version, project.tags) if each and each.series == version.series]
    return all(each.precedence < version.precedence for each in tagged)
