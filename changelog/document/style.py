"""Learning how a file's sections look, and giving a rendered section that look."""

import re
from collections.abc import Sequence
from functools import cached_property
from itertools import takewhile

from changelog.document import body
from changelog.document.entry_form import EntryForm
from changelog.document.group_names import UPKEEP, group_kind
from changelog.document.grouping import Grouping
from changelog.document.heading_style import ADDRESS, Naming, dates_in, retitled, spelt_like, title_like
from changelog.document.markup import BLANK, Block, text_of
from changelog.document.outline import Document, Section
from changelog.document.precedents import Precedents
from changelog.document.titles import UNRELEASED, Title
from changelog.tag_names import parse_version

_SAMPLES = 12
_KEEP_A_CHANGELOG_HEADING = Section(
    Block("heading", "", 2, "[1.0.0] - 2000-01-01"), "", Title("1.0.0", parse_version("1.0.0"))
)


def follows_keep_a_changelog(introduction: str, drafts: Sequence[Section]) -> bool:
    if re.search(r"(?i)keep.?a.?changelog", introduction):
        return True
    return any(draft.heading.title == "[Unreleased]" for draft in drafts)


def lists_upkeep_releases(document: Document) -> bool:
    """Whether the file has a section even for a release of chores alone, as an empty one or their group shows."""
    for section in document.releases[:_SAMPLES]:
        headings = document.markup.headings(section.body)
        if not section.body.strip() or any(group_kind(heading.title) == UPKEEP for _, heading in headings):
            return True
    return False


class Style:
    def __init__(self, document: Document, precedents: Precedents | None) -> None:
        self._precedents = precedents
        self._markup = document.markup
        self._releases = document.releases
        self._drafts = document.drafts
        self._introduction = document.introduction
        self._claims_keep_a_changelog = follows_keep_a_changelog(document.introduction, self._drafts)
        self._samples = self._releases[:_SAMPLES] or [draft for draft in self._drafts if draft.name]
        # A run changes the sections, and must not learn from its own work.
        self._bodies = [section.body for section in [*self._releases[:_SAMPLES], *self._drafts]]

    def restyled(self, rendered: Section, naming: Naming | None) -> Section:
        """Return the rendered section in the file's style. `naming` is None for the unreleased section."""
        section = self._released(rendered, naming) if naming else self._unreleased(rendered)
        section.body += self._body(self._markup.blocks(rendered.body), section)
        return section

    def _released(self, rendered: Section, naming: Naming) -> Section:
        samples = self._samples
        if not samples:
            title = rendered.heading.title
            if self._claims_keep_a_changelog:
                title = title_like([_KEEP_A_CHANGELOG_HEADING], naming, False)
            form = self._drafts[0].heading if self._drafts else rendered.heading
            return Section(self._markup.heading_like(form, title), "", rendered.title)
        newest = samples[0]
        title = title_like(samples, naming, is_first_release=len(self._releases) == 1)
        name = spelt_like(newest, naming.tag)
        heading = self._markup.heading_like(self._sample_heading_for(naming.tag), title)
        section = Section(heading, "", Title(name, parse_version(name)))
        if newest.name in newest.lead_in:
            section.lead_in = newest.lead_in.replace(newest.name, name)
        if line := newest.date_line:
            section.body = newest.body.partition(line)[0] + retitled(line, newest, naming, dates_in(samples)) + "\n"
        return section

    def _sample_heading_for(self, tag: str) -> Block:
        """Return the heading to copy, since some tools give a patch release a lower heading than a minor one."""
        newest = self._samples[0].heading
        for section in self._releases:
            if _is_patch(section.name) == _is_patch(tag):
                is_same_tool = _punctuation(section.heading.text) == _punctuation(newest.text)
                return section.heading if is_same_tool else newest
        return newest

    def _unreleased(self, rendered: Section) -> Section:
        if not self._samples:
            return Section(rendered.heading, "", UNRELEASED)
        newest = self._samples[0]
        form = next((each.heading for each in self._samples if each.heading.level == 2), newest.heading)
        title = "Unreleased"
        if newest.heading.title.startswith(f"[{newest.name}]("):
            title = self._linked_unreleased(newest, rendered)
        elif newest.heading.title.startswith("["):
            title = "[Unreleased]"
        elif newest.heading.title.startswith("**"):
            title = "**Unreleased**"
        if form.title != form.text.strip():
            return Section(self._markup.heading_like(form, title), "", UNRELEASED)
        return Section(rendered.heading, "", UNRELEASED)  # A bold line counts as a heading only for a version.

    def _linked_unreleased(self, newest: Section, rendered: Section) -> str:
        """Link to the file's own repository, which a fork's remote is not."""
        own, given = ADDRESS.search(newest.heading.title), ADDRESS.search(rendered.heading.title)
        if own and given and "/compare/" in own[0] and "/compare/" in given[0]:
            return f"[Unreleased]({own[0].partition('/compare/')[0]}/compare/{given[0].partition('/compare/')[2]})"
        return f"[Unreleased]({given[0]})" if given else "Unreleased"

    @cached_property
    def _parsed(self) -> list[list[Block]]:
        return [self._markup.blocks(text) for text in self._bodies]

    @cached_property
    def _entry_lists(self) -> list[list[Block]]:
        return [blocks for blocks in self._parsed if any(block.kind == "entry" for block in blocks)]

    @cached_property
    def _grouping(self) -> Grouping:
        count = len(self._parsed) - len(self._drafts)
        return Grouping(self._parsed[:count], self._parsed[count:], self._claims_keep_a_changelog, self._precedents)

    @cached_property
    def _entry_form(self) -> EntryForm:
        released = self._parsed[: len(self._parsed) - len(self._drafts)]
        return EntryForm([block for blocks in released for block in blocks if block.kind == "entry"])

    def _body(self, rendered: Sequence[Block], section: Section) -> str:
        content, closing = body.split_closing(rendered)
        if not self._entry_lists and not self._claims_keep_a_changelog and not self._samples:
            return text_of(rendered)
        blocks: list[Block] = []
        for title, members in self._grouping.grouped(content):
            if title:
                gap = self._gap("entry", "heading") if blocks else self._gap(None, "heading")
                blocks += [*gap, self._group_heading(title, section.heading), *self._gap("heading", "entry")]
            else:
                blocks += self._gap(None, "entry")
            blocks += self._as_list(members)
        if section.body and blocks and blocks[0].kind != "blank":
            blocks.insert(0, BLANK)
        return text_of([*blocks, *self._closing(closing)])

    def _group_heading(self, title: str, release_heading: Block) -> Block:
        if sample := self._grouping.sample_heading(title):
            is_upper_case = sample.title.isupper() and len(sample.title) > len("API")
            return self._markup.heading_like(sample, title.upper() if is_upper_case else title)
        above = [heading for _, heading in self._markup.headings(self._introduction)[:1]]
        return self._markup.subheading(title, [*above, release_heading])

    def _as_list(self, members: Sequence[Block]) -> list[Block]:
        entries = (block for blocks in self._entry_lists for block in blocks if block.kind == "entry")
        bullet = next(filter(None, map(body.bullet_of, entries)), None)
        is_loose = next((found for blocks in self._entry_lists if (found := body.is_loose(blocks)) is not None), False)
        blocks: list[Block] = []
        for member in members:
            if blocks and (is_loose or "prose" in (member.kind, blocks[-1].kind)):
                blocks.append(BLANK)
            blocks.append(body.with_bullet(self._entry_form.applied(member), bullet))
        return blocks

    def _gap(self, above: str | None, below: str) -> list[Block]:
        """Return the blank lines that the file has between two kinds of block. None is the release's heading."""
        for blocks in self._parsed:
            previous, count = None, 0
            for block in blocks:
                if block.kind == "blank":
                    count += 1
                elif (previous, block.kind) == (above, below):
                    return [BLANK] * count
                else:
                    previous, count = block.kind, 0
        return [BLANK]

    def _closing(self, rendered: Sequence[Block]) -> list[Block]:
        """Return the blank lines, and the rule if there is one, that part the file's sections."""
        if not self._releases:
            return list(rendered)
        _, closing = body.split_closing(self._parsed[0])
        spacing = list(takewhile(lambda block: block.kind in ("blank", "rule"), closing))
        has_rule = any(block.kind == "rule" for block in spacing)
        if not has_rule and closing[len(spacing) :] and closing[-1].kind == "blank":
            spacing = list(takewhile(lambda block: block.kind == "blank", reversed(closing)))  # Below its links.
        if len(self._releases) > 1 or has_rule:
            return spacing if spacing and spacing[-1].text.endswith("\n") else [*spacing, BLANK]
        return [BLANK]


def _is_patch(name: str) -> bool:
    version = parse_version(name)
    return bool(version and any(map(int, version.core.split(".")[2:])))


def _punctuation(heading: str) -> str:
    """Return a heading's punctuation, without its level."""
    return re.sub(r"[\w#.\s]", "", ADDRESS.sub("", heading))
