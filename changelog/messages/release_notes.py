"""The footers in which an author words a commit's entry, places it, or declines one."""

import re

from changelog.model.context import ReleaseNote

# A value runs on to the end of its paragraph, or to the next footer. Blocks of code are passed over.
_FOOTER = (
    r"(?im)^```(?s:.*?)^```|^(?P<token>release-notes?|changelogs?):[ \t]*"
    r"(?P<value>.*(?:\n(?![\w-]+(?::\s| #)|BREAKING CHANGE|[*-] |-{3}|\(cherry picked|See merge request)[ \t]*\S.*)*)"
)
_SKIP = ("none", "skip", "ignore", "n/a", "no")
# GitLab's categories, and the default notes' names for them.
_GROUPS = {
    "added": "Features",
    "fixed": "Bug fixes",
    "changed": "Other changes",
    "deprecated": "Deprecations",
    "removed": "Removals",
    "security": "Security",
    "performance": "Performance",
    "other": "Other changes",
}


def release_note_of(message: str) -> ReleaseNote | None:
    """Read the footers that speak for the whole commit. In a squash, those are the ones after the last item."""
    body = message.partition("\n")[2]
    if not body or ("release-note" not in (lowered := body.lower()) and "changelog" not in lowered):
        return None
    texts, group, skip = [], None, False
    last_item = body.rfind("\n\n* ") if body.lstrip("\r\n").startswith("* ") else -1
    for found in re.compile(_FOOTER).finditer(body.replace("\r\n", "\n"), max(last_item, 0)):
        value = (found["value"] or "").strip()
        word = value.partition("\n")[0].strip("`\"'. ").lower()
        if word in _SKIP:
            skip = True
        elif value and found["token"].lower().startswith("release"):
            texts.append(" ".join(value.split()))
        elif word in _GROUPS:
            group = _GROUPS[word]
    if not (texts or group or skip):
        return None
    return ReleaseNote(tuple(dict.fromkeys(texts)), group, skip and not texts)
