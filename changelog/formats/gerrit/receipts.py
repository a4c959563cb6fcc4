"""What Gerrit leaves on a merged commit: trailers in its message, and a note under refs/notes/review."""

import re
from typing import NamedTuple

from changelog.formats.common.links import safe_link
from changelog.formats.gerrit.people import Score, read_person
from changelog.messages.trailers import headers, last_value, number_in_link, trailers

_USUAL_LABELS = {"reviewed-by": "Code-Review", "tested-by": "Verified"}
_NOT_A_LABEL = re.compile(r"(?i).*-(?:by|to|with)|b?cc|to|from|r|(?:.*-)?author|committer")


class Receipt(NamedTuple):
    change_id: str | None
    url: str | None
    number: int | None
    scores: list[Score]
    comment_count: int | None
    is_reviewed: bool


def read_receipt(message: str, note: str) -> Receipt:
    """Read a commit's review from its trailers and its note. The note wins, since only the server writes it."""
    in_message, in_note = trailers(message), headers(note)
    link = last_value(in_message + in_note, "reviewed-on")
    scores = _noted_scores(in_note) or _trailer_scores(in_message, any_label=link is not None)
    total = last_value(in_note, "comments-total") or ""
    return Receipt(
        last_value(in_message, "change-id"),
        safe_link(link),
        number_in_link(link),
        list(dict.fromkeys(scores)),
        int(total) if re.fullmatch("[0-9]{1,9}", total) else None,
        bool(link or scores or in_note),
    )


def _noted_scores(pairs: list[tuple[str, str]]) -> list[Score]:
    return [
        Score(person, found[1], int(found[2]))
        for key, value in pairs
        if (found := re.fullmatch("(.+)([+-][0-9]{1,9})", key)) and (person := read_person(value))
        if int(found[2]) and found[1] != "SUBM"
    ]


def _trailer_scores(pairs: list[tuple[str, str]], any_label: bool) -> list[Score]:
    scores = []
    for key, value in pairs:
        is_own_label = any_label and not _NOT_A_LABEL.fullmatch(key) and re.fullmatch("[^<]*<[^<>@]+@[^<>]+>", value)
        label = key if is_own_label else _USUAL_LABELS.get(key.lower())
        if label and (person := read_person(value)):
            scores.append(Score(person, label, None))
    return scores
