"""A cursor over the source. What a character means in Tera depends on what is expected, so there is no token list."""

import re

from changelog.render.tera.nodes import TeraSyntaxError
from changelog.support.limits import TEMPLATE_NESTING

SPACE = r"[ \t\r\n]"
NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
STRING = re.compile(r"\"[^\"]*\"|'[^']*'|`[^`]*`")
NUMBER = re.compile(r"-?(?:0|[1-9][0-9]*)(\.[0-9]+)?")
BOOLEAN = re.compile(r"[Tt]rue|[Ff]alse")
_SPACES = re.compile(f"{SPACE}*")


class Cursor:
    def __init__(self, source: str) -> None:
        self.source = source
        self.position = 0
        self.furthest = 0
        self._depth = 0

    def skip_space(self) -> bool:
        start = self.position
        if spaces := _SPACES.match(self.source, start):
            self.position = spaces.end()
        self.furthest = max(self.furthest, self.position)
        return self.position > start

    def take(self, pattern: re.Pattern[str], skip: bool = True) -> re.Match[str] | None:
        """Consume a match, and the space before it unless `skip` is off; consume nothing on failure."""
        start = self.position
        if skip:
            self.skip_space()
        found = pattern.match(self.source, self.position)
        self.position = found.end() if found else start
        return found

    def accept(self, *choices: str) -> str | None:
        start = self.position
        self.skip_space()
        found = next((choice for choice in choices if self.source.startswith(choice, self.position)), None)
        self.position = self.position + len(found) if found else start
        return found

    def expected(self, what: str) -> TeraSyntaxError:
        place = max(self.furthest, self.position)
        found = self.source[place : place + 12].partition("\n")[0]
        return TeraSyntaxError(f"expected {what}, but found {f'`{found}`' if found else 'the end'}", place)

    def __enter__(self) -> None:
        """Go one level deeper."""
        self._depth += 1
        if self._depth > TEMPLATE_NESTING:
            raise TeraSyntaxError(f"it nests deeper than the limit of {TEMPLATE_NESTING}", self.position)

    def __exit__(self, *_: object) -> None:
        self._depth -= 1
