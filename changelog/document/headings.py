"""Telling which release a heading names."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from changelog.document.markdown_lines import Block, blocks_of
from changelog.model.notes import Section
from changelog.model.precedence import Precedence, VersionName, parse_version

_DECORATION = re.compile(r"\]\([^)]*\)|\]\[[^\]]*\]|<[^>]*>|\\|:[a-z_]+:|\b_+|_+\b|(?<=\.\d)/(?=\d)")
_WORD = re.compile(r"[\w@](?:[\w@/.+-]*\w)?")
_UNRELEASED = re.compile(
    r"(?:unreleased|not (?:yet )?released|in development)\b"
    r"|(?:(?:upcoming|next)(?: release| version| changes)?|vnext|tbd|head|master|main)(?: \d.*)?$"
)
_LEAD_WORDS = ("version", "release", "v")
_DATE_WORD = re.compile(r"\d|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|released|yanked)", re.IGNORECASE)
_ABOUT_A_VERSION = re.compile(r"(?:upgrad|migrat|moving|porting|deprecat)|.*\b(?:from|to|since|before|until)$")
_PLACEHOLDER = re.compile(r"v?\d.*|releasedate|date|tbd|tba|[xy]{4}.*|unreleased|changes|main|master|next|vnext|head")


class Named(NamedTuple):
    """What a release heading stands for. Neither field is set for the unreleased section."""

    position: int | None = None
    """Among the rendered sections, if the history has this release."""
    version: VersionName | None = None


UNRELEASED = Named()


def words_of(heading: Block) -> list[str]:
    return _WORD.findall(_DECORATION.sub(" ", heading.title[:500]))


def remark_words(heading: Block) -> set[str]:
    """What a heading says besides versions, dates and stand-ins for them."""
    words = map(str.lower, words_of(heading))
    return {word for word in words if not _PLACEHOLDER.fullmatch(word) and not parse_version(word)}


def is_marked_unreleased(heading: Block) -> bool:
    """As in "1.2.0 - Unreleased" or "main (unreleased)"."""
    return heading.level <= 3 and "unreleased" in heading.title.lower() and not remark_words(heading)


class HeadingReader:
    def __init__(self, sections: Sequence[Section], unreleased_text: str) -> None:
        """`unreleased_text` is a rendering of an unreleased section, which shows what the template calls one."""
        self._known: dict[Block, Named | None] = {}
        self._by_name: dict[str, int] = {}
        self._by_version: dict[tuple[str | None, Precedence, str], int] = {}
        for position, section in reversed(list(enumerate(sections))):
            if (name := section.release.version) is None:
                continue
            self._by_name |= dict.fromkeys((name, name.removeprefix("v")), position)
            if version := parse_version(name):
                for series in (version.series, None):
                    self._by_version[series, version.precedence, version.build] = position
        own = next((block for block in blocks_of(unreleased_text) if block.level), None)
        sample = (block for section in sections[:2] for block in blocks_of(section.text) if block.level)
        self.level = next(sample, own or Block("", 2)).level
        self._unreleased_words = words_of(own) if own and own.level == self.level else None
        self.unreleased_remark = remark_words(own) if own else set()
        self._has_one_bare_series = {series for series, *_ in self._by_version} == {"", None}

    def read(self, heading: Block) -> Named | None:
        if heading not in self._known:  # The same subheadings come in every release.
            self._known[heading] = self._read(heading)
        return self._known[heading]

    def _read(self, heading: Block) -> Named | None:
        words = words_of(heading)
        if not words:
            return None
        skipped = words[0].lower() in _LEAD_WORDS
        found = []
        for index, word in enumerate(words):
            version = parse_version(word)
            is_first = index == skipped
            if not version and not (word in self._by_name and (is_first or index + 1 == len(words))):
                continue
            before = " ".join(words[:index]).lower()
            if _UNRELEASED.match(before) or _ABOUT_A_VERSION.match(before):
                break
            named = Named(self._position(word, version), version)
            if heading.level == self.level or self._stands_alone(heading, words, index - skipped, word, named):
                found.append(named)
        if found:
            # A date such as 2024.01.05 reads as a version too, so one that the history has comes first.
            is_version_first = (leading := found[0].version) and words[skipped].endswith(leading.core + leading.suffix)
            is_led = is_version_first and not re.search(r"\d{4}", words[skipped])
            return found[0] if is_led else next((named for named in found if named.position is not None), found[0])
        is_unreleased = words == self._unreleased_words or _UNRELEASED.match(" ".join(words).lower())
        return (
            UNRELEASED if is_unreleased and (heading.level <= self.level or words[0].lower() == "unreleased") else None
        )

    def _stands_alone(self, heading: Block, words: list[str], place: int, word: str, named: Named) -> bool:
        """Away from the template's own level, "2.0 migration" and "Needs Python 3.12" are mere subheadings."""
        if place == 0 and heading.level < self.level:
            return True
        following = words[words.index(word) + 1 :][:1]
        if named.position is None:
            return place == 0 and all(map(_DATE_WORD.match, following))
        is_set_off = re.search(rf"{re.escape(word)}\W*(?:[(:\"“]|[-–—] )", _DECORATION.sub("", heading.title))
        is_whole = named.version and (place == 0 or word in self._by_name)
        return bool(is_whole and place <= 1 and (is_set_off or all(map(_DATE_WORD.match, following))))

    def _position(self, word: str, version: VersionName | None) -> int | None:
        if word in self._by_name or not version:
            return self._by_name[word]
        series = None if self._has_one_bare_series else version.series or None
        return self._by_version.get((series, version.precedence, version.build))

    def is_plain(self, heading: Block) -> bool:
        """Whether an unreleased heading says nothing but that."""
        words = words_of(heading)
        is_bare = _UNRELEASED.fullmatch(" ".join(words).lower().removesuffix(" changes"))
        return words == self._unreleased_words or bool(is_bare)
