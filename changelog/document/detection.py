"""Finding a project's changelog, and telling its markup."""

import re
from pathlib import Path

from changelog.document.markdown import Markdown
from changelog.document.markup import Markup
from changelog.document.refusals import line_number
from changelog.document.restructured_text import RestructuredText
from changelog.support.errors import ChangelogError

_USUAL_NAME = re.compile(r"(?i)(?:changelog|changes|history|news)(?:\.md|\.markdown|\.rst|\.txt)?")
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


def find_changelog(folder: Path) -> Path | None:
    """Return the one file with a usual name. A link to it, or a short note that points elsewhere, is no rival."""
    found = sorted(path for path in folder.glob("*") if has_usual_name(path.name) and path.is_file())
    distinct = list({path.resolve(): path for path in sorted(found, key=Path.is_symlink, reverse=True)}.values())
    if len(distinct) > 1:
        distinct = [path for path in distinct if not _is_pointer(path)] or distinct
    if len(distinct) > 1:
        names = " and ".join(map(str, sorted(distinct)))
        raise ChangelogError(f"{names} could each be the changelog; name the file, or set changelog.file")
    return distinct[0] if distinct else None


def _is_pointer(path: Path) -> bool:
    return path.stat().st_size < _LONGEST_POINTER and not re.search(rb"(?i)\d\.\d|unreleased", path.read_bytes())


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
