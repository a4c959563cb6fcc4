"""commitizen's sections and bump rules, which `cz_customize` lets a project set."""

import json
import re

from changelog.model.version import LEVELS
from changelog.setup.importers.common import Draft, Settings, Table
from changelog.setup.importers.common.patterns import is_pattern, split_at_group
from changelog.support.patterns import escaped

_BREAKING = "BREAKING CHANGE"
_TITLES = {"feat": "Feat", "fix": "Fix", "refactor": "Refactor", "perf": "Perf"}
_BUMP_PATTERN = r"^((BREAKING[\-\ ]CHANGE|\w+)(\(.+\))?!?):"
_FILTER_CALL = "commitizen_changes(commit_parsers_groups"


def carry_rules(settings: Settings, draft: Draft) -> None:
    name = settings.text("name", "cz_conventional_commits")
    if name not in ("cz_conventional_commits", "cz_customize"):
        settings.leave_out("name")
    custom = settings.table("customize") if name == "cz_customize" else Settings({}, "")
    _carry_sections(settings, custom, draft, is_custom=name == "cz_customize")
    _carry_bump_map(custom, draft)


def _carry_sections(settings: Settings, custom: Settings, draft: Draft, is_custom: bool) -> None:
    mapped = settings.table("change_type_map") if "change_type_map" in settings else custom.table("change_type_map")
    titles = {kind: mapped.text(kind) for kind in mapped.names()} or ({} if is_custom else _TITLES)
    order = settings.texts("change_type_order") or custom.texts("change_type_order") or list(_TITLES.values())
    parser = custom.text("commit_parser")
    patterns = _type_patterns(parser, list(titles)) if parser else None
    arguments = ""
    if patterns:
        custom.ignore("changelog_pattern")
        draft.set("git.split_pattern", "")
        arguments += f", parser={json.dumps(parser, ensure_ascii=False)}" if "<message>" in parser else ""
    else:
        custom.leave_out("commit_parser")
        patterns = {kind: f"^{kind}[(!:]" for kind in _TITLES}
    if _BREAKING in titles:
        arguments += f", breaking={json.dumps(titles[_BREAKING], ensure_ascii=False)}"
    if arguments:
        draft.edit_body(_FILTER_CALL, _FILTER_CALL + arguments)
    parsers = [{"message": patterns[kind], "group": titles.get(kind, kind)} for kind in patterns if kind != _BREAKING]
    rank = {title: place for place, title in enumerate(order)}
    parsers.sort(key=lambda each: (rank.get(each["group"], len(rank)), each["group"]))
    draft.set("git.commit_parsers", parsers)


def _type_patterns(parser: str, mapped: list[str]) -> dict[str, str] | None:
    """Return a pattern for each type that the parser's group `change_type` takes."""
    parts = split_at_group(parser, "(?P<change_type>")
    if not parts or not is_pattern(parser):
        return None
    before, choices, after = parts
    kinds = choices.split("|") if re.fullmatch(r"[^\\\[\]().*+?{}]+", choices) else mapped
    start = "" if before.startswith("^") else "^"
    return {kind: f"{start}{before}{escaped(kind)}{after}" for kind in kinds}


def _carry_bump_map(custom: Settings, draft: Draft) -> None:
    """Turn `bump_map` into rules. The tool matches its keys against the first group of `bump_pattern`."""
    levels = custom.table("bump_map")
    parts = split_at_group(custom.text("bump_pattern", _BUMP_PATTERN), "(")
    rules: list[Table] = []
    for key in levels.names() if parts else ():
        assert parts
        keyword = key.removeprefix("^").removesuffix("$")
        pattern = f"(?m){parts[0]}(?:{keyword}){'' if key.endswith('$') else '.*?'}{parts[2]}"
        level = levels.text(key).lower()
        if level in LEVELS and is_pattern(pattern) and _can_capture(parts[1], keyword):
            rules.append({"message": pattern, "level": level})
        elif level:
            levels.leave_out(key)
    if rules:
        rules.sort(key=lambda rule: LEVELS.index(rule["level"]))
        draft.set("bump.rules", [*rules, {"message": "", "level": "none"}])
    else:
        custom.leave_out("bump_pattern")


def _can_capture(group: str, keyword: str) -> bool:
    """Tell whether a group can capture a keyword. Unless both are plain words, assume that it can."""
    is_plain = re.fullmatch(r"[\w |]+", group + keyword)
    return not is_plain or any(word.startswith(tuple(keyword.split("|"))) for word in group.split("|"))
