"""A changelog cut into its sections, without a character changed."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from changelog.document.dates import DATE
from changelog.document.group_names import group_kind
from changelog.document.markup import Block, Markup, ended
from changelog.document.titles import NO_DATE_YET, Title, TitleReader, identity, remark_for_date, remarks_in

END_MARKER = re.compile(r"(?i)\b(?:end|stop|generated)\b")
_FIRST_LINE = re.compile(r"\s*([^\s#<-][^\n]{0,50})(?:\n\s*\n|\s*\Z)")
_OLDER_RELEASES = re.compile(r"(?i)older|earlier|previous|prior|past\b|archive")
_SECTIONS_THAT_TELL_THE_ORDER = 20


@dataclass(eq=False)
class Section:
    heading: Block
    body: str
    title: Title | None
    """None for a part that is no release, such as "Older versions"."""
    lead_in: str = ""
    """What belongs to the section above its heading, such as an anchor."""

    def __str__(self) -> str:
        return "".join(self.parts())

    def parts(self) -> tuple[str, str, str]:
        return self.lead_in, ended(self.heading.text) if self.body else self.heading.text, self.body

    @property
    def name(self) -> str:
        return self.title.name if self.title else ""

    @property
    def date_line(self) -> str | None:
        """The line below the heading, if that only says when the release was made, or that it was not."""
        found = _FIRST_LINE.match(self.body)
        if not found or found[1].startswith(("* ", "+ ")) or len(remarks_in(found[1])) > 1:
            return None
        return found[1].rstrip() if DATE.search(found[1]) or NO_DATE_YET.search(found[1]) else None


class Layout(NamedTuple):
    """What the template prints around the sections."""

    lead_in: str = ""
    footer: str = ""


@dataclass
class Document:
    markup: Markup
    introduction: str
    sections: list[Section]
    """Newest first, also where the file has them the other way round."""
    tail: str
    """The link definitions and comments that close the file."""
    is_oldest_first: bool = False

    def __str__(self) -> str:
        parts = [part for section in self.in_file_order() for part in section.parts()]
        return "".join([self.introduction, *parts, self.tail])

    def in_file_order(self) -> list[Section]:
        return self.sections[::-1] if self.is_oldest_first else self.sections

    @property
    def drafts(self) -> list[Section]:
        """The sections on top that are marked as not released. Further down, such a section was given up."""
        drafts = []
        for section in self.sections:
            if section.title and not _is_draft(section):
                break
            if section.title:
                drafts.append(section)
        return drafts

    @property
    def releases(self) -> list[Section]:
        drafts = self.drafts
        return [section for section in self.sections if section.name and section not in drafts]

    def section_named(self, name: str) -> Section | None:
        wanted = identity(name)
        alike = [section for section in self.sections if section.name and identity(section.name) == wanted]
        return next((section for section in alike if section.name == name), next(iter(alike), None))


def _is_draft(section: Section) -> bool:
    if section.title and section.title.is_draft:
        return True
    return bool(NO_DATE_YET.search(section.date_line or ""))


def read_document(text: str, markup: Markup, reader: TitleReader, layout: Layout = Layout()) -> Document:  # noqa: B008
    headings = markup.headings(text)
    titles = _release_titles([heading for _, heading in headings], reader)
    starts = [(start, heading, titles[index]) for index, (start, heading) in enumerate(headings) if index in titles]
    tail_start = _start_of_tail(text, markup, layout.footer, has_sections=bool(starts))
    sections = []
    end = tail_start = max(tail_start, starts[-1][0] + len(starts[-1][1].text) if starts else 0)
    for start, heading, title in reversed(starts):
        lead_in = _lead_in(text[max(start - 300, 0) : start], markup, layout.lead_in.strip())
        sections.append(Section(heading, text[start + len(heading.text) : end], title, lead_in))
        end = start - len(lead_in)
    is_oldest_first = _is_newest_first(
        [section for section in sections[-_SECTIONS_THAT_TELL_THE_ORDER:] if section.title]
    )
    if not is_oldest_first:
        sections.reverse()
    _mark_pending(sections, reader)
    return Document(markup, text[:end], sections, text[tail_start:], is_oldest_first)


def _mark_pending(sections: Sequence[Section], reader: TitleReader) -> None:
    """Take the newest version for a draft if it has no tag, and its heading has a remark in place of a date."""
    named = (section for section in sections if section.name)
    top, below = next(named, None), next(named, None)
    if not (top and top.title and top.title.version) or top.title.is_draft or top.date_line:
        return
    # Beside a tag, only a word that is known to mean "unreleased" counts.
    dated = below.heading.title if below and reader.is_known_untagged(top.name) else ""
    if remark := remark_for_date(top.heading.title, top.name, dated):
        top.title = top.title._replace(is_draft=True, date_remark=remark)


def _release_titles(headings: Sequence[Block], reader: TitleReader) -> dict[int, Title | None]:
    """Choose the headings that begin a section, by index. None stands for a part that is no release."""
    titles: dict[int, Title | None] = {}
    group_levels = set()
    current: Block | None = None
    for index, heading in enumerate(headings):
        title = reader.read(heading.title)
        if title is None:
            if current and heading.level not in group_levels and group_kind(heading.title):
                group_levels.add(heading.level)
        elif (
            not current
            or heading.level <= current.level
            or reader.is_nested_release(heading.title, title, remarks_in(current.title))
        ):
            titles[index], current = title, heading
    if 0 in titles and _is_title_of_the_file(headings[0], [headings[index] for index in titles if index]):
        del titles[0]
    if not titles:
        older = [index for index, heading in enumerate(headings) if _OLDER_RELEASES.match(heading.title)]
        return dict.fromkeys(older[:1])
    release_levels = {headings[index].level for index in titles}
    last = max(titles)
    level = 0
    for index, heading in enumerate(headings):
        if index in titles:
            level = heading.level
            continue
        may_be_group = not level or heading.level in group_levels
        if not may_be_group and (heading.level <= level or (index > last and heading.level in release_levels)):
            titles[index], level = None, heading.level
    return titles


def _is_title_of_the_file(first: Block, releases: Sequence[Block]) -> bool:
    """Whether the first heading titles the file, as "Changes in the 2.0 series" does above 2.0.1 and 2.0.0."""
    outranks_all = bool(releases) and all(first.level < heading.level for heading in releases)
    return (
        outranks_all and bool(remarks_in(first.title) - remarks_in(releases[0].title)) and not DATE.search(first.title)
    )


def _is_newest_first(sections: Sequence[Section]) -> bool:
    versions = [each.title.version.precedence for each in sections if each.title and each.title.version]
    if len(versions) == 1 and len(sections) == 2:
        return not sections[0].name
    return sum((first > second) - (first < second) for first, second in pairwise(versions)) > 0


def _lead_in(above: str, markup: Markup, printed: str) -> str:
    if printed and (found := re.search(rf"(?m)^{re.escape(printed)}\s*\Z", above)):
        return found[0]
    last_line = above.rstrip().rfind("\n") + 1
    found = markup.anchor.match(above, last_line)
    return found[0] if found else ""


def _start_of_tail(text: str, markup: Markup, footer: str, has_sections: bool) -> int:
    footer_lines = {line.strip() for line in footer.split("\n")}
    start = end = len(text)
    while end:
        line_start = text.rfind("\n", 0, end - 1) + 1
        line = text[line_start:end].strip()
        is_closing_comment = re.fullmatch("<!--.*-->", line) and (has_sections or END_MARKER.search(line))
        if line and (line in footer_lines or is_closing_comment or markup.definition.match(line)):
            start = line_start
        elif line:
            break
        end = line_start
    return start
