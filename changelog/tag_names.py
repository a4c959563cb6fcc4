"""Reading a tag's name as a series and a version, and ordering tags by it."""

import re
from functools import cache
from typing import NamedTuple

_VERSION = re.compile(
    r"(?P<prefix>.*?)(?<![0-9])(?P<core>[0-9]{1,30}(?:\.[0-9]{1,30})+)(?P<suffix>(?:[-._]?[A-Za-z][\w.-]*|-[\w.-]+)?)"
    r"(?P<build>\+[\w.-]+)?",
    re.ASCII | re.DOTALL,
)
_PEP_440_SUFFIX = re.compile(r"(?:(a|b|rc)([0-9]+))?(?:\.?post([0-9]+))?(?:\.?dev([0-9]+))?")
_DIGITS = re.compile(r"([0-9]{1,30})")
_DEVELOPMENT, _CANDIDATE, _FINAL, _POST_RELEASE = range(4)

Words = tuple[tuple[int, int, str], ...]
Precedence = tuple[tuple[int, ...], int, Words]


class VersionName(NamedTuple):
    prefix: str
    core: str
    suffix: str
    build: str

    @property
    def series(self) -> str:
        """The prefix without its `v`, so that `1.0.0` and `v1.1.0` are one series."""
        return self.prefix.removesuffix("v").removesuffix("V")

    @property
    def precedence(self) -> Precedence:
        return _precedence(self.core, self.suffix)


def natural(text: str) -> Words:
    """A sort key under which runs of digits compare as numbers."""
    parts = _DIGITS.split(text)
    return tuple((0, int(part), "") if index % 2 else (1, 0, part) for index, part in enumerate(parts) if part)


@cache
def _precedence(core: str, suffix: str) -> Precedence:
    numbers = list(map(int, core.split(".")))
    while numbers and not numbers[-1]:
        numbers.pop()
    return (tuple(numbers), *_suffix_precedence(suffix))


def _suffix_precedence(suffix: str) -> tuple[int, Words]:
    if not suffix:
        return _FINAL, ()
    if pep_440 := _PEP_440_SUFFIX.fullmatch(suffix):
        label, number, post, dev = pep_440.groups()
        stage = _POST_RELEASE if post else _DEVELOPMENT
        if label:
            stage = _CANDIDATE
        numbers = [int(number or 0), int(post or -1), int(dev is None), int(dev or 0)]
        return stage, ((1, 0, label or ""), *((0, value, "") for value in numbers))
    return _CANDIDATE, tuple(
        word for part in suffix[1 if suffix[0] in "-._" else 0 :].split(".") for word in natural(part)
    )


@cache
def parse_version(name: str) -> VersionName | None:
    found = _VERSION.fullmatch(name)
    return VersionName(*found.groups("")) if found else None


def is_pre_release(name: str) -> bool:
    version = parse_version(name)
    return bool(version and version.suffix and version.precedence[1] < _FINAL)


def by_version(name: str) -> Precedence:
    """Order by version alone; names that hold none come first."""
    version = parse_version(name)
    return version.precedence if version else ((), -1, ())


def by_series_and_version(name: str) -> tuple[Words, Precedence, Words]:
    version = parse_version(name)
    return natural(version.prefix if version else name), by_version(name), natural(name)
