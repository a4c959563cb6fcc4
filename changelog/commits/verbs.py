"""Choosing the group of a commit without a type by the verb that it begins with."""

import re
from collections.abc import Mapping, Sequence

_FIRST_WORD = re.compile(r"(?:\W*\[[^\]\n]*\]|\W*\([^)\n]*\))?[^\w`]*([A-Za-z]+)(?![\w.`(/-])")


class Verbs:
    def __init__(self, groups: Mapping[str, Sequence[str]]) -> None:
        self._groups = {
            form: group for group, verbs in groups.items() for verb in verbs for form in _forms(verb.lower())
        }

    def group_of(self, description: str) -> str | None:
        found = _FIRST_WORD.match(description)
        return self._groups.get(found[1].lower()) if found else None


def _forms(verb: str) -> list[str]:
    """Return "drop", "drops", "dropped" and "dropping", among forms that no word has."""
    stems = (verb, verb.removesuffix("e"), verb + verb[-1:])
    return [verb, f"{verb}s", *(stem + ending for stem in stems for ending in ("es", "ed", "ing"))]
