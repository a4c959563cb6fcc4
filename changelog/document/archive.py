"""A file whose releases have all been moved to an archive."""

import re
from collections.abc import Callable, Sequence

from changelog.document.missing_releases import Lacking
from changelog.document.outline import Document
from changelog.model.history import Tag
from changelog.tag_names import by_version, parse_version

_POINTER = re.compile(
    r"(?im)^.*\b(?:(?:older|earlier|previous|prior|past) (?:release|version|change|entr)|archive|^#+ (?:older|earlier))"
    r".*(?:\n.*){0,6}"
)
_ADDRESS = re.compile(r"\]\(|\]\[|https?://|\w\.(?:md|rst|txt)\b")
_SERIES = re.compile(r"(?i)(?<![\w.])(?P<bound>(?:before|prior to) )?v?(?P<numbers>\d+(?:\.\d+)+|\d+(?=\.x))")
_TAGS_TO_READ = 20


def without_archived(lacking: Lacking, document: Document, texts_at: Callable[[Sequence[Tag]], list[str]]) -> Lacking:
    """Count the archived releases as gaps, so that `update` does not add them again.

    A release stays new if it is above those that the pointer to the archive names or, where it names none, if the
    file already had the pointer at its tag.
    """
    parts = [document.introduction, *(str(section) for section in document.sections if not section.title)]
    found = _POINTER.search("".join(parts))
    if not found or not _ADDRESS.search(found[0]):
        return lacking
    tags = sorted(lacking.news, key=lambda tag: by_version(tag.name), reverse=True)
    if series := list(_SERIES.finditer(found[0])):
        news = [tag for tag in tags if all(_is_above(tag, each) for each in series)]
    else:
        newest, line = tags[:_TAGS_TO_READ], found[0].partition("\n")[0]
        news = [tag for tag, text in zip(newest, texts_at(newest), strict=True) if line in text]
    return lacking._replace(news=news, gaps=[tag for tag in tags if tag not in news])


def _is_above(tag: Tag, series: re.Match[str]) -> bool:
    version = parse_version(tag.name)
    if version is None:
        return False
    named = [int(number) for number in series["numbers"].split(".")]
    own = list(version.numbers[: len(named)])
    return own >= named if series["bound"] else own > named
