"""Putting a new section in its place among the old ones."""

from changelog.document.markup import ended
from changelog.document.outline import Document, Section
from changelog.tag_names import by_version


def place(document: Document, section: Section) -> None:
    """Put the section above the first release that is not newer."""
    ends_in_blank_line = _ends_in_blank_line(document.introduction + "".join(map(str, document.in_file_order()[-1:])))
    document.sections.insert(_position(document, section), section)
    ordered = document.in_file_order()
    index = ordered.index(section)
    below = str(ordered[index + 1]) if index + 1 < len(ordered) else document.tail
    # A file whose headings follow the text above without a gap keeps that habit.
    may_touch = below.startswith("#") and section.heading.text.startswith("#")
    if index:
        above = ordered[index - 1]
        above.heading = above.heading._replace(text=ended(above.heading.text))
        above.body = _with_gap_below(above.body, may_touch)
    elif document.introduction:
        document.introduction = _with_gap_below(document.introduction, may_touch)
    if below:
        section.body = _with_gap_below(section.body, below.startswith("#"))
    elif not ends_in_blank_line:
        section.body = ended(section.body.rstrip("\n"))


def _position(document: Document, new: Section) -> int:
    drafts = document.drafts
    if not new.name:
        return 0
    version = by_version(new.name) if new.title and new.title.version else None
    after_last = 0
    for index, section in enumerate(document.sections):
        is_release = section.name and section not in drafts
        if is_release and (version is None or by_version(section.name) <= version):
            return index
        if section.title and (section.name or section in drafts):
            after_last = index + 1
    return after_last


def _ends_in_blank_line(text: str) -> bool:
    return text.endswith("\n") and not text[:-1].rpartition("\n")[2].strip()


def _with_gap_below(text: str, may_touch: bool) -> str:
    text = ended(text)
    return text if may_touch or _ends_in_blank_line(text) else text + "\n"
