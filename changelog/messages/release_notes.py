"""The footers in which an author words a commit's entry, places it, or declines one."""

import re

from changelog.model.context import ReleaseNote

# A value runs on to the end of its paragraph, or to the next footer. Blocks of code are passed over.
_FOOTER = (
    r"(?im)^```(?s:.*?)^```|^(?P<token>release-notes?|changelogs?):[ \t]*"
    r"(?P<value>.*(?:\n(?![\w-]+(?::\s| #)|BREAKING CHANGE|[*-] |-{3}|\(cherry picked|See merge request"
    r"|(?:clos|fix|resolv)e[sd]?:? (?:\S*#|https?:))[ \t]*\S.*)*)"
)
_SKIP = ("none", "skip", "ignore", "n/a", "no", "false")
_NO_WORDS = r"(?i)yes|true|<?https?://\S+"
_SQUASH_ITEM = r"\n\n\* (.*)"
_CHORE = r"(?:build|chore|ci|docs?|refactor|style|tests?)[(:]"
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
    body = message.replace("\r\n", "\n").partition("\n")[2]
    if not body or ("release-note" not in (lowered := body.lower()) and "changelog" not in lowered):
        return None
    texts, group, skip = [], None, False
    for found in re.compile(_FOOTER).finditer(body, _start_of_own_footers(body)):
        value = (found["value"] or "").strip()
        word = value.partition("\n")[0].strip("`\"'. ").lower()
        if word in _SKIP and (word != "no" or "\n" not in value):  # "No" may begin a wrapped sentence.
            skip = True
        elif value and found["token"].lower().startswith("release") and not re.fullmatch(_NO_WORDS, value):
            texts.append(" ".join(value.split()))
        elif word in _GROUPS:
            group = _GROUPS[word]
    if not (texts or group or skip):
        return None
    return ReleaseNote(tuple(dict.fromkeys(texts)), group, skip and not texts)


def end_of_squash_list(message: str) -> int | None:
    """Return the place of the dashes with which GitHub closes the list of a squash."""
    dashes = re.search(r"(?m)^-{9}\r?$", message)
    return dashes.start() if dashes else None


def _start_of_own_footers(body: str) -> int:
    items = list(re.finditer(_SQUASH_ITEM, f"\n{body}")) if body.lstrip("\n").startswith("* ") else []
    if len(items) < 2:
        return 0
    if re.match(_CHORE, items[-1][1]):  # What a closing `test:` declines is its own entry.
        return end_of_squash_list(body) or len(body)
    return items[-1].start()
