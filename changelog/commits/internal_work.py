"""Judging a commit without a type by its files: work that users never get is no entry."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cache

from changelog.commits.file_edits import changes_only_comments, changes_only_the_version
from changelog.commits.manifest_edits import changes_only_development_keys, is_manifest
from changelog.commits.weight import has_type, is_essential
from changelog.messages.dependency_updates import is_update
from changelog.messages.forge_wordings import OPENINGS, read_forge_message, split_reference, unwrapped
from changelog.model.context import Commit, Release
from changelog.model.history import History, Revision
from changelog.model.journal import Journal
from changelog.support import progress
from changelog.support.patterns import Glob
from changelog.support.text import first_line
from changelog.tag_names import by_numbers

_TYPED_UPDATE = re.compile(r"(?:fix|feat)\(deps\): ")
_CHANGELOG = re.compile(r"(?i)(?:^|/)(?:change|history|news|release)[^/]*$")
_INTERNAL = "it changes only files that git.internal_paths matches"
_VERSION = "git.internal_paths: it changes nothing but the version"
_UPKEEP = "git.internal_paths: it changes only comments, or a manifest's development dependencies, tools and pins"
# Reading files costs time, so the subject or the paths must promise something. The contents then decide.
_PROMISING = re.compile(
    r"(?i)[0-9]\.[0-9]|version|release|bump|prepar|develop|snapshot|typo|comment|doc|spell|gramma|clarif"
)
_RELEASE_STEP = re.compile(
    r"(?i)releas|prepar|snapshot|develop|\b(?:bump|increment|next|set|start|update)\w* (?:the )?versions?\b"
    r"|^(?:\S+ )?(?:version )?v?[0-9]+\.[0-9]\S*$"
)
_MOST_FILES = 30


class InternalWork:
    """Reads the files of all the commits that it may have to judge, in one git process."""

    def __init__(
        self,
        releases: Iterable[Release],
        history: History,
        globs: Sequence[Glob],
        own_paths: Callable[[Collection[str]], Mapping[str, str]],
        reworded: Collection[str],
    ) -> None:
        """`own_paths` picks a commit's paths in the package, each with its path from the package's folder.

        `reworded` are the commits that have a git note: whoever wrote it wants them listed."""
        self._history = history
        self._is_internal = _matcher(globs)
        revisions = [
            each
            for release in releases
            for each in release.revisions
            if each.id not in reworded and _may_be_judged(each)
        ]
        if revisions:
            progress.report("Reading changed paths")
        paths = history.paths_at_hand(revisions) if revisions else {}
        self._paths = {each.id: own_paths(paths[each.id]) for each in revisions if each.id in paths}
        self._unnoticed = self._find_unnoticed_edits(revisions)

    def _find_unnoticed_edits(self, revisions: Sequence[Revision]) -> dict[str, str]:
        """Return a reason for each commit that changes files which users get, but nothing that they would notice."""
        shipped: dict[Revision, list[str]] = {}
        for revision in revisions:
            paths = [path for path, own in self._paths.get(revision.id, {}).items() if not self._is_internal(own)]
            if _is_worth_reading(revision, paths):
                shipped[revision] = paths
        if not shipped:
            return {}
        places = [
            (commit, path) for each, paths in shipped.items() for path in paths for commit in (each.parents[0], each.id)
        ]
        texts = iter(self._history.texts_at_hand(places))
        released = {by_numbers(tag.name) for tag in self._history.tags()}
        found = {}
        for revision, paths in shipped.items():
            subject = _subject(revision)
            own_versions = set() if _updates_a_dependency(subject) else released
            reasons = {_edit_reason(path, next(texts), next(texts), own_versions, subject) for path in paths}
            if None not in reasons:
                found[revision.id] = _VERSION if _VERSION in reasons else _UPKEEP
        return found

    def filtered(
        self, entries: list[Commit], is_typed: Callable[[Commit], bool], is_tagged: bool, journal: Journal
    ) -> list[Commit]:
        """Return one release's entries without the internal work, unless a tagged release has nothing else."""
        reasons = {
            entry: reason for entry in entries if entry.id in self._paths and (reason := self._reason(entry, is_typed))
        }
        if is_tagged and len(reasons) == len(entries):
            for entry in self._best_of(reasons):
                journal.note(entry.id, "files", f"{reasons.pop(entry)}, but its release would have no other entry")
        for entry, reason in reasons.items():
            journal.dropped(entry.id, reason)
            journal.internal.append((entry.id, first_line(entry.raw_message)))
        return [entry for entry in entries if entry not in reasons] if reasons else entries

    def _reason(self, entry: Commit, is_typed: Callable[[Commit], bool]) -> str | None:
        paths = self._paths[entry.id]
        if not paths:
            reason = "git.internal_paths: it changes no file"
        elif all(map(self._is_internal, paths.values())):
            reason = _INTERNAL
        elif entry.id in self._unnoticed:
            reason = self._unnoticed[entry.id]
        else:
            return None
        is_bots = is_update(split_reference(first_line(entry.message))[0])
        if entry.note or (is_typed(entry) and not is_bots) or is_essential(entry.raw_message):
            return None
        return reason

    def _best_of(self, reasons: Mapping[Commit, str]) -> list[Commit]:
        """Return the work among these entries, or failing that the commits that only mark the release."""
        work = [
            entry
            for entry, reason in reasons.items()
            if reason != _VERSION and not all(map(_CHANGELOG.search, self._paths[entry.id]))
        ]
        return work or list(reasons)


def _may_be_judged(revision: Revision) -> bool:
    message = revision.message
    if message.startswith(OPENINGS) and (forged := read_forge_message(message)):
        if not forged.title:
            return len(revision.parents) < 2
        message = forged.title
    return not has_type(message) or bool(_TYPED_UPDATE.match(message))


def _edit_reason(
    path: str, old: str | None, new: str | None, released: Collection[tuple[int, ...]], subject: str
) -> str | None:
    if old is None or new is None:
        return None
    if released and changes_only_the_version(old, new, released, bool(_RELEASE_STEP.search(subject))):
        return _VERSION
    return _UPKEEP if changes_only_development_keys(path, old, new) or changes_only_comments(path, old, new) else None


def _is_worth_reading(revision: Revision, paths: Sequence[str]) -> bool:
    if not (revision.parents and 0 < len(paths) <= _MOST_FILES):
        return False
    if all(is_manifest(path) or "version" in path.lower() for path in paths):
        return True
    subject = _subject(revision)
    return bool(_PROMISING.search(subject)) and not _updates_a_dependency(subject)


def _subject(revision: Revision) -> str:
    return split_reference(first_line(unwrapped(revision.message)))[0]


def _updates_a_dependency(subject: str) -> bool:
    return is_update(subject.rpartition(": ")[2]) and "version" not in subject.lower()


def _matcher(globs: Sequence[Glob]) -> Callable[[str], bool]:
    """Return a test for paths, in any case. A glob that begins with `!` names exceptions."""
    internal = Glob.any_of(glob for glob in globs if not glob.source.startswith("!"))
    exceptions = Glob.any_of(Glob(glob.source[1:]) for glob in globs if glob.source.startswith("!"))
    return cache(lambda path: bool(internal(path) and not exceptions(path)))
