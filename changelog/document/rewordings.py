"""Following an entry that was reworded beyond recognition through the file's own history."""

from collections.abc import Collection

from changelog.document.markup import Block
from changelog.document.outline import Document
from changelog.document.update_plan import Evidence, Pending
from changelog.document.words import words_in


def learn_rewordings(document: Document, announced: Collection[str], pending: Pending, evidence: Evidence) -> None:
    """Where one change took a commit's entry out and put an unknown one in, the new entry stands for that commit.

    `announced` names the sections whose tags are still to come.
    """
    entries = open_entries(document, announced)
    matches = pending.match(entries)
    if len(matches) == len(entries) or set().union(*matches.values()).issuperset(pending.homes):
        return
    for before, after in evidence.edits():
        old, new = open_entries(before, announced), open_entries(after, announced)
        matches = pending.match(new)
        known = {words_in(block.text) for block in old}
        strays = [words_in(block.text) for index, block in enumerate(new) if index not in matches]
        put_in = [words for words in strays if words and words not in known]
        if not put_in:
            continue
        listed = set().union(*matches.values())
        taken_out = [commits for _, commits in sorted(pending.match(old).items()) if listed.isdisjoint(commits)]
        for index, commits in enumerate(taken_out):  # Several entries may have been made one.
            pending.reworded.setdefault(put_in[min(index, len(put_in) - 1)], []).extend(commits)


def open_entries(document: Document, announced: Collection[str] = ()) -> list[Block]:
    """Return the entries of the sections that are not finished."""
    sections = [*document.drafts, *(section for section in document.releases[:1] if section.name in announced)]
    return [block for section in sections for block in document.markup.blocks(section.body) if block.kind == "entry"]
