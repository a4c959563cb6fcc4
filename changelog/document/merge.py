"""Merging rendered notes into an existing changelog."""

import logging
import re
from collections.abc import Collection

from changelog.document.document import Part, cut_into_parts
from changelog.document.footer_links import with_footer_links
from changelog.document.fresh import FreshSections
from changelog.document.headings import UNRELEASED
from changelog.document.markdown_lines import text_of
from changelog.document.placing import placed, separate
from changelog.document.settling import Drafts, Settlement
from changelog.model.context import Release
from changelog.model.notes import Notes
from changelog.model.precedence import parse_version

log = logging.getLogger(__name__)

_LONGEST_TITLE = 80


class Merge:
    def __init__(
        self, text: str, notes: Notes, empty_unreleased: str, drafts: Drafts, tags: Collection[str] | None
    ) -> None:
        line_ends = {"\r\n": text.count("\r\n"), "\r": 0 if "\n" in text else text.count("\r")}
        newline = next((end for end, count in line_ends.items() if count * 2 > text.count("\n")), "\n")
        self.new = new = FreshSections(notes.sections, empty_unreleased, tags, newline)
        self._footer = notes.footer
        self._drafts = drafts
        sample = new.sections[0].text if new.sections else ""
        self._parts, self._tail = cut_into_parts(text, new.reader, sample, notes.footer)
        present = {part.named.position for part in self._parts if part.named}
        self._missing = [
            at for at in range(new.has_unreleased, len(new.sections)) if at not in present and new.is_printed(at)
        ]

    @property
    def missing(self) -> list[Release]:
        return [self.new.sections[at].release for at in self._missing]

    @property
    def finds_a_section(self) -> bool:
        return any(part.named for part in self._parts)

    @property
    def lacks_introduction(self) -> bool:
        return not str(self._parts[0]).strip()

    def result(self, add_unreleased: bool = True, knows_unreleased: bool = True) -> str:
        """Without `knows_unreleased`, the notes say nothing of the commits after their last release."""
        new, parts = self.new, self._parts
        had_unreleased = any(part.named == UNRELEASED for part in parts)
        wants_unreleased = new.has_unreleased and (add_unreleased or had_unreleased)
        fresh = {at: new.part(at) for at in [*[0] * wants_unreleased, *self._missing]}
        self._warn_of_unread_headings()
        if knows_unreleased or self._missing:
            Settlement(parts, fresh, new, self._drafts, self._tail).settle(knows_unreleased)
        parts = placed(parts, list(fresh.values()))
        separate([*parts, Part(self._tail)], set(fresh.values()), new.newline)
        has_unreleased = any(part.named == UNRELEASED for part in parts)
        blocks = [block for part in parts for block in part.blocks] + self._tail
        return text_of(with_footer_links(blocks, self._footer, has_unreleased, new.newline))

    def _warn_of_unread_headings(self) -> None:
        if any(part.named and part.named != UNRELEASED for part in self._parts):
            return
        cores = {version.core for release in self.missing if (version := parse_version(release.version or ""))}
        for block in (block for part in self._parts if not part.named for block in part.blocks):
            if len(block.text) < _LONGEST_TITLE and cores.intersection(re.findall(r"\d+(?:\.\d+)+", block.text)):
                log.warning(
                    "`%s` is not read as a release's heading, so that release may now be there twice; "
                    "write headings as `## 1.2.3`",
                    block.text.strip(),
                )
                return
