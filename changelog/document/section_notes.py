"""A release's notes as they stand in a changelog."""

import re
from collections.abc import Iterable
from pathlib import Path

from changelog.document import body
from changelog.document.detection import markup_of
from changelog.document.line_ends import line_end_swapper
from changelog.document.markup import Markup, ended, text_of
from changelog.document.outline import Document, Section, read_document
from changelog.document.titles import TitleReader


def read_changelog(path: Path, text: str, version: str | None = None, tags: Iterable[str] = ()) -> Document:
    """Read a changelog without a template. `version` is a name to know in headings, even if it has no numbers."""
    reader = TitleReader(tags, coming=version)
    return read_document(line_end_swapper(text)(text), markup_of(path, text), reader)


def section_notes(path: Path, text: str, version: str, with_heading: bool = False) -> str | None:
    document = read_changelog(path, text, version)
    section = document.section_named(version)
    return notes_of(section, document, with_heading) if section else None


def notes_of(section: Section, document: Document, with_heading: bool = False) -> str:
    """Return the section's body, with the link definitions and footnotes that it uses."""
    content, _ = body.split_closing(document.markup.blocks(section.body))
    text = text_of(content)
    notes = ended(ended(section.heading.text) + text if with_heading else re.sub(r"\A\s*\n", "", text))
    markup = document.markup
    used = markup.labels_used(notes)
    definitions = markup.whole_definitions(str(document)) if used else {}
    used.update(*(markup.labels_used(definitions[label]) for label in used & definitions.keys()))  # In footnotes.
    used -= markup.whole_definitions(notes).keys()
    for label in reversed(definitions):
        if label in used:
            notes = _with_definition(notes, definitions[label].rstrip(), markup)
    return notes


def _with_definition(notes: str, definition: str, markup: Markup) -> str:
    """A footnote would run on into the next line, so only links stand close together."""
    last_line = notes.splitlines()[-1]
    is_close = all(markup.definition.match(line) and "[^" not in line for line in (last_line, definition))
    return notes + ("" if is_close else "\n") + definition + "\n"
