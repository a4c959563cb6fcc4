"""Finding a project's changelog, and telling its markup."""

import re
from pathlib import Path

from changelog.document.markdown import Markdown
from changelog.document.markup import Markup
from changelog.document.outline import read_document
from changelog.document.refusals import line_number
from changelog.document.restructured_text import RestructuredText
from changelog.document.titles import TitleReader
from changelog.support.errors import ChangelogError

_USUAL_NAME = re.compile(r"(?i)(?:changelog|changes|history|news)(?:\.md|\.markdown|\.rst|\.txt)?")
_OTHER_NAME = re.compile(r"(?i)(?:release[-_]?notes|releases|change[-_]log|whats[-_]?new)\.(?:md|markdown|rst|txt)")
_MARKDOWN_SUFFIXES = (".md", ".markdown", ".mdx")
_OTHER_SUFFIXES = {
    **dict.fromkeys((".adoc", ".asciidoc", ".asc"), "AsciiDoc"),
    **dict.fromkeys((".html", ".htm"), "HTML"),
    **dict.fromkeys((".yml", ".yaml"), "YAML"),
    **dict.fromkeys((".wiki", ".mediawiki"), "wiki text"),
    ".json": "JSON",
    ".org": "Org",
    ".pod": "POD",
    ".rd": "Rd",
    ".rdoc": "RDoc",
    ".tex": "TeX",
    ".textile": "Textile",
    ".xml": "XML",
}
_OTHER_HEADING = re.compile(r"(?m)^(?:={1,6} +|=head\d |h\d\. )\S.*\d\.\d|^#\+TITLE:|^\S+ \(\d[^)]*\) [\w-]+; urgency=")
_LONGEST_POINTER = 300


def has_usual_name(file_name: str) -> bool:
    return bool(_USUAL_NAME.fullmatch(file_name))


def has_name_of_notes(file_name: str) -> bool:
    """Whether the name is a usual one, or one such as `release-notes.md`."""
    return has_usual_name(file_name) or bool(_OTHER_NAME.fullmatch(file_name))


def changelogs_in(folder: Path) -> list[Path]:
    """Return the files with a usual name. A link to one, or a short note that points elsewhere, is no rival."""
    found = sorted(path for path in folder.glob("*") if has_usual_name(path.name) and path.is_file())
    distinct = list({path.resolve(): path for path in sorted(found, key=Path.is_symlink, reverse=True)}.values())
    return sorted([path for path in distinct if not is_pointer(path)] or distinct)


def is_pointer(path: Path) -> bool:
    return path.stat().st_size < _LONGEST_POINTER and not re.search(rb"(?i)\d\.\d|unreleased", path.read_bytes())


def releases_in(path: Path) -> list[str]:
    """Return the versions that the file has finished sections for."""
    text = path.read_bytes().decode("utf-8-sig", "replace")
    return [section.name for section in read_document(text, markup_of(path, text), TitleReader()).releases]


def markup_of(path: Path, text: str) -> Markup:
    suffix = path.suffix.lower()
    if suffix in (".rst", ".rest"):
        return RestructuredText()
    if suffix in _MARKDOWN_SUFFIXES or suffix in _OTHER_SUFFIXES or re.search(r"(?m)^#{1,6} |\]\(", text):
        return Markdown()
    return RestructuredText() if RestructuredText().headings(text) else Markdown()


def refuse_other_markup(path: Path, text: str) -> None:
    cure = "and only Markdown and reStructuredText can be written without a template; convert it, or set changelog.body"
    if name := _OTHER_SUFFIXES.get(path.suffix.lower()):
        raise ChangelogError(f"{path}, line 1: this file is {name}, {cure}")
    if path.suffix.lower() not in (*_MARKDOWN_SUFFIXES, ".rst") and (found := _OTHER_HEADING.search(text)):
        raise ChangelogError(f"{path}, line {line_number(text, found.start())}: this is another markup, {cure}")
