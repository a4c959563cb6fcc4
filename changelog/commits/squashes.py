"""The entries that a squash lists in its body."""

import re

from changelog.commits.grammar import is_header, parse_message
from changelog.commits.lenient import UNTYPED, mend
from changelog.commits.squashed_commits import Squashed, squashed_commits
from changelog.commits.weight import Weight, weight_of, words_of
from changelog.messages.closed_issues import issues_closed_by, with_closed_issues
from changelog.messages.forge_wordings import pull_reference, read_forge_message, with_reference
from changelog.messages.quoted_notes import without_quoted_notes

_BULLETED_FOOTER = r"(?m)^[*-] +(?=BREAKING[ -]CHANGES?: *\S)"


def squashed_messages(message: str, lenient: bool) -> list[str]:
    """List the entries that stand for a squash. The list is empty if the message is its own only entry."""
    subject, _, body = message.partition("\n")
    may_break = "!" in body or " BREAKING" in body  # The grammar sees a footer that starts its line.
    if not body or (not may_break and is_header(subject)):
        return []
    subject, _, listed = without_quoted_notes(message).partition("\n")
    subject = subject.rstrip()
    body = re.sub(_BULLETED_FOOTER, "\n", listed) if "BREAKING" in listed else listed
    title = mend(subject) if lenient else subject
    if not parse_message(title):
        forged = read_forge_message(message)
        entries = _entries_under_untyped_title(subject, body, lenient, has_title=not forged or bool(forged.title))
        title = f"{UNTYPED}: {subject}"
    else:
        entries = _entries_under_typed_title(title, body, lenient) if may_break else []
    if not entries and body != listed:
        return [f"{title}\n\n{body.strip()}"]
    return entries


def with_details_of_squash(entries: list[str], message: str) -> list[str]:
    """Give each entry the squash's pull request, and the weightiest one the issues that the squash closes."""
    entries = [with_reference(entry, pull_reference(message)) for entry in entries]
    if issues := issues_closed_by(message):
        weights = [weight_of(entry) for entry in entries]
        # An issue that only a chore closes would vanish with it.
        shown = [entry for entry, weight in zip(entries, weights, strict=True) if weight != Weight.CHORE]
        listed = {issue for entry in shown for issue in issues_closed_by(entry)}
        main = weights.index(max(weights))
        entries[main] = with_closed_issues(entries[main], [issue for issue in issues if issue not in listed])
    return entries


def _entries_under_untyped_title(subject: str, body: str, lenient: bool, has_title: bool) -> list[str]:
    """Return the conventional commits of the list, which take the place of a title that is not conventional."""
    items = squashed_commits(body, lenient)
    entries = [item for item in items if item.is_entry]
    messages = list(dict.fromkeys(item.message for item in entries))
    if not entries and has_title:
        return []
    rest = _without(body, entries)
    if weight_of(titled := f"{UNTYPED}: {subject}\n\n{rest}") == Weight.BREAKING:
        return [titled, *messages]
    # When only the tidying-up is conventional, the title is all that tells of the change itself.
    if all(weight_of(message) < Weight.FIX for message in messages):
        if has_title and words_of(subject) not in map(words_of, messages):
            return [subject, *messages]
        if not has_title and len(entries) < len(items):
            return list(dict.fromkeys(item.message for item in items if not item.is_noise))
    return messages


def _entries_under_typed_title(title: str, body: str, lenient: bool) -> list[str]:
    """Return the title and the list's breaking changes, or nothing if the message needs no splitting."""
    # A footer at the start of a line already belongs to the title, whichever item it follows.
    shows_footer = bool(re.search(r"(?m)^BREAKING[ -]CHANGE", body))
    breaking = [
        item
        for item in squashed_commits(body, lenient)
        if item.is_entry and (item.has_bang or (not shows_footer and weight_of(item.message) == Weight.BREAKING))
    ]
    others = [item for item in breaking if words_of(item.message) != words_of(title)]
    own = f"{title}\n\n{_without(body, others)}".rstrip()
    same = next((item for item in breaking if item not in others), None)
    if same and weight_of(own) != Weight.BREAKING:
        explanation = same.message.partition("\n")[2]
        own = re.sub(r"\A([^(:]+(?:\([^()]*\))?):", r"\1!:", title) + f"\n{explanation}".rstrip()
    elif not others:
        return []
    return [own, *dict.fromkeys(item.message for item in others)]


def _without(body: str, items: list[Squashed]) -> str:
    for item in items:
        body = body.replace(item.source, "", 1)
    return body.strip()
