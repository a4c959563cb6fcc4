"""Giving an entry of the default notes the form that a file's entries plainly have. Its words and numbers stay."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from changelog.document.markup import Block
from changelog.document.words import commit_ids_in, words_in

_ENTRIES_THAT_SHOW_A_HABIT = 8
_ENTRIES_TO_READ = 60
_SCOPES_THAT_SHOW_A_HABIT = 3
_NEARLY_ALL, _MOST = 0.85, 0.5

_OPENING = re.compile(
    r" *[-*+] +(?:\[[A-Za-z ]+\]:? )?(?:\*\*Breaking:\*\* )?"
    r"(?:(?P<before>\*\*|)(?P<scope>[\w./\\-]+)(?P<after>:\*\*|\*\*:|:) )?"
)
_PLAIN_WORD = re.compile(r"[^\W\d_]+(?:-[^\W\d_]+)*(?=,? |$)")
_COMMIT_LINK = re.compile(r" \((?:\[[0-9a-f]{7}\]\([^()\s]+\)|`[0-9a-f]{7} <[^<>\s]+>`__)\)(?=, closes |$)")
_NUMBER_LINK = re.compile(r"\[(#\d+)\]\([^()\s]+\)")
_NUMBER_AT_END = re.compile(
    r"(?P<stop>\.?)\s+(?P<opening>\(?)"
    r"(?:\[#(?P<number>\d+)\]\((?P<page>[^()\s]+/)(?P=number)\)|(?P<plain>#\d+)|\[#\d+\])"
    r"(?P<closing>\)?)(?P<final_stop>\.?)$"
)


class _NumberForm(NamedTuple):
    """How an entry ends in its pull request's number."""

    stop: str
    has_brackets: bool
    page: str | None
    """The link's address without the number. Empty for a link by reference, and None for no link."""
    final_stop: str


class EntryForm:
    def __init__(self, entries: Sequence[Block]) -> None:
        """`entries` are those of the file's releases, newest first. A few of them prove no habit."""
        entries = entries[:_ENTRIES_TO_READ] if len(entries) >= _ENTRIES_THAT_SHOW_A_HABIT else []
        texts = [entry.text.rstrip() for entry in entries]
        openings = [found for text in texts if (found := _OPENING.match(text))]
        letters = [letter for found in openings if (letter := found.string[found.end() :][:1]).isalpha()]
        self._omits_ids = _holds([not commit_ids_in(text) for text in texts], _NEARLY_ALL)
        self._capitalises = _holds([letter.isupper() for letter in letters], _NEARLY_ALL)
        self._ends_in_stop = _holds([text.endswith(".") for text in texts], _NEARLY_ALL)
        self._scope_marks = _scope_marks(openings)
        self._number_form = _usual_number_form(texts)

    def applied(self, entry: Block) -> Block:
        line, line_end, rest = entry.text.partition("\n")
        opening = _OPENING.match(line)
        if entry.kind != "entry" or not opening:
            return entry
        start, words = opening[0], line[opening.end() :]
        if opening["before"] and self._scope_marks:
            before, after = self._scope_marks
            start = f"{line[: opening.start('before')]}{before}{opening['scope']}{after} "
        if self._capitalises and (word := _PLAIN_WORD.match(words)) and word[0].islower():
            words = words[0].title() + words[1:]
        if self._omits_ids and words_in(words):  # An entry without words is known only by its id.
            words = self._with_ending(_COMMIT_LINK.sub("", words))
            if self._number_form and self._number_form.page is None:
                words = _NUMBER_LINK.sub(r"\1", words)
        return entry._replace(text=start + words + line_end + rest)

    def _with_ending(self, words: str) -> str:
        form, found = self._number_form, _NUMBER_AT_END.search(words)
        if not (form and found and found["opening"] and found["number"]):
            return words + "." if self._ends_in_stop and not words.endswith((".", "!", "?")) else words
        number = f"#{found['number']}"
        if form.page is not None:
            is_same_project = form.page.rsplit("/", 2)[0] == found["page"].rsplit("/", 2)[0]
            page = form.page if is_same_project and form.page.endswith("/pull/") else found["page"]
            number = f"[{number}]({page}{found['number']})"
        if form.has_brackets:
            number = f"({number})"
        return f"{words[: found.start()]}{found['stop'] or form.stop} {number}{form.final_stop}"


def _holds(observations: Sequence[bool], share: float) -> bool:
    return bool(observations) and sum(observations) >= share * len(observations)


def _scope_marks(openings: Sequence[re.Match[str]]) -> tuple[str, str] | None:
    """Return what most entries with a scope have before and after it."""
    marks = Counter((found["before"], found["after"]) for found in openings if found["scope"])
    for (before, after), count in marks.most_common(1):
        if count >= _SCOPES_THAT_SHOW_A_HABIT and bool(before) == ("*" in after):
            return before, after
    return None


def _usual_number_form(texts: Sequence[str]) -> _NumberForm | None:
    forms = Counter(
        _NumberForm(
            found["stop"], bool(found["closing"]), None if found["plain"] else found["page"] or "", found["final_stop"]
        )
        for text in texts
        if (found := _NUMBER_AT_END.search(text[-300:]))
    )
    return next((form for form, count in forms.most_common(1) if count >= _MOST * len(texts)), None)
