"""Splitting the body of a squash into the commits that it lists."""

import re
from textwrap import dedent
from typing import NamedTuple

from changelog.commits.grammar import parse_message
from changelog.commits.lenient import mend
from changelog.commits.revert_claims import revert_claim
from changelog.messages.forge_wordings import AUTOSQUASH, SQUASH_BULLET, SQUASH_LOG, SQUASHED_ENTRY, read_forge_message
from changelog.support.text import first_line

_CLOSING_TRAILERS = r"(?im)^[ \t]*(?:-{5,}|(?:co-authored|signed-off|reviewed|approved)-by: .*)\r?$"


class Squashed(NamedTuple):
    source: str
    """The part of the body that it takes up."""
    message: str
    is_entry: bool

    @property
    def has_bang(self) -> bool:
        return bool(re.match(r"[^(:]+(?:\([^()]*\))?!:", self.message))

    @property
    def is_noise(self) -> bool:
        """Whether it is a merge, a fixup, or the heading that `git merge --log` puts above a branch's commits."""
        title = first_line(self.message)
        return not title or title.endswith(":") or title.startswith(AUTOSQUASH) or bool(read_forge_message(title))


def squashed_commits(body: str, lenient: bool) -> list[Squashed]:
    """List the commits, without those that revert each other."""
    logged = list(re.finditer(SQUASH_LOG, body)) if "commit " in body else []
    if logged:
        ends = [*(header.start() for header in logged[1:]), len(body)]
        items = [
            _read(body[header.start() : end], dedent(_without_trailers(body[header.end() : end])), lenient)
            for header, end in zip(logged, ends, strict=True)
        ]
        return _without_reverted(items[::-1])[::-1]  # A log has the newest commit first.
    sources = _bulleted(body, lenient)
    if len(sources) == 1 and _is_label(sources[0]):
        return []
    return _without_reverted([_read(each, _without_trailers(_without_bullet(each)), lenient) for each in sources])


def _without_trailers(text: str) -> str:
    return re.sub(_CLOSING_TRAILERS, "", text)


def _without_bullet(text: str) -> str:
    bullet = re.match(SQUASH_BULLET, text)
    return text[bullet.end() :] if bullet else text


def _read(source: str, text: str, lenient: bool) -> Squashed:
    title, _, rest = text.strip().partition("\n")
    message = f"{title.rstrip()}\n\n{dedent(rest).strip()}".rstrip()
    if not _is_entry(title, lenient):
        return Squashed(source, message, False)
    message = mend(message) if lenient else message
    return Squashed(source, message, parse_message(message) is not None)


def _is_entry(title: str, lenient: bool) -> bool:
    return ":" in title and bool(re.match(SQUASHED_ENTRY, mend(title.rstrip()) if lenient else title))


def _begins_an_entry(line: str, lenient: bool) -> bool:
    """Without a bullet, a line such as `CI: green` or `Test: by hand` is a label, unless it has a scope or a `!`."""
    return _is_entry(_without_bullet(line), lenient) and not re.match(r"(?!Feat:)[A-Z]\w*:", line)


def _is_label(source: str) -> bool:
    """Whether the only item of a body is a note such as `tests: pass`, and not a commit."""
    return bool(re.match(r"(?!feat|fix|perf|security)[a-z]+: ", source)) and "BREAKING" not in source


def _bulleted(body: str, lenient: bool) -> list[str]:
    """Split a body into its items. Only a bullet that is an entry, or follows an empty line, begins one."""
    items: list[list[str]] = []
    after_gap = True
    lines = body.split("\n")
    fences_left = sum(line.startswith("```") for line in lines) if "```" in body else 0
    in_code = False
    for line in lines:
        if line.startswith("```"):
            fences_left -= 1
            in_code = not in_code and fences_left > 0
        if not in_code and ((after_gap and line.startswith("* ")) or _begins_an_entry(line, lenient)):
            items.append([line])
        elif items:
            items[-1].append(line)
        after_gap = not line.strip()
    return ["\n".join(item) for item in items]


def _without_reverted(items: list[Squashed]) -> list[Squashed]:
    """Drop each revert with its target. `items` come oldest first; reverting a revert restores the change."""
    kept: list[Squashed] = []
    pending = list(items)
    while pending:
        item = pending.pop()
        claim = revert_claim(item.message)
        undone = [each for each in pending if first_line(each.message) == claim.title] if claim else []
        if undone:
            pending.remove(undone[-1])
        else:
            kept.append(item)
    return kept[::-1]
