"""Telling which release a heading names."""

import re
from collections.abc import Collection, Iterable
from functools import cache
from typing import NamedTuple

from changelog.document.dates import DATE
from changelog.model.version import Version
from changelog.tag_names import parse_version

NO_DATE_YET = re.compile(
    r"(?i)(?<![\w-])(?:unreleased|not (?:yet )?released(?: yet)?|(?:in |under )?development(?: version)?|in progress"
    r"|upcoming|tb[ad]|wip|release ?date|(?:\d{4}|[xy?]{4}|20[xy?]{2})-(?:\d\d|[xm?]{2})-[xd?]{2})(?![\w-])"
)
_DECORATION = re.compile(r"\]\([^)]*\)|\]\[[^\]]*\]|<[^>]*>|\{#[^}]*\}|\\|:[a-z_]+:|\b_+|_+\b|(?<=\.\d)/(?=\d)")
_WORD = re.compile(r"[\w@](?:[\w@/.+-]*\w)?")
_UNRELEASED = re.compile(
    r"(?:unreleased|not (?:yet )?released|in development)\b|(?:\S+ ){1,2}(?:unreleased|development version)$"
    r"|(?:(?:upcoming|next|development|pending)(?: release| version| changes)?"
    r"|vnext|dev|develop|tbd|wip|in progress|latest changes|x\.[xy]\.[xz]|head|master|main)(?: v?\d.*)?$"
)
_ABOUT_A_VERSION = re.compile(r"(?:upgrad|migrat|moving|porting|deprecat)|.*\b(?:from|to|since|before|until)$")
_DATE_AFTER_VERSION = re.compile(r"-\d{4}-\d\d-\d\d$")
_DEVELOPMENT_SUFFIX = re.compile(r"(?i)[-.]?(?:dev0?|snapshot)")
_YEAR = re.compile(r"(?i)(?<![\w.#])(?:19|20)\d\d(?!\.\d|\d|.*(?:\?|xx))")
_LAST_REMARK = re.compile(
    r"(?:[(\[（](?P<bracketed>[^()\[\]]+)[)\]）]|(?:\s[-–—/|]|[,:])\s+(?P<set_off>(?:(?!\s[-–—/|]\s)[^()\[\]<>])+?))"
    r"[*_\s]*$"
)
_LEAD_WORDS = ("version", "release", "released", "v")
_WORDS_FOR_UNRELEASED = ("dev", "develop", "next", "vnext", "head", "main", "master", "pending", "x.x.x", "x.y.z")
_STOCK_WORDS = frozenset([*_LEAD_WORDS, *_WORDS_FOR_UNRELEASED, "changes", "on", "in"])


class Title(NamedTuple):
    name: str = ""
    """The version or tag as the heading spells it; empty for a heading such as "Unreleased"."""
    version: Version | None = None
    is_draft: bool = False
    """Whether the heading says that the release is still to come."""
    date_remark: str = ""
    """What the heading says in place of a date, such as "pending"."""


UNRELEASED = Title(is_draft=True)


@cache
def identity(name: str) -> object:
    """Return what all spellings of one version, such as `v1.2` and `1.2.0`, have in common."""
    version = parse_version(name)
    return (version.precedence, version.build) if version else name.removeprefix("v")


def words_of(title: str) -> list[str]:
    return _WORD.findall(_DECORATION.sub(" ", title[:500]))


def remarks_in(title: str) -> set[str]:
    """Return what a heading says besides its version, its date and the words that stand in for them."""
    words = words_of(NO_DATE_YET.sub(" ", DATE.sub(" ", title)))
    remarks = {word.lower() for word in words if not parse_version(word)} - _STOCK_WORDS
    return remarks | set(re.findall(r"<!--.*?-->|\{#[^}]*\}", title))


def remark_for_date(title: str, name: str, below: str) -> str:
    """Return what a heading says in place of a date, as "1.1 (pending)" does. `below` is the next release's heading."""
    after_name = _after_link(title).rpartition(name)[2].lstrip("]")
    if _YEAR.search(DATE.sub("2000", after_name)) or re.search(r"(?i)yanked|withdrawn|retracted", title):
        return ""
    found = _LAST_REMARK.search(after_name)
    remark = (found["bracketed"] or found["set_off"]) if found else after_name.strip()
    if remark.lower() in _WORDS_FOR_UNRELEASED:
        return remark
    below = _DECORATION.sub("", below)
    date = DATE.search(below) or _YEAR.search(below)
    if not date or DATE.search(title):
        return ""
    is_in_its_place = found or re.search(r"\d +$", below[: date.start()])
    return remark if is_in_its_place else ""


class TitleReader:
    def __init__(self, tags: Iterable[str] = (), unreleased_title: str = "", coming: str | None = None) -> None:
        """`unreleased_title` is what the template calls the unreleased section. `coming` is a tag still to be made."""
        self._made = list(tags)
        tags = [*self._made, *filter(None, [coming])]
        self._tags = {spelling for tag in tags for spelling in (tag, tag.removeprefix("v"))}
        self._unreleased_words = words_of(unreleased_title)
        self._known: dict[str, Title | None] = {}

    def read(self, title: str) -> Title | None:
        if title not in self._known:  # The same group names come in every release.
            self._known[title] = self._read(title)
        return self._known[title]

    def is_tag(self, name: str) -> bool:
        return name in self._tags or name.removeprefix("v") in self._tags

    def is_known_untagged(self, name: str) -> bool:
        """Whether there are tags to tell by, and none of them names this version in any spelling."""
        return bool(self._made) and identity(name) not in map(identity, self._made)

    def _read(self, title: str) -> Title | None:
        words = words_of(title)
        if not words:
            return None
        if words == self._unreleased_words:
            return UNRELEASED
        index = self._index_of_name(words)
        before = " ".join(words[:index]).lower()
        if before and _UNRELEASED.match(before):
            return UNRELEASED
        if index is None or (before and _ABOUT_A_VERSION.match(before)):
            return None
        name = words[index] if self.is_tag(words[index]) else _DATE_AFTER_VERSION.sub("", words[index])
        version = parse_version(name)
        if version and not self.is_tag(name) and _DEVELOPMENT_SUFFIX.fullmatch(version.suffix):
            return Title(name, version._replace(suffix=""), is_draft=True)
        return Title(name, version, is_draft=bool(NO_DATE_YET.search(_after_link(title))))

    def _index_of_name(self, words: list[str]) -> int | None:
        """Find the word that names the release, among others such as "Python 3.12" or the date 2024.01.05."""
        first = int(words[0].lower() in _LEAD_WORDS and len(words) > 1)
        if self.is_tag(words[first]):
            return first
        versions = [index for index, word in enumerate(words) if _is_version(word)]
        if first in versions and not DATE.fullmatch(words[first]):
            return first
        tagged = [index for index in [*versions, len(words) - 1] if self.is_tag(words[index])]
        undated = [index for index in versions if not DATE.fullmatch(words[index])]
        plausible = [index for index in undated or versions if index <= 1 or words[index].count(".") > 1]
        return next(iter(tagged + plausible), None)

    def is_nested_release(self, title: str, named: Title, usual_remarks: Collection[str]) -> bool:
        """Tell a release from a subheading such as "2.0 migration" or "Needs Python 3.12" inside another release."""
        if remarks_in(title) <= {*usual_remarks, named.name.lower()}:
            # "Development" and "Pending" are also the names of groups.
            return named.version is not None or (named.is_draft and "release" in title.lower())
        plain = _DECORATION.sub("", title)
        is_set_off = re.match(rf"\W*(?:\w+ )?{re.escape(named.name)}\W*(?:[(:\"“]|[-–—] )", plain)
        return bool(is_set_off) and self.is_tag(named.name)


def _after_link(title: str) -> str:
    _, link, rest = title.rpartition("](")
    return rest.partition(")")[2] if link else title


def _is_version(word: str) -> bool:
    """Whether the word is one version, and not a series such as `3.4.x`."""
    version = parse_version(word) if "." in word else None
    return version is not None and version.suffix.lower() not in (".x", "x")
