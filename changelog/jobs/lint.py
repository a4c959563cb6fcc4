"""Checking a commit message, a message file or a range of commits."""

import logging
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from changelog.commits.diagnose import Fault
from changelog.commits.lint import as_git_would_store, lint_message, mistyped_type
from changelog.config import Config, Selection
from changelog.config.packages import path_globs
from changelog.history.message_file import as_git_reads
from changelog.support.errors import ChangelogError
from changelog.support.files import decode_text, read_bytes

log = logging.getLogger(__name__)


class Failure(NamedTuple):
    name: str
    """Of the file or the commit."""
    message: str
    fault: Fault


def lint_text(text: str, config: Config, strict: bool = False) -> list[Failure]:
    return _failures("message", as_git_would_store(text, comment=None), config, strict)


def lint_file(path: Path, config: Config, strict: bool = False) -> list[Failure]:
    data = read_bytes(path, "the message file")
    # The short cut checks several readings of the message, and a user's command must run only once.
    runs_commands = any(processor.replace_command for processor in config.git.commit_preprocessors)
    if not runs_commands and _passes_with_any_comments(decode_text(data, str(path), errors="replace"), config, strict):
        _warn_of_slip(str(path), decode_text(data, str(path), errors="replace"), config)
        return []  # Asking git for its settings would take a third of the run.
    return _failures(str(path), as_git_would_store(*as_git_reads(data, path, config.workdir)), config, strict)


def _passes_with_any_comments(text: str, config: Config, strict: bool) -> bool:
    """Whether the subject is no comment, and the message passes both with the usual comments and without them."""
    readings = {as_git_would_store(text, comment) for comment in ("#", None)}
    return text[:1].isalpha() and not any(lint_message(message, config, strict) for message in readings)


def lint_range(expression: str, config: Config, selection: Selection, strict: bool = False) -> list[Failure]:
    from changelog.history.git import GitHistory  # The commit-msg hook does without it.

    with closing(GitHistory(config.workdir, config.git)) as history:
        revisions = list(history.walk(history.resolve(expression)))[::-1]
        if not revisions:
            _report_empty(expression, strict)
        if selection.package:
            paths = history.changed_paths(revisions)
            revisions = [each for each in revisions if _touches_package(paths[each.id], config, selection)]
        notes = history.notes()
    failures = []
    for revision in revisions:
        # Where only first parents are read, a merge stands for its branch, as a squash does.
        is_merge = len(revision.parents) > 1 and not config.git.first_parent
        failures += _failures(revision.id[:7], notes.get(revision.id, revision.message), config, strict, is_merge)
    return failures


def _report_empty(expression: str, strict: bool) -> None:
    problem = f"`{expression}` holds no commit, so nothing was checked; put the base first, as in `origin/main..HEAD`"
    if strict:
        raise ChangelogError(problem)
    log.warning("%s", problem)


def _touches_package(paths: Iterable[str], config: Config, selection: Selection) -> bool:
    included, excluded = path_globs(config, selection)
    return any(
        (not included or any(glob.matches(path) for glob in included))
        and not any(glob.matches(path) for glob in excluded)
        for path in paths
    )


def _failures(name: str, message: str, config: Config, strict: bool, is_merge: bool | None = None) -> list[Failure]:
    result = lint_message(message, config, strict, is_merge)
    if not result:
        _warn_of_slip(name, message, config)
    return [Failure(name, *result)] if result else []


def _warn_of_slip(name: str, message: str, config: Config) -> None:
    if slip := mistyped_type(message, config):
        log.warning("%s: `%s` is no known type; did you mean `%s`?", name, *slip)
