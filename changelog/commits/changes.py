"""What an entry means for the version."""

from changelog.commits.grammar import parse_message
from changelog.model.bump import Change
from changelog.model.context import Commit


def as_change(commit: Commit) -> Change:
    """Return what a commit means for the version. It is parsed even where `git.conventional_commits` is off."""
    parsed = parse_message(commit.raw_message)
    group = None if commit.has_guessed_group else commit.group
    if parsed is None:
        return Change(commit.raw_message, group=group, commit=commit.id)
    return Change(commit.raw_message, parsed.type, parsed.breaking_description is not None, group, commit.id)
