"""Comments that mark the version's place, as release-please reads them."""

import re
import time

from changelog.config.release import Spelling
from changelog.ecosystems.source import Source, Span
from changelog.ecosystems.spelling import spell_for
from changelog.ecosystems.target import Target
from changelog.ecosystems.text import lines_of, version_within
from changelog.support import clock

_PARTS = ("major", "minor", "patch")
_BLOCK_END = "x-release-please-end"
_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
_NUMBER = re.compile(r"(?:\b|(?<=[vV]))[0-9]+\b")


def write_at_markers(source: Source, target: Target, spelling: Spelling) -> bool:
    """Replace what each marked line, and each line of a marked block, holds. A marker may name its package."""
    package = f"(?:-{re.escape(target.package)})?" if target.package else ""
    marker = re.compile(rf"x-release-please(-start)?{package}-(major|minor|patch|version-date|version|date)(?!-?\w)")
    block = None
    has_place = False
    for line in lines_of(source.text):
        found = marker.search(line[0])
        if found and found[1]:
            block = found[2]
            continue
        what = found[2] if found else block
        for part in what.split("-") if what else ():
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
        return spell_for(target.version, spelling, source.name)
    if part == "date":
        return time.strftime("%Y-%m-%d", time.gmtime(clock.now()))
    numbers = re.findall("[0-9]+", spell_for(target.version, "semver", source.name))
    return str(numbers[_PARTS.index(part)])
