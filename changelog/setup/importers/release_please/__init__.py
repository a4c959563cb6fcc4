"""release-please: its manifest configuration, the inputs of its action, or the settings of its GitHub app."""

import json
import posixpath
import re

from changelog.setup.importers.conventional_changelog import Section, preset_sections, read_sections, section_parsers
from changelog.setup.importers.draft import Draft, Table, tag_pattern
from changelog.setup.importers.messages import carry_message
from changelog.setup.importers.project import Project
from changelog.setup.importers.release_please.packages import Package, plugin_names, read_package
from changelog.setup.importers.settings import Settings
from changelog.support.errors import ChangelogError

_CONFIG, _MANIFEST, _APP = "release-please-config.json", ".release-please-manifest.json", ".github/release-please.yml"
# The action and the app have other names for some settings.
_NAMES = {
    "changelog-types": "changelog-sections",
    "versioning-strategy": "versioning",
    "monorepo-tags": "include-component-in-tag",
    "manifest-config": "config-file",
    "primary-branch": "target-branch",
    "default-branch": "target-branch",
}
_BELOW_ONE = ("breaking_always_bump_major", "features_always_bump_minor")
_SHOWS_MORE = {"php": ["chore"]} | {kind: ["deps", "docs"] for kind in ("python", "java", "maven", "r")}


def find(project: Project) -> Settings | None:
    callers = list(project.action_inputs("release-please-action"))
    if app := project.settings((_APP,)):
        callers.append(app)
    callers = [_renamed(caller) for caller in callers]
    for caller in [*callers, Settings({}, "")]:
        is_manifest = caller.flag("manifest") or caller.text("command").startswith("manifest")
        if "release-type" in caller and not is_manifest and not project.has(_MANIFEST):
            continue
        name = caller.text("config-file", _CONFIG)
        if settings := project.settings((name,), (f".github/{name}",)):
            usual = posixpath.join(posixpath.dirname(settings.source), _MANIFEST)
            manifest = caller.text("manifest-file", _MANIFEST if project.has(_MANIFEST) else usual)
            settings.fallback = Settings({"manifest-file": manifest, "target-branch": caller.get("target-branch")}, "")
            return settings
    return max(callers, key=lambda caller: len(caller.names()), default=None)


def _renamed(caller: Settings) -> Settings:
    """Return the action's or the app's settings as the manifest configuration would spell them."""
    values = {}
    for name, value in caller.values.items():
        key = re.sub(r"(?<=[a-z])[A-Z]|[A-Z](?=[a-z])", r"-\g<0>", name).lower()
        values[_NAMES.get(key, key)] = value
    if isinstance(files := values.get("extra-files"), str):
        values["extra-files"] = files.split()
    if isinstance(sections := values.get("changelog-sections"), str) and "${{" not in sections:
        try:
            values["changelog-sections"] = json.loads(sections)
        except ValueError as error:
            raise ChangelogError(f"{caller.source}: changelog-types is not JSON: {error}; correct it") from None
    return Settings(values, caller.source)


def carry_over(settings: Settings, project: Project) -> Draft:
    draft = Draft("release-please")
    packages = _packages(settings, project)
    lead = next((package for package in packages if package.path == "."), packages[0])
    sections = _sections(lead, draft)
    if sections:
        draft.set("git.commit_parsers", _parsers(sections))
    draft.left_out += [f"the sections of {each.path}" for each in packages if _sections(each, draft) != sections]
    for key, value in lead.bump.items():
        draft.set(f"bump.{key}", value)
    draft.set("bump.initial_tag", lead.initial_version)
    draft.set("release.update_changelog", not lead.settings.flag("skip-changelog"), usual=True)
    if [package.path for package in packages] == ["."]:
        draft.set_tags(lead.tag_prefix)
        draft.set_output(lead.changelog)
        draft.set("release.version_files", lead.version_files)
        if lead.excluded:
            draft.set("git.exclude_paths", lead.excluded)
    else:
        draft.packages = [_package_table(package, lead) for package in packages]
        draft.left_out += [
            f"the versioning of {each.path}" for each in packages if each.bump.get("rules") != lead.bump.get("rules")
        ]
    _carry_message(settings, project, draft, packages)
    _carry_wording(settings, project, draft, lead)
    # No setting changes this tool's headings. Forks do, and they have a schema of their own.
    draft.heading_is_known = "/googleapis/release-please/" in settings.text("$schema")
    settings.ignore("token", "command", "handle-gh-release")
    return draft


def _packages(settings: Settings, project: Project) -> list[Package]:
    listed = settings.table("packages")
    if not listed.names():
        return [read_package(settings.text("path") or ".", settings, project, manifest="")]
    packages = []
    for path in listed.names():
        own = listed.table(path)
        own.fallback = settings
        packages.append(read_package(path, own, project, settings.text("manifest-file")))
    return packages


def _sections(package: Package, draft: Draft) -> list[Section] | None:
    """Return a package's sections, or None if they are the preset's."""
    if own := read_sections(package.settings, "changelog-sections"):
        return own
    shown = _SHOWS_MORE.get(package.kind)
    if not shown:
        return None
    sections = [each._replace(is_hidden=False) if each.type in shown else each for each in preset_sections(draft)]
    if "deps" in shown:
        sections.insert([section.type for section in sections].index("revert"), Section("deps", "Dependencies"))
    return sections


def _parsers(sections: list[Section]) -> list[Table]:
    parsers = []
    for parser in section_parsers(sections, hidden_commits_count=False):
        if parser["message"].startswith("(?is)^revert"):
            parser["message"] = "(?i)^revert[(!:]"  # This tool does not read the message of `git revert`.
        if parser["message"].startswith("(?i)^chore") and parser.get("skip"):
            parsers.append({"message": r"(?is)^chore[(!:].*\nRelease-As:", "group": parser["group"]})
        parsers.append(parser)
    return parsers


def _package_table(package: Package, lead: Package) -> Table:
    table: Table = {"name": package.name, "path": package.path, "tag_pattern": tag_pattern(package.tag_prefix)}
    if package.changelog != posixpath.normpath(f"{package.path}/CHANGELOG.md"):
        table["output"] = package.changelog
    if package.excluded:
        table["exclude_paths"] = package.excluded
    differing = [key for key in _BELOW_ONE if package.bump.get(key) != lead.bump.get(key)]
    if differing:
        table["bump"] = {key: package.bump.get(key, True) for key in differing}
    return table | {"version_files": package.version_files}


def _carry_message(settings: Settings, project: Project, draft: Draft, packages: list[Package]) -> None:
    """The title of the release pull request is the message of the commit that merges it."""
    branch = settings.text("target-branch") or project.branch
    first = packages[0].settings
    key = "pull-request-title-pattern"
    message = first.text(key) or "chore${scope}: release${component} ${version}"
    component = "{package}" if first.flag("component-no-space") else " {package}"
    ours = {"scope": f"({branch})", "branch": branch, "version": "{version}"}
    ours["component"] = component if draft.packages else ""
    if not carry_message(draft, message, r"\$\{(\w+)\}", ours):
        first.reject(key)


def _carry_wording(settings: Settings, project: Project, draft: Draft, lead: Package) -> None:
    plugins = plugin_names(settings)
    draft.left_out += [f"the plugin {name}" for name in plugins if name != "sentence-case"]
    if "sentence-case" in plugins:
        draft.edit_body("forge, style=", "forge, capitalize=true, style=")
    # Newer versions of the tool write "refs" where older ones write "closes".
    word = re.search(r"\)\), (closes|refs) \[", project.text(lead.changelog))
    if word and word[1] == "refs":
        draft.append("changelog.postprocessors", {"pattern": r"\)\), closes \[", "replace": ")), refs ["})
