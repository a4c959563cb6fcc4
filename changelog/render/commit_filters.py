"""Filters that read more out of a commit than its fields give."""

import re

from changelog.messages.closed_issues import issues_closed_by
from changelog.messages.forge_wordings import split_reference
from changelog.messages.quoted_notes import is_a_bots_description
from changelog.model.context import member
from changelog.render.breaking_notes import explanations, summary_of
from changelog.render.values import as_commit
from changelog.support.text import first_line


def breaking_notes(value: object, brief: object = False, **_: object) -> list[str]:
    """Every BREAKING CHANGE text of a commit, or the body of one that is marked only with `!`.

    `brief` shortens such a body if it is a pull request's whole description, and drops one that repeats the subject
    or is a dependency bot's.
    """
    commit = as_commit(value)
    if not commit.breaking or "\n" not in commit.raw_message:
        return []
    has_footer = any(footer.breaking for footer in commit.footers)
    notes = explanations(commit.raw_message, has_footer)
    if brief and not has_footer:
        title = split_reference(commit.message)[0].casefold().rstrip(".")
        shortened = filter(None, (summary_of(note) for note in notes if not is_a_bots_description(note)))
        return [note for note in shortened if re.sub(r"\A\S+: ", "", note).casefold().rstrip(".") != title]
    return notes


def closed_issues(value: object, forge: object = None, **_: object) -> list[str]:
    """The issues that a commit closes, unless its subject names them. With `forge`, its own addresses become `#12`."""
    commit = as_commit(value)
    issues = issues_closed_by(commit.raw_message)
    if issues and isinstance(address := member(forge, "issue_url"), str):
        named = re.findall(r"#\d+", first_line(commit.raw_message))
        project = str(member(forge, "url")).split("/", 3)[-1]
        shortened = dict.fromkeys(_short(issue, address, project) for issue in issues)
        return [issue for issue in shortened if issue not in named]
    return issues


def _short(issue: str, address: str, project: str) -> str:
    if issue.startswith(f"{project}#"):
        return issue.removeprefix(project)
    return issue.replace(address, "#")
