"""A version as a tag spells it, and the order of versions."""

import re
from functools import cache
from typing import Literal, NamedTuple

Level = Literal["major", "minor", "patch"]
LEVELS: tuple[Level, ...] = ("major", "minor", "patch")

NaturalKey = tuple[tuple[int, int, str], ...]
Precedence = tuple[tuple[int, ...], int, NaturalKey]

_PEP_440_SUFFIX = re.compile(r"(?:(a|b|rc)([0-9]+))?(?:\.?post([0-9]+))?(?:\.?dev([0-9]+))?")
_DIGITS = re.compile(r"([0-9]{1,30})")
_DEVELOPMENT, _CANDIDATE, _FINAL, _POST_RELEASE = range(4)


class Version(NamedTuple):
    """`api-v1.2.0-rc.1+5` has the prefix `api-v`, the core `1.2.0`, the suffix `-rc.1` and the build `+5`."""

    prefix: str
    core: str
    suffix: str = ""
    build: str = ""

    def __str__(self) -> str:
        return "".join(self)

    @property
    def bare(self) -> str:
        """The version without the tag's prefix."""
        return self.core + self.suffix + self.build

    @property
    def final(self) -> str:
        """The tag of the final release that has these numbers."""
        return self.prefix + self.core

    @property
    def numbers(self) -> tuple[int, ...]:
        return tuple(map(int, self.core.split(".")))

    @property
    def series(self) -> str:
        """The prefix without its `v`, so that `1.0.0` and `v1.1.0` are one series."""
        return self.prefix.removesuffix("v").removesuffix("V")

    @property
    def label(self) -> str:
        """The first word of the suffix, such as `rc`."""
        found = re.search("[A-Za-z]+", self.suffix)
        return found[0] if found else ""

    @property
    def precedence(self) -> Precedence:
        return _precedence(self.core, self.suffix)

    @property
    def is_prerelease(self) -> bool:
        return bool(self.suffix) and self.precedence[1] < _FINAL

    def raised(self, level: Level) -> "Version":
        """Add one to the number at this level, and set those after it to zero."""
        place = LEVELS.index(level)
        numbers = [*self.numbers, *[0] * (place + 1 - len(self.numbers))]
        raised = [*numbers[:place], numbers[place] + 1, *[0] * (len(numbers) - place - 1)]
        return self._replace(core=".".join(map(str, raised)))

    def level_above(self, older: "Version") -> Level | None:
        """Return the first level at which the numbers of the two differ."""
        places = zip(LEVELS, older.numbers, self.numbers, strict=False)
        return next((level for level, before, after in places if before != after), None)


def natural(text: str) -> NaturalKey:
    """A sort key under which runs of digits compare as numbers."""
    parts = _DIGITS.split(text)
    return tuple((0, int(part), "") if index % 2 else (1, 0, part) for index, part in enumerate(parts) if part)


@cache
def _precedence(core: str, suffix: str) -> Precedence:
    numbers = list(map(int, core.split(".")))
    while numbers and not numbers[-1]:
        numbers.pop()
    return (tuple(numbers), *_suffix_precedence(suffix))


def _suffix_precedence(suffix: str) -> tuple[int, NaturalKey]:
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
