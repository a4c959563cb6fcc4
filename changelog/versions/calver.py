"""Calendar versions, in the notation of calver.org."""

import re
from datetime import UTC, datetime

from changelog.model.version import Level
from changelog.support import clock
from changelog.support.errors import ChangelogError

DEFAULT_FORMAT = "YYYY.0M.MICRO"

_DIGITS = {"YYYY": "4", **dict.fromkeys(("YY", "0Y", "MM", "0M", "WW", "0W", "DD", "0D"), "1,2")}
_TOKEN = r"(YYYY|YY|0Y|MM|0M|WW|0W|DD|0D|MAJOR|MINOR|MICRO)"
_COUNTERS = ("MAJOR", "MINOR", "MICRO")
_COUNTERS_FOR: dict[Level, tuple[str, ...]] = {
    "major": ("MAJOR", "MINOR", "MICRO"),
    "minor": ("MINOR", "MICRO", "MAJOR"),
    "patch": ("MICRO", "MINOR", "MAJOR"),
}


class CalendarFormat:
    def __init__(self, notation: str) -> None:
        self.notation = notation
        self._parts = re.split(_TOKEN, re.sub(r"[-._]?MODIFIER$", "", notation))  # That is what --pre adds.
        self._tokens = self._parts[1::2]
        if set(self._tokens) <= set(_COUNTERS) or re.search("[A-Z]", "".join(self._parts[::2])):
            raise ChangelogError(
                f"bump.calver_format `{notation}` is not in calver.org's notation; try `{DEFAULT_FORMAT}`"
            )

    def split(self, tag: str) -> tuple[str, str, str] | None:
        """The tag's prefix, its calendar version, and its pre-release part."""
        found = re.fullmatch(rf"(.*?)(?<![0-9.])({self._expression()})(-[0-9A-Za-z.-]+|(?:a|b|rc|\.dev)[0-9]+)?", tag)
        return (found[1], found[2], found.groups("")[-1]) if found else None

    def _expression(self) -> str:
        return "".join(
            f"([0-9]{{{_DIGITS.get(part, '1,9')}}})" if index % 2 else re.escape(part)
            for index, part in enumerate(self._parts)
        )

    def _values(self, version: str) -> dict[str, int]:
        found = re.fullmatch(self._expression(), version)
        return dict(zip(self._tokens, map(int, found.groups()), strict=True)) if found else {}

    def _today(self) -> dict[str, int]:
        today = datetime.fromtimestamp(clock.now(), UTC)
        # With ISO weeks the year must be the ISO year, or 30 December could be week 1 of the old year.
        year = today.isocalendar().year if {"WW", "0W"} & set(self._tokens) else today.year
        by_letter = {"Y": year - 2000, "M": today.month, "W": today.isocalendar().week, "D": today.day}
        return {
            token: year if token == "YYYY" else by_letter[token[1]] for token in self._tokens if token not in _COUNTERS
        }

    def is_current(self, version: str) -> bool:
        return self._today().items() <= self._values(version).items()

    def after(self, version: str, level: Level) -> str:
        """The version that follows. Counters that stand after a changed part start again."""
        old, today = self._values(version), self._today()
        if old and list(today.values()) < [old[token] for token in today]:
            raise ChangelogError(
                f"the latest version, {version}, is dated after today; check the clock and bump.calver_format"
            )
        raised = next((counter for counter in _COUNTERS_FOR[level] if counter in self._tokens), None)
        values: dict[str, int] = {}
        changed = not old
        for token in self._tokens:
            values[token] = today.get(token, 0 if changed else old[token] + (token == raised))
            changed = changed or values[token] != old[token]
        if not changed:
            raise ChangelogError(
                f"{version} is already released; add MICRO to bump.calver_format to release again so soon"
            )
        return "".join(
            f"{values[part]:0{1 + (part[0] == '0')}}" if index % 2 else part for index, part in enumerate(self._parts)
        )
