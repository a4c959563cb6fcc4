"""The titles that Dependabot, Renovate and their users give to the update of a dependency."""

import re
from typing import NamedTuple

_KIND = r"(?:dependency|module|rust crate|crate|plugin|pre-commit hook|helm release|package|gem) "
_VERSION = r"`?(?:[<>=~^!]+ ?)?(?:v?[0-9]|[0-9a-f]{7})[^\s,`]*(?:, ?[<>=~!]+ ?[^\s,`]+)*`?"
_UPDATE = (
    rf"(?i)(?P<head>(?:bump|update|upgrade)[sd]? (?P<name>(?:{_KIND})?\S+"
    r"(?: (?:requirement|action|digest|monorepo|docker tag|dependency|version))?))"
    rf"(?: from (?P<old>{_VERSION}))? to (?P<new>{_VERSION})(?P<rest>(?: in .*)?)"
)
_OTHER_BOT_TITLE = (
    r"(?i)(?:bump (?:\S+(?: and \S+)? (?:from|in) |the .* group)|update (?:all |\S+ )?(?:non-major )?dependencies"
    rf"|update {_KIND}|pin (?:dependenc|\S+ action)|lock file maintenance|\[pre-commit\.ci\])"
)


class DependencyUpdate(NamedTuple):
    head: str
    """The verb and the name."""
    name: str
    old: str | None
    new: str
    rest: str
    """Where it is updated, as in ` in /docs`."""

    def __str__(self) -> str:
        return f"{self.head}{f' from {self.old}' if self.old else ''} to {self.new}{self.rest}"


def read_update(description: str) -> DependencyUpdate | None:
    """Read a description, without its type and its pull request, that moves one dependency to a version."""
    found = re.fullmatch(_UPDATE, description) if " to " in description and len(description) < 300 else None
    if not found or found["name"].lower() in ("version", "the version"):
        return None
    return DependencyUpdate(**found.groupdict())


def is_update(description: str) -> bool:
    return bool(read_update(description) or re.match(_OTHER_BOT_TITLE, description))
