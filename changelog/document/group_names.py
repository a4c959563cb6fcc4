"""The many names that projects give to the same groups of entries."""

import re
from functools import cache

BREAKING, SECURITY, FEATURES, FIXES = "breaking", "security", "features", "fixes"
DOCUMENTATION, OTHER, UPKEEP = "documentation", "other", "upkeep"
SIZES = ("major", "minor", "patch")
_PATTERNS = {
    BREAKING: r".*\b(?:breaking|incompatible)\b.*",
    SECURITY: r"security(?: \w+)?",
    FEATURES: r"(?:new |added )?feat(?:ures?)?(?: \w+ \w+)?|add(?:ed|itions|s)?|new|(?:implemented )?enhancements?",
    FIXES: r"(?:bug ?)?fix(?:es|ed)?(?: bugs| issues)?|bugs?(?: fixed)?",
    "performance": r"perf(?:ormance)?(?: \w+)?",
    "deprecations": r"deprecat\w+(?: \w+)?",
    "removals": r"remov(?:ed|als?)",
    "types": r"types|typings?",
    "reverts": r"revert(?:s|ed)?",
    "dependencies": r"deps|dependenc(?:y|ies)(?: \w+)?",
    DOCUMENTATION: r"(?:improved )?doc(?:s|umentation|umented)?(?: changes| updates| improvements)?",
    OTHER: r"(?:other|misc|miscellaneous|general)(?: \w+)?|change[ds]?|improvements",
    UPKEEP: r"chores?|(?:misc\w* )?tasks|misc\w* chores|"
    r"(?:code )?refactor\w*|tests?|testing|build(?: system)?|ci|continuous integration|styl\w+",
}

KEEP_A_CHANGELOG = {
    FEATURES: "Added",
    OTHER: "Changed",
    "deprecations": "Deprecated",
    "removals": "Removed",
    FIXES: "Fixed",
    SECURITY: "Security",
}


@cache
def group_kind(title: str) -> str | None:
    """Return what a group such as "🐛 Bug Fixes" or "Fixed" holds, if its name is a usual one."""
    words = _words(title)
    return next((kind for kind, pattern in _PATTERNS.items() if re.fullmatch(pattern, words)), None)


def joined_kinds(title: str) -> list[str]:
    """Return what a group holds whose name may join several usual ones, as "Changes and fixes" does."""
    parts = [title] if group_kind(title) else re.split(r"(?i) and |[&,/]", title)
    return [kind for part in parts if (kind := group_kind(part))]


def release_size(title: str) -> str | None:
    """Return the size of release that a group such as "Patch Changes" is named for."""
    found = re.fullmatch(r"(major|minor|patch)(?: changes?| updates?| releases?)?", _words(title))
    return found[1] if found else None


def _words(title: str) -> str:
    return " ".join(re.findall(r"[a-z]+", re.sub(r"<!--.*?-->|:\w+:", "", title[:80].lower())))
