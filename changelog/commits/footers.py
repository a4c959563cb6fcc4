"""Giving authors the last word on their entries."""

import re

from changelog.commits.weight import has_type, is_essential, weight_of, words_of
from changelog.messages.forge_wordings import pull_reference, with_reference
from changelog.messages.release_notes import end_of_squash_list, release_note_of
from changelog.model.context import Commit, ReleaseNote
from changelog.model.journal import Journal

_HEADER_START = r"[^\s():!]+(?:\([^()\n]+\))?!?: *"
_ADVISORY = r"\b(?:CVE|GHSA)-[\w-]+|\[(?i:security)\]"


def with_release_notes(commit: Commit, entries: list[Commit], journal: Journal) -> list[Commit]:
    """Apply the footers of a commit to the entries that it has become: itself, or the items of a squash."""
    note = release_note_of(commit.message)
    if entries == [commit]:
        return _applied(note, commit, entries, journal) if note else entries
    if note and any(release_note_of(entry.message) for entry in entries):
        # An item's footer does not speak for its siblings, unless it stands below the whole list.
        end = end_of_squash_list(commit.message)
        note = release_note_of(commit.message[end:]) if end else None
    if note:
        return _applied(note, commit, entries, journal)
    return [each for entry in entries for each in with_release_notes(entry, [entry], journal)]


def _applied(note: ReleaseNote, commit: Commit, entries: list[Commit], journal: Journal) -> list[Commit]:
    if note.skip:
        kept = [entry for entry in entries if is_essential(entry.message)]
        if kept:
            journal.note(commit.id, "footer", "it declines an entry, but a breaking change or a security fix is listed")
        else:
            journal.dropped(commit.id, "git.release_note_footers: its footer declines an entry")
        return kept
    if note.texts and entries:
        titled = [entry for entry in entries if words_of(entry.message) == words_of(commit.message)]
        main = max(titled or entries, key=lambda entry: weight_of(entry.message))
        others = [entry for entry in entries if entry is not main and is_essential(entry.message)]
        first, *more = (_reworded(main.message, text) for text in note.texts)
        # The body, with its breaking note and its closed issues, is told once.
        entries = [main.part(first), *(main.part(each.partition("\n")[0]) for each in more), *others]
        journal.note(commit.id, "footer", f"git.release_note_footers words it as {' and '.join(map(repr, note.texts))}")
    if note.group:
        journal.note(commit.id, "footer", f"git.release_note_footers puts it under {note.group!r}")
    for entry in entries:
        entry.note = note
    return entries


def _reworded(message: str, text: str) -> str:
    """Put the text in place of the description. The type, the scope, the advisory and the pull request stay."""
    start = re.match(_HEADER_START, message) if has_type(message) or message.startswith("other: ") else None
    subject, newline, body = message.partition("\n")
    text = " ".join([text, *(each for each in re.findall(_ADVISORY, subject) if each not in text)])
    return with_reference(f"{start[0] if start else ''}{text}{newline}{body}", pull_reference(message))
