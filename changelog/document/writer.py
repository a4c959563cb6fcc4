"""New sections and their link definitions, from the template and, where the user has none, in the file's style."""

from collections.abc import Callable
from copy import copy

from changelog.document.comparison_line import ComparisonLine
from changelog.document.definitions import definitions_in, find_definition
from changelog.document.heading_style import Naming, address_like
from changelog.document.markup import Markup, ended, label_key
from changelog.document.outline import Document, Section
from changelog.document.precedents import Precedents
from changelog.document.style import Style
from changelog.document.titles import UNRELEASED, Title, TitleReader, identity
from changelog.model.context import Release
from changelog.support import clock
from changelog.support.errors import ChangelogError
from changelog.tag_names import parse_version


class NoHeadingError(ChangelogError):
    pass


def rendered_section(text: str, version: str | None, markup: Markup, reader: TitleReader) -> Section:
    """Cut a rendered release at the heading that names it."""
    text = ended(text.replace("\r\n", "\n"))
    for start, heading in markup.headings(text):
        title = reader.read(heading.title)
        if title and (identity(title.name) == identity(version) if version else not title.name):
            lead_in, rest = text[:start], text[start + len(heading.text) :]
            # Between two sections, blank lines count to the upper one.
            gap = lead_in[: len(lead_in) - len(lead_in.lstrip("\n"))]
            named = Title(title.name, parse_version(title.name)) if version else UNRELEASED
            return Section(heading, rest + gap, named, lead_in.lstrip("\n"))
    raise NoHeadingError(
        f"the template gives {version or 'the unreleased section'} no heading in {markup.name} that names it, so a "
        "later run could not find it; begin the body with one that holds {{ version }}, or use `generate --output`"
    )


class Writer:
    def __init__(
        self,
        document: Document,
        reader: TitleReader,
        render: Callable[[Release], str],
        address_of: Callable[[Release], str | None],
        footer: str,
        unreleased_title: str,
        follows_style: bool,
        precedents: Precedents | None = None,
    ) -> None:
        self.unreleased_title = unreleased_title
        self.follows_style = follows_style
        self._document = document
        self._reader = reader
        self._render = render
        self._address_of = address_of
        self._footer = definitions_in(footer, document.markup)
        self._style = Style(document, precedents) if follows_style else None
        self._comparison_line = ComparisonLine(document)
        # Copies, since a run may rename the sections before it defines their links.
        self._samples = [copy(section) for section in document.releases[:2]]

    def naming(self, release: Release) -> Naming:
        previous = release.previous.version if release.previous else None
        timestamp = clock.now() if release.timestamp is None else release.timestamp
        return Naming(release.version or "HEAD", previous, timestamp, self._address_of(release))

    def section(self, release: Release) -> Section | None:
        """Render a release's section, or return None where the template prints nothing."""
        text = self._render(release)
        if not text.strip():
            return None
        rendered = rendered_section(text, release.version, self._document.markup, self._reader)
        if self._style is None:
            return rendered
        return self._style.restyled(rendered, self.naming(release) if release.version else None)

    def add_comparison_line(self, section: Section, release: Release) -> None:
        if self.follows_style and release.version:
            self._comparison_line.add_to(section, self.naming(release))

    def printed_definition(self, label: str) -> str | None:
        found = self._footer.get(label_key(label))
        return found[0].strip() if found else None

    def definition(self, label: str, release: Release) -> str | None:
        """Return the line that defines the link of a release's heading, if the footer or the file has such lines."""
        if (printed := self.printed_definition(label)) or self._style is None:
            return printed
        naming = self.naming(release)
        for sample in [*self._samples, *self._document.drafts]:
            if "](" in sample.heading.title:
                continue  # It carries its own link.
            if found := find_definition(self._document, sample.name or sample.heading.title.strip("[]")):
                address = address_like(found["address"], sample, naming, is_first_release=len(self._samples) <= 1)
                if address:
                    return found[0].replace(found["address"], address).replace(found["label"], label, 1).rstrip()
        return None
