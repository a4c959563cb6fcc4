"""What the history of a changelog tells of its entries: which were brought, replaced or deleted, and when."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from functools import cache

from changelog.document.markup import Block
from changelog.document.matching import EntryKey, Matcher, key_of
from changelog.document.outline import Document
from changelog.document.placeholders import says_it_is_placeholder
from changelog.document.printed_entries import quotes, says_only
from changelog.document.update_plan import Evidence, FileEdit
from changelog.document.words import commit_ids_in
from changelog.messages.forge_wordings import pull_reference
from changelog.model.context import Commit
from changelog.model.history import Revision

# A file may have hundreds of versions to read, and a Markdown parser would take seconds over them.
_ENTRY = re.compile(
    r"(?m)^ ?(?:[-*+•]|\d+[.)]) +\S.*\n?"
    r"(?:(?![-*+•] |#|\d+[.)] |[-=~^]{3}|\[.*\]:)\S.*\n?|(?:[ \t\r]*+\n)*+[ \t]++\S.*\n?)*+"
)


def open_entries(document: Document) -> list[Block]:
    """Return the entries of the sections that are marked as unreleased."""
    return [block for section in document.drafts for block in _entries_of(section.body)]


@cache
def _entries_of(body: str) -> list[Block]:
    return [Block("entry", text) for text in _ENTRY.findall(body)]


class EntryHistory:
    """Teaches a matcher, edit by edit."""

    def __init__(
        self, matcher: Matcher, commits: Sequence[Commit], evidence: Evidence, finished: Collection[str]
    ) -> None:
        """`finished` names the tagged sections."""
        revisions = evidence.revisions
        self._matcher = matcher
        self._finished = finished
        self._evidence = evidence
        self._places = {revision.id: place for place, revision in enumerate(revisions)}
        self._oldest_time = min((revision.committer_time for revision in revisions), default=0)
        self._written_in: dict[EntryKey, Revision | None] = {}
        self._by_change: dict[str, list[Commit]] = {}
        for commit in commits:
            for change in {self._change_of(each.revision) for each in (commit, *commit.absorbed)}:
                self._by_change.setdefault(change, []).append(commit)
        self.deleted: dict[Commit, str] = {}
        """Each commit whose entry a person deleted, with where that happened."""
        matcher.deleted = self.deleted
        matcher.predates = self._predates

    def _change_of(self, revision: Revision) -> str:
        """Return the commit's pull request, or else its id."""
        return self._matcher.merged_by.get(revision.id) or pull_reference(revision.message) or revision.id

    def _predates(self, key: EntryKey, commit: Commit) -> bool:
        """Whether the entry was committed before the change was begun."""
        if key not in self._written_in or commit.id not in self._places:
            return False
        written = self._written_in[key]
        if written is None:  # It is older than all the commits in question.
            return self._oldest_time <= commit.revision.author_time
        is_earlier = self._places[written.id] < self._places[commit.id]
        is_same_change = self._change_of(written) == self._change_of(commit.revision)
        return is_earlier and not is_same_change and written.committer_time <= commit.revision.author_time

    def _sections(self, document: Document | None) -> list[list[Block]]:
        sections = document.sections if document else []
        return [_entries_of(each.body) for each in sections[: self._open_count(document)] if each.title]

    def _open_count(self, document: Document | None) -> int:
        sections = document.sections if document else []
        return next((index for index, each in enumerate(sections) if each.name in self._finished), len(sections))

    def learn(self, edit: FileEdit) -> None:
        """Call it for the oldest edit first."""
        old_sections, new_sections = self._sections(edit.before), self._sections(edit.after)
        old, new = ([entry for section in each for entry in section] for each in (old_sections, new_sections))
        # Counted, because two commits may have the same words.
        old_keys, new_keys = (Counter(key_of(entry.text) for entry in each) for each in (old, new))
        for key in old_keys:
            self._written_in.setdefault(key, None)
        for key in new_keys - old_keys:
            if edit.revision is None:
                self._written_in.pop(key, None)
            elif len(edit.revision.parents) < 2 or key not in self._written_in:
                self._written_in[key] = edit.revision
        if len(new_sections) < len(old_sections) and any(_is_gone(each, new_keys, edit.after) for each in old_sections):
            self.deleted.clear()  # To remove a whole section is to ask for it anew.
        elif edit.before and old_keys != new_keys and not (edit.revision and len(edit.revision.parents) > 1):
            self._learn_from(edit.revision, old, new, old_keys)

    def _learn_from(
        self, revision: Revision | None, old: Sequence[Block], new: Sequence[Block], old_keys: Collection[EntryKey]
    ) -> None:
        matches = self._matcher.match(new)
        listed = {commit for commits in matches.values() for commit in commits}
        added = [
            entry for index, entry in enumerate(new) if index not in matches and key_of(entry.text) not in old_keys
        ]
        unknown = [key_of(entry.text) for entry in added]
        old_matches = self._matcher.match(old)
        removed = {
            key_of(old[index].text): gone
            for index, commits in sorted(old_matches.items())
            if (gone := [commit for commit in commits if commit not in listed])
        }
        own = self._by_change.get(self._change_of(revision), []) if revision else []
        # What the squash of a feature or a fix takes out was more likely lost in its merge than deleted.
        is_merge = bool(revision and pull_reference(revision.message) and any(map(_is_code_change, own)))
        for old_key, new_key in _replacements(list(removed), unknown, needs_likeness=is_merge).items():
            self._matcher.owners.setdefault(new_key, []).extend(removed.pop(old_key))
        reworded = _rewordings([each for index, each in enumerate(old) if index not in old_matches], new, unknown)
        for entry in added if own else ():
            if not (key_of(entry.text) in reworded or says_it_is_placeholder(entry) or self._was_printed(entry, own)):
                self._matcher.owners.setdefault(key_of(entry.text), list(own))
        for index, commits in matches.items():
            entry = new[index]
            is_written = "/commit" not in entry.text and not any(quotes(entry, commit) for commit in commits)
            if is_written and key_of(entry.text) not in old_keys and set(commits) <= set(own):
                self._matcher.owners[key_of(entry.text)] = list(own)  # It cites one commit, and speaks for them all.
        if removed and not is_merge and not (revision and revision.message.startswith("Revert ")):
            self._note_deletions([commit for commits in removed.values() for commit in commits], revision)

    def _was_printed(self, entry: Block, own: Collection[Commit]) -> bool:
        """Whether `update` wrote the entry for another commit, which has since been amended or reverted."""
        if "/commit" in entry.text and not self._holds_known_id(entry):
            return True
        # A git note rewords a commit, which keeps its id and its entry.
        own_ids = {commit.id for commit in own}
        return any(says_only(entry, commit) for commit in self._evidence.withdrawn() if commit.id not in own_ids)

    def _holds_known_id(self, entry: Block) -> bool:
        return any(id_.startswith(written) for written in commit_ids_in(entry.text) for id_ in self._places)

    def _note_deletions(self, commits: Sequence[Commit], revision: Revision | None) -> None:
        if revision is None:
            self.deleted |= dict.fromkeys(commits, "in an edit that is not committed yet")
            return
        undone, place = self._evidence.was_reverted(revision), self._places[revision.id]
        for commit in commits:
            # The entry of a reverted commit is removed by `update`. A repeat that came later is news again.
            if commit.id not in undone and all(
                self._places.get(each.id, 0) <= place for each in (commit, *commit.absorbed)
            ):
                self.deleted[commit] = f"in {revision.id[:7]}"


def _is_code_change(commit: Commit) -> bool:
    return bool(commit.parsed and commit.parsed.type.lower() not in ("doc", "docs")) or commit.has_guessed_group


def _is_gone(section: Sequence[Block], open_keys: Collection[EntryKey], document: Document) -> bool:
    """Whether a section had entries, and the file has none of them now."""
    newest = {key_of(entry.text) for each in document.releases[:3] for entry in _entries_of(each.body)}
    return bool(section) and not any((key := key_of(entry.text)) in open_keys or key in newest for entry in section)


def _rewordings(old: Sequence[Block], new: Sequence[Block], added: Sequence[EntryKey]) -> set[EntryKey]:
    """Return those of the `added` entries that took the place of an `old` one."""
    kept = {key_of(entry.text) for entry in new}
    gone = [key_of(entry.text) for entry in old if key_of(entry.text) not in kept and not says_it_is_placeholder(entry)]
    return set(_replacements(gone, added, needs_likeness=False).values())


def _replacements(
    removed: Sequence[EntryKey], added: Sequence[EntryKey], needs_likeness: bool
) -> Mapping[EntryKey, EntryKey]:
    """Pair each entry that was taken out with one that was put in: the likest first, and then in their order."""
    pairs: dict[EntryKey, EntryKey] = {}
    likenesses = [(len({*old[0]} & {*new[0]}) / max(len({*old[0]}), 1), old, new) for old in removed for new in added]
    for likeness, old, new in sorted(likenesses, key=lambda each: -each[0]):
        if likeness >= 0.5 and old not in pairs:
            pairs[old] = new
    if not needs_likeness:
        rest = [new for new in added if new not in pairs.values()]
        pairs |= zip([old for old in removed if old not in pairs], rest, strict=False)
    return pairs
