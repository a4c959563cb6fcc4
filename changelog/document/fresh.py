"""The rendered sections, in the form that a file's parts have."""

from collections.abc import Collection, Sequence
from itertools import dropwhile

from changelog.document.document import Part
from changelog.document.handwritten import entries_of
from changelog.document.headings import UNRELEASED, HeadingReader, Named
from changelog.document.markdown_lines import Block, blocks_of
from changelog.model.notes import Section
from changelog.model.precedence import VersionName, by_version, parse_version
from changelog.support.errors import ChangelogError


class NoHeadingError(ChangelogError):
    pass


class FreshSections:
    """Newest first. A section's position is its index here."""

    def __init__(
        self, sections: Sequence[Section], empty_unreleased: str, tags: Collection[str] | None, newline: str
    ) -> None:
        """`tags` names all the repository's tags, if there is a repository."""
        self.sections = list(dropwhile(lambda section: not section.text.strip(), sections))
        self.has_unreleased = bool(self.sections) and self.sections[0].release.version is None
        first = self.sections[0].release.version if self.sections else None
        self.is_coming = first is not None and tags is not None and first not in tags
        """Whether the first section has a version which is not tagged yet."""
        self._tags = tags or ()
        self._fixed_lines = entries_of(blocks_of(empty_unreleased))
        self.reader = HeadingReader(self.sections, self.sections[0].text if self.has_unreleased else empty_unreleased)
        self.newline = newline

    def entries(self, position: int) -> set[str]:
        return entries_of(blocks_of(self.sections[position].text)) - self._fixed_lines

    def is_ahead_of_the_tags(self, version: VersionName) -> bool:
        previous = self.sections[0].release.previous
        if previous and previous.version and version.precedence <= by_version(previous.version):
            return False
        tagged = (parse_version(tag) for tag in self._tags if version.core in tag)
        series = (
            parse_version(self.sections[0].release.version or (previous and previous.version) or "") or version
        ).series
        return not any(tag and (tag.series, tag.precedence) == (series, version.precedence) for tag in tagged)

    def is_printed(self, position: int) -> bool:
        return bool(self.sections[position].text.strip())

    def require_headings(self) -> None:
        """One template makes them all, so the unreleased section and one release stand for the rest."""
        for position in filter(self.is_printed, range(len(self.sections))[:2]):
            self.part(position)

    def with_line_ends(self, blocks: Sequence[Block]) -> list[Block]:
        end = self.newline
        return [Block(text.replace("\r\n", "\n").replace("\n", end), level, title) for text, level, title in blocks]

    def part(self, position: int) -> Part:
        release, text = self.sections[position].release, self.sections[position].text
        named = UNRELEASED if release.version is None else Named(position, parse_version(release.version))
        blocks = blocks_of(text if text.endswith("\n") else text + "\n")
        found = (self.reader.read(block) for block in blocks if block.level)
        if not any(other is not None and other.position == named.position for other in found):
            raise NoHeadingError(
                f"the template gives {release.version or 'the unreleased section'} no heading that names it, "
                "so a later run could not find it; begin the body with one such as `## {{ version }}`, "
                "or use `generate --output`"
            )
        return Part(self.with_line_ends(blocks), named)
