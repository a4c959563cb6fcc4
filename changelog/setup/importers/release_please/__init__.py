"""release-please: its manifest configuration, the inputs of its action, or the settings of its GitHub app."""

import json
import posixpath
import re

from changelog.setup.importers.common import Draft, Project, Settings, Table
from changelog.setup.importers.common.conventional_changelog import (
    TypeSection,
    preset_sections,
    read_sections,
    section_parsers,
)
from changelog.setup.importers.common.patterns import tag_pattern
from changelog.setup.importers.common.untagged import continue_from
from changelog.setup.importers.release_please.packages import ImportedPackage, plugin_names, read_package
from changelog.support.errors import ChangelogError

_CONFIG, _MANIFEST, _APP = "release-please-config.json", ".release-please-manifest.json", ".github/release-please.yml"
# The action and the app have other names for some settings.
_CONFIG_KEYS = {
    "changelog-types": "changelog-sections",
    "versioning-strategy": "versioning",
    "monorepo-tags": "include-component-in-tag",
    "manifest-config": "config-file",
    "primary-branch": "target-branch",
    "default-branch": "target-branch",
}
_WORKSPACE_PLUGINS = ("node-workspace", "cargo-workspace")
_CARRIED_PLUGINS = (*_WORKSPACE_PLUGINS, "linked-versions", "sentence-case")
_KEYS_BEFORE_1_0 = ("breaking_always_bump_major", "features_always_bump_minor")
_EXTRA_TYPES_SHOWN = {"php": ["chore"]} | {kind: ["deps", "docs"] for kind in ("python", "java", "maven", "r")}


def find(project: Project) -> Settings | None:
    callers = list(project.action_inputs("release-please-action"))
    if app := project.settings((_APP,)):
        callers.append(app)
    callers = [_with_config_keys(caller) for caller in callers]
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


def _with_config_keys(caller: Settings) -> Settings:
    """Return the action's or the app's settings as the manifest configuration would spell them."""
    values = {}
    for name, value in caller.values.items():
        key = re.sub(r"(?<=[a-z])[A-Z]|[A-Z](?=[a-z])", r"-\g<0>", name).lower()
        values[_CONFIG_KEYS.get(key, key)] = value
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
    main = next((package for package in packages if package.path == "."), packages[0])
    sections = _sections(main, draft)
    if sections:
        draft.set("git.commit_parsers", _parsers(sections))
    draft.left_out += [f"the sections of {each.path}" for each in packages if _sections(each, draft) != sections]
    for key, value in main.bump.items():
        draft.set(f"bump.{key}", value)
    draft.set("bump.initial_tag", main.initial_version)
    draft.set("release.update_changelog", not main.settings.flag("skip-changelog"), default=True)
    if [package.path for package in packages] == ["."]:
        draft.set_tags(main.tag_prefix)
        current = project.value(settings.text("manifest-file", _MANIFEST), ".")
        if isinstance(current, str) and current != "0.0.0":  # That one stands for no release yet.
            continue_from(current, main.tag_prefix, draft, project)
        draft.set_changelog_file(main.changelog)
        draft.set("release.version_files", main.version_files)
        if main.excluded:
            draft.set("git.exclude_paths", main.excluded)
    else:
        draft.packages = [_package_table(package, main) for package in packages]
        _carry_workspace_plugins(settings, draft, packages)
        differing = [each for each in packages if each.bump.get("rules") != main.bump.get("rules")]
        draft.left_out += [f"the versioning of {each.path}" for each in differing]
    _carry_message(settings, project, draft, packages)
    _carry_wording(settings, project, draft, main)
    # No setting changes this tool's headings. Forks do, and they have a schema of their own.
    draft.heading_is_known = "/googleapis/release-please/" in settings.text("$schema")
    settings.ignore("token", "command", "handle-gh-release")
    return draft


def _packages(settings: Settings, project: Project) -> list[ImportedPackage]:
    listed = settings.table("packages")
    if not listed.names():
        return [read_package(settings.text("path") or ".", settings, project, manifest="")]
    packages = []
    for path in listed.names():
        own = listed.table(path)
        own.fallback = settings
        packages.append(read_package(path, own, project, settings.text("manifest-file")))
    return packages


def _sections(package: ImportedPackage, draft: Draft) -> list[TypeSection] | None:
    """Return a package's sections, or None if they are the preset's."""
    if own := read_sections(package.settings, "changelog-sections"):
        return own
    shown = _EXTRA_TYPES_SHOWN.get(package.kind)
    if not shown:
        return None
    sections = [each._replace(is_hidden=False) if each.type in shown else each for each in preset_sections(draft)]
    if "deps" in shown:
        sections.insert([section.type for section in sections].index("revert"), TypeSection("deps", "Dependencies"))
    return sections


def _parsers(sections: list[TypeSection]) -> list[Table]:
    parsers = []
    for parser in section_parsers(sections, hidden_commits_bump=False):
        if parser["message"].startswith("(?is)^revert"):
            parser["message"] = "(?i)^revert[(!:]"  # This tool does not read the message of `git revert`.
        if parser["message"].startswith("(?i)^chore") and parser.get("skip"):
            parsers.append({"message": r"(?is)^chore[(!:].*\nRelease-As:", "group": parser["group"]})
        parsers.append(parser)
    return parsers


def _package_table(package: ImportedPackage, main: ImportedPackage) -> Table:
    table: Table = {"name": package.name, "path": package.path, "tag_pattern": tag_pattern(package.tag_prefix)}
    if package.changelog != posixpath.normpath(f"{package.path}/CHANGELOG.md"):
        table["output"] = package.changelog
    if package.excluded:
        table["exclude_paths"] = package.excluded
    differing = [key for key in _KEYS_BEFORE_1_0 if package.bump.get(key) != main.bump.get(key)]
    bump: Table = {key: package.bump.get(key, True) for key in differing}
    if package.untagged_version:
        bump["untagged_version"] = package.untagged_version
    if bump:
        table["bump"] = bump
    return table | {"version_files": package.version_files}


def _carry_workspace_plugins(settings: Settings, draft: Draft, packages: list[ImportedPackage]) -> None:
    """Only a workspace plugin makes the tool release a package's dependents, and then it releases them all."""
    releases_dependents = any(name in _WORKSPACE_PLUGINS for name in plugin_names(settings))
    draft.set("release.dependents", "always" if releases_dependents else "never")
    names = [package.name for package in packages]
    for plugin in settings.items("plugins") or ():
        if isinstance(plugin, dict) and plugin.get("type") == "linked-versions":
            components = plugin.get("components")
            # The tool passes over a component that it does not know.
            group = [name for name in names if isinstance(components, list) and name in components]
            if len(group) > 1:
                draft.append("release.together", group)


def _carry_message(settings: Settings, project: Project, draft: Draft, packages: list[ImportedPackage]) -> None:
    """The title of the release pull request is the message of the commit that merges it."""
    branch = settings.text("target-branch") or project.branch
    first = packages[0].settings
    key = "pull-request-title-pattern"
    message = first.text(key) or "chore${scope}: release${component} ${version}"
    component = "{package}" if first.flag("component-no-space") else " {package}"
    ours = {"scope": f"({branch})", "branch": branch, "version": "{version}"}
    ours["component"] = component if draft.packages else ""
    if not draft.set_commit_message(message, r"\$\{(\w+)\}", ours):
        first.leave_out(key)


def _carry_wording(settings: Settings, project: Project, draft: Draft, main: ImportedPackage) -> None:
    plugins = plugin_names(settings)
    draft.left_out += [f"the plugin {name}" for name in plugins if name not in _CARRIED_PLUGINS]
    if "sentence-case" in plugins:
        draft.edit_body("forge, style=", "forge, capitalize=true, style=")
    # Newer versions of the tool write "refs" where older ones write "closes".
    word = re.search(r"\)\), (closes|refs) \[", project.text(main.changelog))
    if word and word[1] == "refs":
        draft.append("changelog.postprocessors", {"pattern": r"\)\), closes \[", "replace": ")), refs ["})
