"""python-semantic-release, versions 7 to 10."""

import re

from changelog.setup.importers.common import Draft, Project, Settings, Table
from changelog.setup.importers.common.patterns import VERSION
from changelog.setup.importers.python_semantic_release.notes import carry_layout
from changelog.setup.importers.python_semantic_release.rules import carry_rules, read_list
from changelog.support.patterns import escaped

_TOML_FILES = ("releaserc.toml", ".releaserc.toml")
_PLACES = (
    ("pyproject.toml", "tool", "semantic_release"),
    ("setup.cfg", "semantic_release"),
    *((name, "semantic_release") for name in (*_TOML_FILES, "releaserc.json", ".releaserc.json")),
    *((name, "tool", "semantic_release") for name in _TOML_FILES),
)
_NEWEST = 10
_PINNED = (
    r"""python[-_]semantic[-_]release(?:@[0-9a-f]{40} +# *v|@v|["']? *[=~]= *| *= *["'][~^=]*|"\nversion = ")(\d+)\b"""
)
_PIN_FILES = ("uv.lock", "poetry.lock", "pyproject.toml", "setup.py", "setup.cfg", "*requirements*.txt")
_ONLY_IN_7 = ("version_variable", "version_pattern", "version_source", "commit_subject", "upload_to_pypi")
_SINCE_8 = ("version_variables", "branches", "changelog", "commit_parser_options", "remote", "publish")


def find(project: Project) -> Settings | None:
    settings = project.settings(*_PLACES)
    if not settings and "python-semantic-release" in project.ci_text():
        return Settings({}, "")
    return settings


def carry_over(settings: Settings, project: Project) -> Draft:
    known_major = _major_version(settings, project)
    major = known_major or _NEWEST
    draft = Draft("python-semantic-release-7" if major <= 7 else "python-semantic-release")
    if major > 7:
        draft.set("bump.initial_tag", "v0.1.0" if settings.flag("allow_zero_version", major < 10) else "v1.0.0")
    prefix, found, suffix = settings.text("tag_format", "v{version}").partition("{version}")
    if found:
        draft.set_tags(prefix, suffix)
        if major > 7 and project.current_version(prefix).startswith("0."):
            _carry_zero_version(settings, draft, known_major)
    else:
        settings.leave_out("tag_format")
    draft.set("bump.breaking_always_bump_major", settings.flag("major_on_zero", True), default=True)
    changelog = settings.table("changelog")
    carry_rules(settings, changelog, draft, major)
    carry_layout(settings, changelog, project, draft, major)
    message = settings.text("commit_message", "{version}")
    if major <= 7:
        message = f"{settings.text('commit_subject', '{version}')}\n\n{settings.text('commit_message')}".strip()
    if not draft.set_commit_message(message, r"\{(\w+)\}", {"version": "{version}"}):
        settings.leave_out("commit_message")
    draft.set("release.version_files", _version_files(settings, project))
    return draft


def _carry_zero_version(settings: Settings, draft: Draft, major: int | None) -> None:
    """Say whether a 0.x project's next release is 1.0.0. Since version 10 it is, unless the project objects."""
    if major is None and settings.get("allow_zero_version") is None:
        draft.remarks.append(
            "found no pinned version of python-semantic-release, so releases stay at 0.x, as with version 9; "
            "version 10 turns allow_zero_version off and releases 1.0.0 next: for that, set bump.leave_zero_version"
        )
    elif not settings.flag("allow_zero_version", (major or _NEWEST) < 10):
        draft.set("bump.leave_zero_version", True)
        draft.remarks.append("allow_zero_version is off, so 1.0.0 is next; delete bump.leave_zero_version to avoid it")


def _major_version(settings: Settings, project: Project) -> int | None:
    """Return the tool's major version, if a pin or the keys tell it. The layout and defaults depend on it."""
    if any(key in settings for key in _SINCE_8):
        oldest = 8
    elif any(key in settings for key in _ONLY_IN_7) or settings.source == "setup.cfg":
        return 7
    else:
        oldest = 7
    texts = [project.ci_text(), *map(project.text, project.matching(*_PIN_FILES))]
    pins = (int(number) for text in texts for number in re.findall(_PINNED, text))
    return next((pin for pin in pins if pin >= oldest), None)


def _version_files(settings: Settings, project: Project) -> list[str | Table]:
    files: list[str | Table] = []
    for path, key, spelling in _declarations(read_list(settings, "version_toml")):
        is_usual = path.endswith("pyproject.toml") and key in ("project.version", "tool.poetry.version")
        files.append(path if is_usual and not spelling else {"path": path, "key": key, **spelling})
    variables = [*read_list(settings, "version_variables"), *read_list(settings, "version_variable")]
    for path, name, spelling in _declarations(variables):
        place = {} if name == "*" else {"pattern": _variable_pattern(name, project.text(path), bool(spelling))}
        files.append({"path": path, **place, "optional": True})
    for item in settings.texts("version_pattern"):
        path, _, pattern = item.partition(":")
        files.append({"path": path, "pattern": pattern.replace("{version}", r"(\d+\.\d+(?:\.\d+)?[\w.+-]*)")})
    command = settings.text("build_command") if isinstance(settings.get("build_command"), str) else ""
    settings.leave_out("build_command")
    if not files and project.has_tagged_version("pyproject.toml"):
        files += [name for name in ("pyproject.toml", "uv.lock") if project.has(name)]
    elif project.has("uv.lock") and ("uv lock" in command or "uv.lock" in settings.texts("assets")):
        files.append("uv.lock")
    return files


def _variable_pattern(name: str, text: str, holds_tag: bool) -> str:
    """Return a pattern for a variable's value: the literal start of its line if the file shows just one."""
    start = rf"""(?:^|[^\w.-]){escaped(name)}["']?(?:: *[\w\[\]]+)? *(?::=|==|[:=@ ]) *["']?"""
    if holds_tag:
        start += r"""[^\s"']*?"""
    assignment = re.compile(f"(.{{0,80}}?{start}){VERSION}")
    beginnings = {found[1] for line in text.splitlines() if (found := assignment.match(line))}
    return (f"^{escaped(beginnings.pop())}" if len(beginnings) == 1 else start) + VERSION


def _declarations(items: list[str]) -> list[tuple[str, str, Table]]:
    """Split each `PATH:NAME`, or `PATH:NAME:tf` for a place that holds the whole tag."""
    parts = [[*item.removeprefix("./").split(":"), "", ""] for item in items]
    return [(path, name, {"spelling": "tag"} if kind == "tf" else {}) for path, name, kind, *_ in parts]
