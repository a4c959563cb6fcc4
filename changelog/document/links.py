"""Keeping the links of headings right when releases are added. Those of finished releases are never touched."""

from collections.abc import Mapping

from changelog.document.comparison_line import begun_at
from changelog.document.definitions import add_definition, find_definition, replace_definition
from changelog.document.heading_style import compared_since
from changelog.document.markup import text_of
from changelog.document.outline import Document, Section
from changelog.document.writer import Writer
from changelog.model.context import Release


def _label(section: Section) -> str:
    if section.name:
        return section.name
    return section.heading.title.partition("]")[0].removeprefix("[")


def define_links(
    document: Document, writer: Writer, written: Mapping[Release, Section], former_names: Mapping[Section, str]
) -> None:
    """Define the link of each section that was written. `former_names` are those of the sections that were renamed."""
    titled = [section for section in document.in_file_order() if section.title]
    # The definitions of the file's own sections are the pattern, so all new ones are worked out before any changes.
    lines = {
        section: writer.definition(_label(section), release)
        for release, section in written.items()
        if not (writer.follows_style and "](" in section.heading.title)
    }
    for index in reversed(range(len(titled))):
        section = titled[index]
        if not (line := lines.get(section)):
            continue
        if section in former_names and (outdated := find_definition(document, former_names[section])):
            replace_definition(document, outdated, line + "\n")
        elif not find_definition(document, _label(section)):
            above = _label(titled[index - 1]) if index else None
            below = _label(titled[index + 1]) if index + 1 < len(titled) else None
            add_definition(document, line, above, below)


def compare_since(draft: Section, tag: str, document: Document, writer: Writer) -> None:
    """Let the link of the unreleased section show what came after this tag."""
    title = compared_since(draft.heading.title, tag)
    if title != draft.heading.title:
        draft.heading = document.markup.heading_like(draft.heading, title)
    if "/compare/" in draft.body:
        blocks = document.markup.blocks(draft.body)
        draft.body = text_of(begun_at(block, tag) for block in blocks)
    if old := find_definition(document, _label(draft)):
        line = writer.printed_definition(_label(draft)) or compared_since(old[0], tag)
        replace_definition(document, old, line + "\n")


def remove_link(draft: Section, document: Document) -> None:
    """Remove the definition of a heading that is gone, unless other text refers to it."""
    old = find_definition(document, _label(draft))
    if old and str(document).casefold().count(f"[{_label(draft).casefold()}]") == 1:
        replace_definition(document, old, "")
