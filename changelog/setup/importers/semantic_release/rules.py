"""semantic-release's `releaseRules`."""

import re

from changelog.setup.importers.common import Project, Settings, Table
from changelog.support.patterns import escaped

# Of that tool's rules that match, the highest wins and "no release" beats all. Of ours, the first wins.
_PRECEDENCE = ("none", "major", "minor", "patch")
_CONDITIONS = {"type", "scope", "subject", "message", "breaking", "revert"}


def bump_rules(analyzer: Settings, project: Project) -> list[Table]:
    """Return the project's own rules, which come before the tool's."""
    listed = analyzer.items("releaseRules") or []
    if listed and isinstance(listed[0], str):
        listed = project.value(listed[0])
    if not isinstance(listed, list):
        analyzer.leave_out("releaseRules")
        return []
    rules = []
    for values in listed:
        rule = analyzer.nested(values, "releaseRules")
        release = rule.get("release")
        level = str(release).removeprefix("pre") if release else "none"
        if level not in _PRECEDENCE:
            rule.leave_out("release")
        elif set(rule.names()) <= {*_CONDITIONS, "release"}:
            rules.append(_conditions(rule) | {"level": level})
        else:
            rule.ignore(*_CONDITIONS)
    return sorted(rules, key=lambda rule: _PRECEDENCE.index(rule["level"]))


def _conditions(rule: Settings) -> Table:
    kind, scope, subject, message = (rule.text(key) for key in ("type", "scope", "subject", "message"))
    conditions: Table = {"breaking": True} if rule.flag("breaking") else {}
    if rule.flag("revert"):
        conditions["message"] = "(?is)^revert:? .*This reverts commit"
    elif message:
        conditions["message"] = "(?s)^" + _glob(message, ".") + "$"
    elif kind or scope or subject:
        start = _glob(kind, r"\w") if kind else r"\w+"
        middle = r"\(" + _glob(scope, "[^)]") + r"\)" if scope else r"(\(.*?\))?"
        end = " " + _glob(subject, ".") + r"(\n|$)" if subject else ""
        conditions["message"] = f"^{start}{middle}!?:{end}"
    return conditions or {"message": ""}


def _glob(glob: str, character: str) -> str:
    """Return the pattern for a glob with `*`, `?`, `{a,b}` and `(a|b)`."""
    signs = {"*": f"{character}*", "?": character}

    def translate(found: re.Match[str]) -> str:
        if choices := found[1] or found[2]:
            return "(" + "|".join(_glob(choice, character) for choice in re.split("[,|]", choices)) + ")"
        return signs.get(found[0], escaped(found[0]))

    return re.sub(r"(?s)\{([^{}]+)\}|@?\(([^()]*\|[^()]*)\)|.", translate, glob)
