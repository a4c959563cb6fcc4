"""Writing a release's heading and its link as the file's newest ones are written."""

import re
from collections.abc import Sequence
from typing import NamedTuple
from urllib.parse import quote

from changelog.document.dates import DATE, date_like
from changelog.document.outline import Section
from changelog.document.titles import NO_DATE_YET
from changelog.tag_names import parse_version

ADDRESS = re.compile(r"(?<=\]\()[^()\s]+|https?://[^\s<>()\"]+")
COMPARISON = re.compile(r"(?P<page>.*/compare/)(?P<old>.+?)(?P<dots>\.\.\.?)(?P<new>[^?#]+)(?P<rest>.*)")
_VERSION_IN_ADDRESS = re.compile(r"\d+(?:\.\d+)+(?:-?(?:alpha|beta|rc|a|b)[.\d]*\d)?")
_MARKUP = r"<!--.*?-->|<[^>]*>|\{#[^}]*\}|:\w+:(?=`)"
_REMARK = r"[^\s!-/:-@\[-`{-~–—“”]+(?:['.][^\s!-/:-@\[-`{-~]+)*"
_REFERENCE = r"(?:\b(?:PR|MR|GH|pull request|issue)[ -]?[#!]?|\\?[#!])\d+\b(?!\.\d)"
_LEAD_WORDS = ("version", "release", "released", "on", "v")


class Naming(NamedTuple):
    """What a heading and its link say of a release."""

    tag: str
    previous: str | None
    timestamp: int
    address: str | None
    """Its page on the forge, for where the file's own links give no pattern."""


def spelt_like(sample: Section, tag: str) -> str:
    """Return the tag's version with the prefix that the sample's has."""
    version, other = parse_version(tag), sample.title and sample.title.version
    if not version or not other:
        return tag
    return other.prefix + version.bare


def title_like(samples: Sequence[Section], naming: Naming, is_first_release: bool) -> str:
    """Copy the first sample's title, without what is said of that release alone, such as a code name."""
    sample = samples[0]
    return retitled(_without_remarks(samples, naming.tag), sample, naming, dates_in(samples), is_first_release)


def dates_in(samples: Sequence[Section]) -> list[str]:
    lines = [f"{_without_names(each.heading.title, each)} {each.date_line or ''}" for each in samples]
    return [found[0] for line in lines if (found := DATE.search(line))]


def _without_names(title: str, section: Section) -> str:
    return ADDRESS.sub("", title).replace(section.name or "\0", "", 1)


def retitled(text: str, old: Section, naming: Naming, dates: Sequence[str], is_first_release: bool = False) -> str:
    """Put the new version, date and link in place of the old ones, and leave every other word."""
    name = spelt_like(old, naming.tag)
    parts = [f"(?P<address>{ADDRESS.pattern})", f"(?P<name>{re.escape(old.name)})", f"(?P<date>{DATE.pattern})"]

    def replacement(found: re.Match[str]) -> str:
        if found["address"]:
            return address_like(found[0], old, naming, is_first_release) or ""
        return name if found["name"] else date_like(dates, naming.timestamp)

    if old.title and old.title.date_remark:
        before, remark, after = text.rpartition(old.title.date_remark)
        text = before + "TBD" + after if remark else text
    text = re.sub("|".join(parts), replacement, text)
    if old.title and old.title.version:
        text = text.replace(old.title.version.core.replace(".", "-"), _core(naming.tag).replace(".", "-"))
    text = NO_DATE_YET.sub(date_like(dates, naming.timestamp), text)
    return re.sub(r"\[([^\]]*)\]\(\)|`([^`]*) <>`_+", r"\1\2", text)


def _core(tag: str) -> str:
    version = parse_version(tag)
    return version.core + version.suffix if version else tag


def address_like(address: str, old: Section, naming: Naming, is_first_release: bool) -> str | None:
    """Return the address that does for the new release what this one does for the old."""
    if comparison := COMPARISON.fullmatch(address):
        if not naming.previous:
            return naming.address
        page, dots, rest = comparison.group("page", "dots", "rest")
        return f"{page}{quote(naming.previous, safe='/@')}{dots}{quote(naming.tag, safe='/@')}{rest}"
    old_version = _core(old.name)
    if old_version not in address:
        return naming.address
    site, tag_page, _ = address.partition("/releases/tag/")
    if is_first_release and naming.previous:  # It had nothing to be compared with.
        if tag_page:
            return address_like(f"{site}/compare/a...b", old, naming, False)
        if naming.address:
            return naming.address

    def version(found: re.Match[str]) -> str:
        if found[0] == old_version:
            return _core(naming.tag)
        return _core(naming.previous) if naming.previous and "ompare" in address else found[0]

    return re.sub(f"{re.escape(old_version)}|{_VERSION_IN_ADDRESS.pattern}", version, address)


def compared_since(text: str, tag: str) -> str:
    """Let each comparison in the text begin at this tag."""

    def moved(found: re.Match[str]) -> str:
        comparison = COMPARISON.fullmatch(found[0])
        if not comparison or parse_version(comparison["new"]):
            return found[0]
        return comparison["page"] + quote(tag, safe="/@") + found[0][comparison.end("old") :]

    return ADDRESS.sub(moved, text)


def _series(name: str) -> list[str]:
    return _core(name).split(".")[:2]


def _without_remarks(samples: Sequence[Section], tag: str) -> str:
    """Return the first sample's title without the words that only its release has, such as a code name.

    A word stays if the next heading has it too or, with no other heading, if it comes before the version.
    """
    sample = samples[0]
    title = sample.heading.title.replace("~~", "")  # A release that was withdrawn is struck through.
    others = list(samples[1:])
    if _series(tag) != _series(sample.name):  # A code name may last through the patch releases of a series.
        others = [other for other in others if _series(other.name) != _series(sample.name)] or others
    shared = others[0].heading.title if others else title.partition(sample.name)[0]
    usual = {*_LEAD_WORDS, *re.findall(_REMARK, shared.lower())}
    kept = "|".join([ADDRESS.pattern, _MARKUP, re.escape(sample.name), DATE.pattern, NO_DATE_YET.pattern[4:]])

    def unless_remark(found: re.Match[str]) -> str:
        if found["reference"] or (found["remark"] and found[0].lower() not in usual):
            return "\0"
        return "\0" if found[0].startswith("<!--") and found[0] not in shared else found[0]

    marked = re.sub(f"(?i){kept}|(?P<reference>{_REFERENCE})|(?P<remark>{_REMARK})", unless_remark, title)
    # A link or a bracket that is only about this release goes as a whole, as "[#14](…)" and "(build 7)" do.
    marked = re.sub(r"\[\0\](?:\([^()\s]*\)|\[[^\]]*\])|`\0 <[^<>]*>`_+|:\w+:`\0`", "\0", marked)
    marked = re.sub(r"\([^()\d]*\0[^()\d]*\)", "\0", marked)
    marked = re.sub(r"\0(?:[\s,.!&'-]*\0)*[.!]?", "\0", marked)
    marked = re.sub(r"""[(\["“'*_]+\0[)\]"”'*_]+""", "\0", marked)
    return re.sub(r"^\0[\s:–—-]*|[\s:,/|–—-]*\0", "", marked)
