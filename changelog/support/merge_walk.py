"""Handing a merge's value, such as its pull request, down to the commits that it brought in."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TypeVar

Value = TypeVar("Value")


def inherited_from_merges(
    own: Mapping[str, Value | None], parents: Mapping[str, Sequence[str]], tips: Iterable[str]
) -> dict[str, Value]:
    """Give each commit its own value, or else that of the nearest merge above it. The last tip is walked first."""
    values: dict[str, Value | None] = {}
    pending: list[tuple[str, Value | None]] = [(tip, None) for tip in tips]
    while pending:
        commit, outer = pending.pop()
        if commit not in values:
            values[commit] = own.get(commit) or outer
            # The first parent is followed first, which leaves to the others only what they brought in.
            pending += [(parent, values[commit]) for parent in parents.get(commit, ())[1:]]
            pending += [(parent, outer) for parent in parents.get(commit, ())[:1]]
    return {commit: value for commit, value in values.items() if value}
