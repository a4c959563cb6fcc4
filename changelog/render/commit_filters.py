"""Filters that read more out of a commit than its fields give."""

from changelog.model.closed_issues import issues_closed_by
from changelog.model.context import Commit, member
from changelog.render.breaking_notes import explanations
from changelog.render.values import wrong


def breaking_notes(value: object, **_: object) -> list[str]:
    """Every BREAKING CHANGE text of a commit, or the body of one that is marked only with `!`."""
    if not isinstance(value, Commit):
        raise wrong(value, "a commit", "")
    if not value.breaking or "\n" not in value.raw_message:
        return []
    return explanations(value.raw_message, any(footer.breaking for footer in value.footers))


def closed_issues(value: object, forge: object = None, **_: object) -> list[str]:
    """The issues that a commit closes, unless its subject names them. With `forge`, its own addresses become `#12`."""
    if not isinstance(value, Commit):
        raise wrong(value, "a commit", "")
    issues = issues_closed_by(value.raw_message)
    if issues and isinstance(address := member(forge, "issue_url"), str):
        return list(dict.fromkeys(issue.replace(address, "#") for issue in issues))
    return issues


COMMIT_FILTERS = (breaking_notes, closed_issues)
