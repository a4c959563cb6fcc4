"""Checking a commit message, a message file or a range of commits."""

from collections.abc import Iterable
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from changelog.commits.diagnose import Fault
from changelog.commits.lint import as_git_would_store, lint_message
from changelog.config import Config
from changelog.history.message_file import read_message_file


class Failure(NamedTuple):
    name: str
    """Of the file or the commit."""
    message: str
    fault: Fault


def lint_text(text: str, config: Config) -> list[Failure]:
    return _failures([("message", as_git_would_store(text, comment=None))], config)


def lint_file(path: Path, config: Config) -> list[Failure]:
    return _failures([(str(path), as_git_would_store(*read_message_file(path, config.workdir)))], config)


def lint_range(expression: str, config: Config) -> list[Failure]:
    from changelog.history.git import GitHistory  # The commit-msg hook does without it.

    with closing(GitHistory(config.workdir, config.git)) as history:
        revisions = [each for each in history.walk(history.resolve(expression)) if len(each.parents) < 2][::-1]
        if config.provenance.package:
            paths = history.changed_paths(revisions)
            revisions = [each for each in revisions if any(map(config.git.include_paths[0].matches, paths[each.id]))]
        return _failures([(each.id[:7], history.notes().get(each.id, each.message)) for each in revisions], config)


def _failures(messages: Iterable[tuple[str, str]], config: Config) -> list[Failure]:
    return [Failure(name, *result) for name, message in messages if (result := lint_message(message, config))]
