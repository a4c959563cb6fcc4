"""Tera's filters for text."""

import re
from collections.abc import Callable

import regex

from changelog.model.context import MISSING
from changelog.render.values import by_name, count, flag, text, unescaped, within_limit
from changelog.support.patterns import compile_pattern
from changelog.support.text import WHITESPACE, split_lines

_XML = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&apos;"}
_HTML = _XML | {"'": "&#x27;", "/": "&#x2F;"}
_SLASHED = {character: "\\" + character for character in "\\'\""}


def graphemes(source: str) -> list[str]:
    return list(source) if source.isascii() and "\r" not in source else regex.findall(r"\X", source)


def _trim_matches(source: str, pattern: str, from_end: bool) -> str:
    start, end = 0, len(source)
    while pattern and (source.endswith if from_end else source.startswith)(pattern, start, end):
        start, end = (start, end - len(pattern)) if from_end else (start + len(pattern), end)
    return source[start:end]


def trim_start_matches(value: object, pat: object = MISSING, **_: object) -> str:
    return _trim_matches(text(value), unescaped(pat, "pat"), from_end=False)


def trim_end_matches(value: object, pat: object = MISSING, **_: object) -> str:
    return _trim_matches(text(value), unescaped(pat, "pat"), from_end=True)


def truncate(value: object, length: object = 255, end: object = "…", **_: object) -> str:
    source, limit, ending = text(value), count(length, "length"), text(end, "end")
    characters = graphemes(source)
    return source if len(characters) <= limit else "".join(characters[:limit]) + ending


def replace(value: object, from_: object = MISSING, to: object = MISSING, **_: object) -> str:
    source, old, new = text(value), text(from_, "from"), text(to, "to")
    within_limit(len(source) + source.count(old) * (len(new) - len(old)))
    return source.replace(old, new)


def split(value: object, pat: object = MISSING, **_: object) -> list[str]:
    separator = unescaped(pat, "pat")
    return text(value).split(separator) if separator else ["", *text(value), ""]


def indent(value: object, prefix: object = "    ", first: object = False, blank: object = False, **_: object) -> str:
    lines, margin = split_lines(text(value)), text(prefix, "prefix")
    on_first, on_blank = flag(first, "first"), flag(blank, "blank")
    within_limit(len(lines) * len(margin))
    return "\n".join(
        margin + line if ((on_blank or line.strip(WHITESPACE)) if number else on_first) else line
        for number, line in enumerate(lines)
    )


def _capitalized(source: str) -> str:
    return source[:1].upper() + source[1:].lower()


def _slug(source: str) -> str:
    from anyascii import anyascii

    return "-".join(re.findall("[a-z0-9]+", anyascii(source).lower()))


def _percent_encoded(source: str, kept: str) -> str:
    return re.sub(f"[^A-Za-z0-9{kept}]", lambda found: "".join(f"%{byte:02X}" for byte in found[0].encode()), source)


def _plain(transform: Callable[[str], object]) -> Callable[..., object]:
    def apply(value: object, **_: object) -> object:
        return transform(text(value))

    return apply


def _substituting(table: dict[str, str]) -> Callable[[str], str]:
    def apply(source: str) -> str:
        within_limit(len(result := source.translate(str.maketrans(table))))
        return result

    return apply


_WITHOUT_ARGUMENTS: dict[str, Callable[[str], object]] = {
    "upper": str.upper,
    "lower": str.lower,
    "capitalize": _capitalized,
    "title": lambda source: regex.sub(r"\b[\w']+\b", lambda word: _capitalized(word[0]), source),
    "trim": lambda source: source.strip(WHITESPACE),
    "trim_start": lambda source: source.lstrip(WHITESPACE),
    "trim_end": lambda source: source.rstrip(WHITESPACE),
    "wordcount": lambda source: len(re.findall(f"[^{WHITESPACE}]+", source)),
    "addslashes": _substituting(_SLASHED),
    "escape": _substituting(_HTML),
    "escape_xml": _substituting(_XML),
    "slugify": _slug,
    "linebreaksbr": lambda source: re.sub("\r?\n", "<br>", source),
    "striptags": lambda source: compile_pattern("<!--.*?-->|<[^>]*>").replace_all(source, ""),
    "spaceless": lambda source: re.sub(f">[{WHITESPACE}]+<", "><", source),
    "urlencode": lambda source: _percent_encoded(source, r"/%._~\-"),
    "urlencode_strict": lambda source: _percent_encoded(source, ""),
}

TEXT_FILTERS: dict[str, Callable[..., object]] = {
    **{name: _plain(transform) for name, transform in _WITHOUT_ARGUMENTS.items()},
    **by_name(indent, replace, split, trim_end_matches, trim_start_matches, truncate),
}
