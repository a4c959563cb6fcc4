"""Comments that mark the version's place, as release-please reads them."""

import re
import time

from changelog.ecosystems.editing import Source, Span, Target
from changelog.ecosystems.places.text import lines_of, version_within
from changelog.model.package import Spelling
from changelog.model.version import LEVELS
from changelog.support import clock

_BLOCK_END = "x-release-please-end"
_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
_NUMBER = re.compile(r"(?:\b|(?<=[vV]))[0-9]+\b")


def write_at_markers(source: Source, target: Target, spelling: Spelling) -> bool:
    """Replace the version or the date in each marked line and block. A marker may name its package."""
    package = f"(?:-{re.escape(target.package)})?" if target.package else ""
    marker = re.compile(rf"x-release-please(-start)?{package}-(major|minor|patch|version-date|version|date)(?!-?\w)")
    block = None
    has_place = False
    for line in lines_of(source.text):
        found = marker.search(line[0])
        if found and found[1]:
            block = found[2]
            continue
        marked = found[2] if found else block
        for part in marked.split("-") if marked else ():
            if span := _place_of(part, source.text, line.span(), target):
                source.replace(span, _value_of(part, source, target, spelling))
                has_place = True
        if _BLOCK_END in line[0]:
            block = None
    return has_place


def _place_of(part: str, text: str, line: Span, target: Target) -> Span | None:
    if part == "version":
        return version_within(text, line, target)
    found = (_DATE if part == "date" else _NUMBER).search(text, *line)
    return found.span() if found else None


def _value_of(part: str, source: Source, target: Target, spelling: Spelling) -> str:
    if part == "version":
        return target.version_for(source, spelling)
    if part == "date":
        return time.strftime("%Y-%m-%d", time.gmtime(clock.now()))
    numbers = re.findall("[0-9]+", target.version_for(source, "semver"))
    return str(numbers[LEVELS.index(part)])
