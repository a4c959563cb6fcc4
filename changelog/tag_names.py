"""Reading a tag's name as a version, and ordering names by it."""

import re
from collections.abc import Iterator
from functools import cache

from changelog.model.version import NaturalKey, Precedence, Version, natural

_NUMBER = re.compile("[0-9]+")
_VERSION = re.compile(
    r"(?P<core>[0-9]{1,30}(?:\.[0-9]{1,30})*)(?P<suffix>(?:[-._]?[A-Za-z][\w.-]*|-[\w.-]+)?)(?P<build>\+[\w.-]+)?",
    re.ASCII,
)


def readings(name: str) -> Iterator[Version]:
    """Yield each way to cut a name into a prefix and a version, the shortest prefix first."""
    for number in _NUMBER.finditer(name):
        if found := _VERSION.fullmatch(name, number.start()):
            yield Version(name[: number.start()], *found.groups(""))


@cache
def parse_version(name: str) -> Version | None:
    """Return the first reading that has at least two numbers."""
    return next((version for version in readings(name) if "." in version.core), None)


def bare_version(name: str) -> str:
    """Return the name without its prefix: `1.2.0` for `api-v1.2.0`."""
    version = parse_version(name)
    return version.bare if version else name


def is_prerelease(name: str) -> bool:
    version = parse_version(name)
    return bool(version and version.is_prerelease)


def by_version(name: str) -> Precedence:
    """Order by version alone; names that hold none come first."""
    version = parse_version(name)
    return version.precedence if version else ((), -1, ())


def by_numbers(name: str) -> tuple[int, ...]:
    """Order by the numbers alone, so that a prerelease ranks with its final release."""
    return by_version(name)[0]


def by_series_and_version(name: str) -> tuple[NaturalKey, Precedence, NaturalKey]:
    version = parse_version(name)
    return natural(version.prefix if version else name), by_version(name), natural(name)
