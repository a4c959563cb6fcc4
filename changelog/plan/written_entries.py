"""What the entries that people wrote by hand mean for the version."""

import re
from collections.abc import Collection, Iterator, Sequence

from changelog.document import body
from changelog.document.group_names import BREAKING, group_kind
from changelog.document.marks import all_marks
from changelog.document.markup import Block
from changelog.document.matching import holds_id
from changelog.document.placeholders import find_placeholders, left_unreleased
from changelog.document.printed_entries import quotes
from changelog.document.section_notes import read_changelog
from changelog.document.words import Words, words_in
from changelog.model.bump import Change
from changelog.model.context import Commit
from changelog.plan.changelog_draft import ChangelogDraft
from changelog.support.text import first_line
from changelog.versions.coming_release import ComingRelease

_MARKED_AS_BREAKING = r"(?i)\s*[-*+] +[*_\[(]*breaking(?: change)?[*_]*[:\])!]"


def written_changes(draft: ChangelogDraft, coming: ComingRelease, counts_fixes: bool) -> list[Change]:
    """Return a change for each unreleased entry of a person's that tells of a breaking change or a feature.

    With `counts_fixes`, any other entry counts as a fix.
    """
    commits = coming.release.commits
    if draft.past is None or not any(_changes_in(draft.file.text, draft, commits, counts_fixes)):
        return []
    standing: set[Words] = set()
    if tag := coming.previous:
        [tagged] = draft.past.texts_at([f"refs/tags/{tag}"])
        standing = left_unreleased(read_changelog(draft.file.path, tagged), tag)
    # The file may still have entries of reverted commits, and of releases that were tagged since.
    return list(_changes_in(draft.trial_text(), draft, commits, counts_fixes, standing))


def _changes_in(
    text: str, draft: ChangelogDraft, commits: Sequence[Commit], counts_fixes: bool, standing: Collection[Words] = ()
) -> Iterator[Change]:
    """`standing` are the lines that the last release left in place, and the next will too."""
    document = read_changelog(draft.file.path, text)
    for section in sorted(document.drafts, key=lambda each: bool(each.name))[:1]:
        blocks = document.markup.blocks(section.body)
        placeholders = find_placeholders(blocks)
        for index, (block, path) in enumerate(zip(blocks, body.groups_of(blocks), strict=True)):
            if block.kind != "entry" or index in placeholders:
                continue
            if words_in(block.text) in standing and not all_marks(block.text, ()):
                continue
            kinds = {group_kind(blocks[heading].title) for heading in path}
            is_breaking = BREAKING in kinds or bool(re.match(_MARKED_AS_BREAKING, block.text))
            is_feature = "features" in kinds and (counts_fixes or not _was_printed(block, commits))
            if is_breaking or is_feature or counts_fixes:
                subject = first_line(block.text).strip().lstrip("-*+ ")
                yield Change(subject, "feat" if is_feature else "fix", is_breaking, is_written=True)


def _was_printed(block: Block, commits: Sequence[Commit]) -> bool:
    """Whether `update` put it among the features, in which case its commit decides."""
    features = (commit for commit in commits if group_kind(commit.group or "") == "features")
    return any(holds_id(block, commit) or quotes(block, commit) for commit in features)
