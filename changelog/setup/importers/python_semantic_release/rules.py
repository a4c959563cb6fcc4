"""python-semantic-release's commit parsers: which commits are listed where, and which raise the version."""

import re

from changelog.model.version import LEVELS
from changelog.setup.importers.common import Draft, Settings, Table
from changelog.setup.importers.common.patterns import is_pattern, split_at_group
from changelog.support.patterns import escaped

# The types that raise the major, the minor, the patch, and nothing.
_TYPES = {
    "conventional": ("", "feat", "fix perf", "build chore ci docs style refactor test"),
    "scipy": ("API DEP", "ENH FEAT", "BLD BUG MAINT", "DEV BENCH DOC STY TST REL TEST"),
    "emoji": (
        ":boom:",
        ":sparkles: :children_crossing: :lipstick: :iphone: :egg: :chart_with_upwards_trend:",
        ":ambulance: :lock: :bug: :zap: :goal_net: :alien: :wheelchair: :speech_balloon: :mag: :apple: :penguin: "
        ":checkered_flag: :robot: :green_apple:",
        ":checkmark: :construction_worker: :memo: :recycle:",
    ),
}
_SCIPY_TITLES = {"API": "Breaking", "DEP": "Breaking", "ENH": "Feature", "FEAT": "Feature", "DOC": "Documentation"}
_SCIPY_TITLES |= dict.fromkeys(("BLD", "BUG", "MAINT"), "Fix")
_OPTION_KEYS = ["major_tags", "minor_tags", "patch_tags", "other_allowed_tags", "allowed_tags", "default_bump_level"]
_OPTION_KEYS_OF_7 = ["major_types", "minor_types", "patch_types", "other_types", "allowed_types", "default_level_bump"]
_DEFAULT_LEVELS = {"1": "patch", "2": "minor", "3": "major", "4": "major"}


def read_list(settings: Settings, key: str, default: str = "") -> list[str]:
    """Return a list, which version 7 writes as one text with commas."""
    items = settings.texts(key, tuple(default.split()))
    return [part.strip() for item in items for part in re.split(r"[,\n]", item) if part.strip()]


def carry_rules(settings: Settings, changelog: Settings, draft: Draft, major: int) -> None:
    name = settings.text("commit_parser", "conventional").removeprefix("semantic_release.history.")
    name = name.removesuffix("_parser").replace("angular", "conventional").removesuffix("-monorepo")
    if name not in _TYPES:
        settings.leave_out("commit_parser")
        name = "conventional"
    options = settings.table("commit_parser_options")
    keys = _OPTION_KEYS
    if major <= 7:
        options, keys = settings, [f"parser_angular_{end}" for end in _OPTION_KEYS_OF_7]
    *raising, others = (read_list(options, key, usual) for key, usual in zip(keys, _TYPES[name], strict=False))
    releasing = [kind for kinds in raising for kind in kinds]
    allowed = read_list(options, keys[4]) or list(dict.fromkeys([*releasing, *others]))
    default = options.text(keys[5])
    default = _DEFAULT_LEVELS.get(default, default)
    rules: list[Table] = [{"breaking": True, "level": "major"}]
    for level, kinds in [*zip(LEVELS, raising, strict=True), (default, allowed)]:
        if level in LEVELS and kinds:
            rules.append({"message": _pattern(kinds, name), "level": level})
    draft.set("bump.rules", [*rules, {"message": "", "level": "none"}])
    if name == "emoji":
        draft.set("git.conventional_commits", False)
    if paths := [path.strip("./") for path in options.texts("path_filters") if path.strip("./")]:
        draft.set("git.include_paths", [f"{path.removesuffix('/**')}/**" for path in paths])
    if major > 7:
        _carry_sections(options, changelog, draft, _groups(draft, name, allowed), releasing, major)
        if name != "conventional" or not options.flag("parse_squash_commits", major >= 10):
            draft.set("git.split_pattern", "")


def _pattern(kinds: list[str], parser: str) -> str:
    choice = escaped(kinds[0]) if len(kinds) == 1 else f"({'|'.join(map(escaped, kinds))})"
    return f"^.*{choice}" if parser == "emoji" else f"^{choice}[(!:]"


def _groups(draft: Draft, parser: str, kinds: list[str]) -> dict[str, Table]:
    usual = {each.get("message"): each.get("group") for each in draft.inherited("git.commit_parsers")}
    groups = {}
    for kind in kinds:
        pattern = _pattern([kind], parser)
        title = _SCIPY_TITLES.get(kind, "None") if parser == "scipy" else usual.get(pattern, kind)
        groups[kind] = {"message": pattern, "group": title}
    if parser == "emoji":
        groups[""] = {"message": "", "group": "Other"}
    return groups


def _carry_sections(
    options: Settings, changelog: Settings, draft: Draft, groups: dict[str, Table], releasing: list[str], major: int
) -> None:
    """Set the commit parsers. Those of types that raise the version come first, since nothing excludes them."""
    parsers: list[Table] = []
    if options.flag("ignore_merge_commits", major >= 10):
        parsers.append({"field": "merge_commit", "pattern": "true", "skip": True})
    parsers += [groups[kind] for kind in groups if kind in releasing]
    for pattern in changelog.texts("exclude_commit_patterns"):
        exclusion = _exclusion(pattern.removeprefix("^"), groups)
        parsers += exclusion
        if not exclusion:
            changelog.nested({pattern: True}, "exclude_commit_patterns")
    gone = [parser["message"].rstrip(".*") for parser in parsers if parser.get("skip") and "message" in parser]
    parsers += [groups[kind] for kind in groups if kind not in releasing and f"^{kind}" not in gone]
    draft.set("git.commit_parsers", parsers)


def _exclusion(pattern: str, groups: dict[str, Table]) -> list[Table]:
    """Return the parsers that skip what a pattern matches. A `(?!...)` becomes an earlier parser that lists."""
    group = next((groups[kind]["group"] for kind in groups if kind and pattern.startswith(kind)), None)
    skip: Table = {"group": group, "skip": True} if group and "|" not in pattern else {"skip": True}
    anchored = f"^(?:{pattern})" if "|" in pattern else f"^{pattern}"
    parsers = [{"message": anchored, **skip}]
    if group and (parts := split_at_group(pattern, "(?!")):
        before, spared, after = parts
        parsers = [{"message": f"^{before}(?:{spared})", "group": group}, {"message": f"^{before}{after}", **skip}]
    return parsers if all(is_pattern(parser["message"]) for parser in parsers) else []
