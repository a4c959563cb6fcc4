"""Learning where a file holds the version, from how a release changed it."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from changelog.ecosystems.editing import Span
from changelog.ecosystems.editing.spelling import spellings_of
from changelog.ecosystems.places.text import whole_versions
from changelog.support.patterns import escaped
from changelog.tag_names import by_numbers, parse_version

_VERSION = r"\d[\w.+-]*"
_DOTTED_VERSION = r"\d+\.\d[\w.+-]*"
_LONGEST_START = 48
_LONGEST_LINE = 160
_MOST_LINES_ABOVE = 3
_MOST_PLACES = 200


class Snapshot(NamedTuple):
    """A file as a release had it."""

    text: str
    version: str | None
    """None for the commit before the first release."""


class Surroundings(NamedTuple):
    """The text around a version, as patterns."""

    before: str
    after: str
    version: str = _VERSION

    @property
    def pattern(self) -> str:
        return f"{self.before}({self.version}){self.after}"

    def spans_in(self, text: str) -> list[Span]:
        return [found.span(1) for found in re.finditer(self.pattern, text, re.MULTILINE)]

    def versions_in(self, text: str) -> list[str]:
        return [text[start:end] for start, end in self.spans_in(text)]


def learn_surroundings(snapshots: Sequence[Snapshot], tagged: Collection[str]) -> list[Surroundings]:
    """Return the surroundings of each version that the first snapshot's release put in place of an earlier one.

    The snapshots come newest first, and `tagged` are all the versions that the project has released.
    """
    new, old = snapshots[:2]
    assert new.version
    known = whole_versions([new.version])
    found: list[Surroundings] = []
    covered: set[Span] = set()
    for span in list(_new_occurrences(known, new.text, old.text))[:_MOST_PLACES]:
        if span in covered:
            continue
        for each in _surroundings_of(span, new.text, known):
            if span in each.spans_in(new.text) and _was_raised(each, snapshots, tagged):
                found.append(each)
                covered.update(each.spans_in(new.text))
                break
    return found


def _new_occurrences(known: re.Pattern[str], new: str, old: str) -> Iterator[Span]:
    """Yield the version wherever it stands in a line that has taken the place of a line like it."""
    if new == old:
        return
    gone = Counter(old.split("\n")) - Counter(new.split("\n"))
    forms = {_without_versions(line) for line in gone}
    for found in known.finditer(new):
        start, end = _line_around(found.span(), new)
        if _without_versions(new[start:end]) in forms:
            yield found.span()


def _without_versions(line: str) -> str:
    return re.sub(rf"{_VERSION}|\s", "", line)


def _line_around(span: Span, text: str) -> Span:
    end = text.find("\n", span[1])
    return text.rfind("\n", 0, span[0]) + 1, len(text) if end < 0 else end


def _surroundings_of(span: Span, text: str, known: re.Pattern[str]) -> Iterator[Surroundings]:
    """Yield ever larger surroundings: the words before the version, its line, and then the lines above."""

    def as_pattern(part: str) -> str:
        pattern = _VERSION.join(map(escaped, known.split(part))).replace("\n", r"\n").replace("\t", r"\t")
        return re.sub(
            r"(?<=[^ ])(?<!\\n)  +", " +", pattern
        )  # Columns get aligned anew, but indentation has a meaning.

    # A plain count that later stands in the same words, as in "Get 3 maps", is no version.
    version = _DOTTED_VERSION if re.fullmatch(_DOTTED_VERSION, text[span[0] : span[1]]) else _VERSION
    start, end = _line_around(span, text)
    before, after = text[start : span[0]], text[span[1] : end]
    rest_of_word = re.split(r"[^\w.+-]", after, maxsplit=1)[0]
    if len(before) > _LONGEST_START:
        # The cut must not fall inside a word, which could be a version.
        words = re.sub(r"^[\w.+-]*\s*", "", before[-_LONGEST_START:])
        yield Surroundings(as_pattern(words), as_pattern(rest_of_word), version)
    elif re.search(r"[^\W\d_]{2}", before):
        yield Surroundings("^" + as_pattern(before), as_pattern(rest_of_word), version)
    for _ in range(1 + _MOST_LINES_ABOVE if end - start <= _LONGEST_LINE else 0):
        yield Surroundings("^" + as_pattern(text[start : span[0]]), as_pattern(after) + "$", version)
        start = text.rfind("\n", 0, max(start - 1, 0)) + 1


def _was_raised(surroundings: Surroundings, snapshots: Sequence[Snapshot], tagged: Collection[str]) -> bool:
    """Whether these surroundings hold nothing but the project's version, at each of the releases."""
    new, old, *older = snapshots
    assert new.version
    now, before = surroundings.versions_in(new.text), surroundings.versions_in(old.text)
    if not before or not set(now) <= spellings_of(new.version) or set(now) & set(before):
        return False
    if any(_was_pushed_down(span, old.text, new.text) for span in surroundings.spans_in(old.text)):
        return False
    if not all(_may_precede(version, new.version, old.version, tagged) for version in before):
        return False
    # A dependency can take the same step as the project by chance, but hardly twice.
    return all(
        _may_precede(version, old.version or new.version, each.version, tagged)
        and (version not in spellings_of(old.version or "") or version in spellings_of(each.version or ""))
        for each in older
        for version in surroundings.versions_in(each.text)
    )


def _was_pushed_down(span: Span, old: str, new: str) -> bool:
    """Whether the release kept this line and those below it, as a list of releases does when it gains an entry."""
    start, end = _line_around(span, old)
    line = old[start:end]
    entry = "\n".join(old[start:].split("\n", 3)[:3])
    return entry in new and new.split("\n").count(line) >= old.split("\n").count(line)


def _may_precede(version: str, release: str, previous: str | None, tagged: Collection[str]) -> bool:
    """Whether the project may have had this version before a release: it was tagged, or planned since the last."""
    parsed = parse_version(version)
    if not parsed or parsed.prefix:
        return False
    if is_planned(version, previous):
        return True
    is_own = any(version in spellings_of(each) for each in tagged) or by_numbers(version) >= by_numbers(previous or "")
    return is_own and by_numbers(version) <= by_numbers(release)


def is_planned(version: str, released: str | None) -> bool:
    """Whether this is a version for the time between releases, such as `1.3.0-SNAPSHOT` after 1.2.0."""
    parsed = parse_version(version)
    return bool(parsed and not parsed.prefix and parsed.suffix and by_numbers(version) >= by_numbers(released or ""))
