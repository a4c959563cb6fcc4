"""The current version of a tool that reads it from a file, where that version has no tag."""

from changelog.setup.importers.common.draft import Draft
from changelog.setup.importers.common.project import Project
from changelog.tag_names import parse_version


def continue_from(current: str, prefix: str, draft: Draft, project: Project) -> None:
    """Have the next release raise `current`, if it is ahead of all tags with this prefix."""
    version = parse_version(prefix + current) if current[:1].isdigit() else None
    if not version:
        return
    tagged = [each for each in map(parse_version, project.tags) if each and each.series == version.series]
    if all(each.precedence < version.precedence for each in tagged):
        draft.set("bump.untagged_version", prefix + current)
        draft.remarks.append(f"the current version, {current}, has no tag; the next release goes on from it")
