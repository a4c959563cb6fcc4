"""A release's notes as they stand in the changelog."""

import re
from pathlib import Path

from changelog.config import Config
from changelog.config.packages import for_package
from changelog.document import body
from changelog.document.changelog_file import ChangelogFile
from changelog.document.detection import markup_of
from changelog.document.line_ends import line_end_swapper
from changelog.document.markup import Markup, ended, text_of
from changelog.document.outline import Document, Section, read_document
from changelog.document.refusals import refuse_conflict_markers
from changelog.document.titles import TitleReader
from changelog.releases.package_tags import package_of
from changelog.support.errors import ChangelogError
from changelog.support.text import suggestion
from changelog.updating.location import changelog_path

_UNRELEASED = "unreleased"


def show_notes(config: Config, version: str | None = None, named: Path | None = None) -> str:
    """Return the notes of a version, by default of the newest release. A package's tag chooses that package."""
    if version and (package := package_of(version, config.package)):
        config = for_package(config, package.name)
    path = changelog_path(config, named)
    if not path.exists():
        raise ChangelogError(f"there is no changelog {path}; run `changelog update`, or name it with --file")
    text = ChangelogFile(path).text
    refuse_conflict_markers(text, markup_of(path, text), path)
    document = _read(path, text, version)
    section = _find(document, version)
    if section:
        return _notes(section, document)
    names = [each.name for each in document.releases]
    if version and names:
        raise ChangelogError(
            f"{path} has no section for {version}{suggestion(version, names) or '; its newest is ' + names[0]}"
        )
    raise ChangelogError(f"{path} has no heading that names a release; run `changelog update`")


def section_notes(path: Path, text: str, version: str) -> str | None:
    document = _read(path, text, version)
    section = _find(document, version)
    return _notes(section, document) if section else None


def versions_in(path: Path, text: str) -> list[str]:
    """Return the versions of the sections that are not marked as unreleased, newest first, as they are spelt."""
    return [section.name for section in _read(path, text, None).releases]


def _read(path: Path, text: str, version: str | None) -> Document:
    names = [version] if version and version.lower() != _UNRELEASED else []
    return read_document(line_end_swapper(text)(text), markup_of(path, text), TitleReader(names))


def _find(document: Document, version: str | None) -> Section | None:
    if version is None:
        return next(iter(document.releases), None)
    if version.lower() == _UNRELEASED:
        return next(iter(document.drafts), None)
    return document.section_named(version)


def _notes(section: Section, document: Document) -> str:
    content, _ = body.split_closing(document.markup.blocks(section.body))
    notes = ended(re.sub(r"\A\s*\n", "", text_of(content)))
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
