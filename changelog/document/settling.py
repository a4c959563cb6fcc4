"""What becomes of the sections that `update` owns: the unreleased one, and one whose tag does not exist yet."""

import logging
from collections.abc import Callable, Iterable, Sequence

from changelog.document.document import Part
from changelog.document.footer_links import label_of
from changelog.document.fresh import FreshSections
from changelog.document.handwritten import (
    Passage,
    entries_of,
    find_passages,
    fingerprint,
    fingerprints,
    with_passages,
    without_entries,
)
from changelog.document.headings import UNRELEASED, remark_words, words_of
from changelog.document.markdown_lines import Block, text_of
from changelog.model.context import Release
from changelog.model.precedence import by_version, parse_version
from changelog.support.errors import ChangelogError

log = logging.getLogger(__name__)

Drafts = Callable[[Sequence[Release]], Iterable[str]]
"""Renders what the unreleased section may once have said, while these releases were still unreleased."""


class Settlement:
    def __init__(
        self, parts: list[Part], fresh: dict[int, Part], new: FreshSections, drafts: Drafts, tail: Sequence[Block]
    ) -> None:
        """Edits `parts`, the file's, and `fresh`, the sections to add by position. A part that goes is left empty."""
        self._parts = parts
        self._fresh = fresh
        self._new = new
        self._drafts = drafts
        self._link_labels = {label_of(block) for block in tail}
        self._releases = [part for part in parts if part.named and part.named != UNRELEASED]

    def settle(self, knows_unreleased: bool) -> None:
        if self._new.is_coming or self._new.has_unreleased:
            self._settle_announced()
        if old := next((part for part in self._parts if part.named == UNRELEASED), None):
            self._settle_unreleased(old, knows_unreleased)

    def _settle_announced(self) -> None:
        """A section that `--tag` or `--bump` wrote is still the unreleased one until its tag exists."""
        new, fresh = self._new, self._fresh
        entries = new.entries(0)
        untagged = {
            part: version
            for part in self._releases
            if part.named and part.named.position is None and (version := part.named.version)
            if entries & entries_of(part.blocks) and new.is_ahead_of_the_tags(version)
        }
        for part in self._releases:
            if new.is_coming and part.named and part.named.position == 0 and not untagged:
                part.blocks = self._refreshed(part, part.head + new.part(0).body, self._passages(part.body, [0]))
        if not untagged or 0 not in fresh:
            return
        if not new.is_coming:
            listed = {entry for part in untagged for entry in entries_of(part.blocks)}
            fresh[0].blocks = fresh[0].head + without_entries(fresh[0].body, listed)
            if not entries_of(fresh[0].body):
                del fresh[0]
            return
        (old, version), coming = next(iter(untagged.items())), new.sections[0].release.version or ""
        previous = new.sections[0].release.previous
        if len(untagged) > 1 or (not (previous and previous.version) and by_version(coming) < version.precedence):
            raise ChangelogError(
                f"the changelog has {version.core}{version.suffix}, but no tag marks it, so its changes would be "
                f"released again as {coming}; run `git fetch --tags`, or tag it"
            )
        log.warning("%s has no tag, so its section becomes %s", version.core + version.suffix, coming)
        passages = self._remark(old, fresh[0]) + self._passages(old.body, [0])
        fresh[0].blocks, old.blocks = self._refreshed(None, fresh[0].blocks, passages), []

    def _remark(self, old: Part, new: Part) -> list[Passage]:
        """What a person added to a heading outlives the heading."""
        heading = old.head[-1]
        is_own = remark_words(heading) <= remark_words(new.head[-1]) | self._new.reader.unreleased_remark
        if old.named == UNRELEASED and new.named and new.named.version:
            planned = [version for word in words_of(heading) if (version := parse_version(word))]
            is_own &= all(version.precedence == new.named.version.precedence for version in planned)
        return [] if is_own else [Passage(None, None, True, [Block(heading.title + self._new.newline)])]

    def _settle_unreleased(self, old: Part, knows_unreleased: bool) -> None:
        new, fresh = self._new, self._fresh
        old_entries = entries_of(old.body)
        known = {part.named.position: part for part in self._releases if part.named and part.blocks}
        newest = min((at for at in known if at is not None), default=len(new.sections))
        added = [at for at in fresh if new.has_unreleased <= at < newest]
        still_unreleased = self._new.entries(0) if new.has_unreleased else set()
        # Commits made between `--bump` and the tag were listed as unreleased, although that release has them.
        late = old_entries & self._new.entries(newest) - still_unreleased if newest in known else set()
        late -= entries_of(known[newest].blocks) if late else set()
        sources = sorted({*added, *[newest] * bool(late), *[0] * (new.has_unreleased or new.is_coming)})
        passages = self._passages(old.body, sources)
        if late and not (new.is_coming and newest == 0):
            self._add_entries(known[newest], newest, late)

        successor = fresh.pop(0) if new.has_unreleased and 0 in fresh else None
        sharing = [at for at in added if old_entries & self._new.entries(at)]
        heir = next(iter(sharing or ([] if successor else added)), None)
        if not knows_unreleased and not sharing:
            return
        is_generated = fingerprint(old.head[-1]) in fingerprints(new.sections[at].text for at in sources)
        keeps_heading = not (is_generated or new.reader.is_plain(old.head[-1]))
        if heir is not None and knows_unreleased:
            remark = self._remark(old, fresh[heir]) if keeps_heading else []
            passages = self._hand_down(remark + passages, added, heir, still_unreleased)
            keeps_heading = False
        if successor:
            is_linked_below = old.head[-1].title.casefold().strip("[]") in self._link_labels
            head = old.head if keeps_heading or (is_linked_below and "[" not in successor.head[-1].title) else []
            old.blocks = self._refreshed(old, (head or successor.head) + successor.body, passages)
        elif passages or keeps_heading:
            ends_blank = bool(old.body) and old.body[-1].is_blank
            old.blocks = self._refreshed(old, old.head + [Block(new.newline)] * ends_blank, passages)
        elif any(not block.is_blank for block in old.body) or (heir is not None and new.is_coming):
            old.blocks = []
        elif heir is not None and any(word[0].isdigit() for word in words_of(old.head[-1])):
            old.blocks = []  # As in "1.2.0 - Unreleased", which has now been released.

    def _hand_down(self, passages: list[Passage], added: list[int], heir: int, staying: set[str]) -> list[Passage]:
        """A passage goes with the entry above it, or else to the heir. Return those that stay unreleased."""
        home_of = {entry: at for at in added for entry in self._new.entries(at)}
        homes = [home_of.get(each.anchor or "", None if each.anchor in staying else heir) for each in passages]
        for at in added:
            if inherited := [passage for passage, home in zip(passages, homes, strict=True) if home == at]:
                self._fresh[at].blocks = self._refreshed(None, self._fresh[at].blocks, inherited)
        return [passage for passage, home in zip(passages, homes, strict=True) if home is None]

    def _add_entries(self, part: Part, position: int, late: set[str]) -> None:
        rendered = self._new.part(position)
        body = without_entries(rendered.body, entries_of(rendered.body) - late - entries_of(part.body))
        passages = find_passages(part.body, {fingerprint(block) for block in body})
        part.blocks = part.head + self._new.with_line_ends(with_passages(body, passages))

    def _passages(self, body: Sequence[Block], sources: Sequence[int]) -> list[Passage]:
        sections = [self._new.sections[at] for at in sources]
        generated = fingerprints(section.text for section in sections)
        printed = [(fingerprint(block), block) for block in body if not block.is_blank]
        unexplained = {line for line, _ in printed} - generated
        drafts = iter(self._drafts([section.release for section in sections]))
        while unexplained and (draft := next(drafts, None)) is not None:
            stale = unexplained & fingerprints([draft])
            for line, block in printed:
                if line in stale and not block.level:
                    log.warning("removed a generated line that is out of date: %s", block.text.strip())
            generated |= stale
            unexplained -= stale
        return find_passages(body, generated)

    def _refreshed(self, old: Part | None, blocks: list[Block], passages: Sequence[Passage]) -> list[Block]:
        """The new section with the passages in it; or the old one, if it has the same lines in a person's order."""
        new = Part(blocks)
        blocks = self._new.with_line_ends(new.head + with_passages(new.body, passages))
        is_same = old and _lines(old.blocks) == _lines(blocks)
        if old and is_same and (passages or text_of(old.blocks).split() == text_of(blocks).split()):
            return old.blocks
        if count := sum(not block.is_blank for passage in passages for block in passage.blocks):
            heading = " ".join(words_of(new.head[-1])[:1])
            log.warning(
                "kept %d hand-written line(s) under the heading %s; delete any that are out of date", count, heading
            )
        return blocks


def _lines(blocks: Sequence[Block]) -> list[str]:
    return sorted(" ".join(block.text.split()) for block in blocks if not block.is_blank)
