"""semantic-release's `releaseRules`."""

import re

from changelog.setup.importers.common import Draft, Project, Settings, Table
from changelog.support.patterns import escaped

_LEVELS = ("major", "minor", "patch", "none")
_UNTRANSLATED_GLOB = r"^!|[!+?*]\("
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
        if level not in _LEVELS:
            rule.leave_out("release")
        elif globs := [key for key in _CONDITIONS if re.search(_UNTRANSLATED_GLOB, str(rule.values.get(key)))]:
            rule.ignore(*_CONDITIONS.difference(globs))
        elif set(rule.names()) <= {*_CONDITIONS, "release"}:
            rules.append(_conditions(rule) | {"level": level})
        else:
            rule.ignore(*_CONDITIONS)
    return _for_first_match(rules)


def _for_first_match(rules: list[Table]) -> list[Table]:
    """Rewrite the rules so that the first match gives that tool's answer.

    It goes through all rules that match, and keeps the highest level. A major ends the search. `release: false`
    discards the level so far, but a later rule can set one again.
    """
    majors = [rule for rule in rules if rule["level"] == "major"]
    others = [rule for rule in rules if rule["level"] != "major"]
    vetoes: list[Table] = []
    while others and others[-1]["level"] == "none":
        vetoes.insert(0, others.pop())
    ranked: list[Table] = []
    for index, rule in enumerate(others):
        later_vetoes = [each for each in others[index:] if each["level"] == "none"]
        ranked += [rule] if rule["level"] == "none" else _except_for(rule, later_vetoes)
    return [*majors, *vetoes, *sorted(ranked, key=lambda rule: _LEVELS.index(rule["level"]))]


def _except_for(rule: Table, vetoes: list[Table]) -> list[Table]:
    """Return rules that match what `rule` matches and none of `vetoes` does."""
    if "breaking" not in rule and any("breaking" in veto for veto in vetoes):
        return [each for flag in (True, False) for each in _except_for({"breaking": flag, **rule}, vetoes)]
    patterns = [veto.get("message", "") for veto in vetoes if rule.get("breaking") or "breaking" not in veto]
    return [rule | {"unless": "|".join(f"(?:{pattern})" for pattern in patterns)} if patterns else rule]


def carry_note_keywords(analyzer: Settings, notes: Settings, draft: Draft) -> None:
    """Read the project's further words for a breaking note, such as `BREAKING`, as `BREAKING CHANGE`."""
    keywords = analyzer.table("parserOpts").texts("noteKeywords")
    if notes is not analyzer and (of_notes := notes.table("parserOpts")).texts("noteKeywords") != keywords:
        of_notes.leave_out("noteKeywords")
    if set(keywords) - {"BREAKING CHANGE", "BREAKING-CHANGE"}:
        words = "|".join(map(escaped, sorted({"BREAKING CHANGE", *keywords}, key=lambda word: (-len(word), word))))
        own = {"pattern": rf"(?i)\n+[ \t*|]*(?:{words})[:\s]\s*(\S)", "replace": "\n\nBREAKING CHANGE: $1"}
        draft.set("git.commit_preprocessors", [own, *draft.get("git.commit_preprocessors")])


def _conditions(rule: Settings) -> Table:
    kind, scope, subject, message = (rule.text(key) for key in ("type", "scope", "subject", "message"))
    conditions: Table = {"breaking": True} if rule.flag("breaking") else {}
    if rule.flag("revert"):
        conditions["message"] = r"(?is)^revert:?\s.*This reverts commit \w"
    elif message:
        conditions["message"] = "(?s)^" + _glob(message, "[^/]") + "$"
    elif kind or scope or subject:
        start = _glob(kind, r"\w") if kind else r"\w+"
        middle = r"\(" + _glob(scope, "[^)/]") + r"\)" if scope else r"(\(.*?\))?"
        if "scope" in rule and rule.values["scope"] is None:
            middle = ""
        end = " " + _glob(subject, r"[^/\n]") + r"(\n|$)" if subject else " "
        conditions["message"] = f"^{start}{middle}!?:{end}"
        if not (kind or "scope" in rule or ":" in subject):
            # The subject of a commit without a type is its whole first line.
            conditions["message"] += "|^" + _glob(subject, r"[^/:\n]") + r"(\n|$)"
    return conditions or {"message": ""}


def _glob(glob: str, character: str) -> str:
    """Return the pattern for a glob with `*`, `?`, `{a,b}` and `(a|b)`. Only `**` by itself matches a slash."""
    if glob == "**":
        return character.replace("/", "").replace("[^]", ".") + "*"
    signs = {"*": f"{character}*", "?": character}

    def translate(found: re.Match[str]) -> str:
        if choices := found[1] or found[2]:
            return "(" + "|".join(_glob(choice, character) for choice in re.split("[,|]", choices)) + ")"
        return signs.get(found[0], escaped(found[0]))

    return re.sub(r"(?s)\{([^{}]+)\}|@?\(([^()]*\|[^()]*)\)|.", translate, glob)
