"""The many names that projects give to the same groups of entries."""

import re
from functools import cache

BREAKING, OTHER, UPKEEP = "breaking", "other", "upkeep"
_PATTERNS = {
    BREAKING: r".*\b(?:breaking|incompatible)\b.*",
    "security": r"security(?: \w+)?",
    "features": r"(?:new |added )?feat(?:ures?)?(?: \w+ \w+)?|add(?:ed|itions|s)?|new|(?:implemented )?enhancements?",
    "fixes": r"(?:bug ?)?fix(?:es|ed)?(?: bugs| issues)?|bugs?(?: fixed)?",
    "performance": r"perf(?:ormance)?(?: \w+)?",
    "deprecations": r"deprecat\w+(?: \w+)?",
    "removals": r"remov(?:ed|als?)",
    "types": r"types|typings?",
    "reverts": r"revert(?:s|ed)?",
    "dependencies": r"deps|dependenc(?:y|ies)(?: \w+)?",
    "documentation": r"(?:improved )?doc(?:s|umentation)?",
    OTHER: r"(?:other|misc|miscellaneous|general)(?: \w+)?|change[ds]|improvements",
    UPKEEP: r"chores?|(?:misc\w* )?tasks|misc\w* chores|"
    r"(?:code )?refactor\w*|tests?|testing|build(?: system)?|ci|continuous integration|styl\w+",
}

KEEP_A_CHANGELOG = {
    "features": "Added",
    OTHER: "Changed",
    "deprecations": "Deprecated",
    "removals": "Removed",
    "fixes": "Fixed",
    "security": "Security",
}


@cache
def group_kind(title: str) -> str | None:
    """Return what a group such as "🐛 Bug Fixes" or "Fixed" holds, if its name is a usual one."""
    words = " ".join(re.findall(r"[a-z]+", re.sub(r"<!--.*?-->|:\w+:", "", title[:80].lower())))
    return next((kind for kind, pattern in _PATTERNS.items() if re.fullmatch(pattern, words)), None)
