"""standard-version, and commit-and-tag-version, which continues it."""

import os
import posixpath
import re

from changelog.ecosystems.npm import Npm
from changelog.setup.importers.common import Draft, Project, Settings, Table
from changelog.setup.importers.common.conventional_changelog import (
    carry_links,
    preset_sections,
    read_sections,
    section_parsers,
)
from changelog.setup.importers.common.untagged import continue_from

_FORK = "commit-and-tag-version"
_FILES = (".versionrc", ".versionrc.cjs", ".versionrc.json", ".versionrc.js", ".versionrc.mjs")
_PACKAGE_FILES = ["package.json", "bower.json", "manifest.json"]
_PLACES: dict[str, Table] = {
    "json": {"key": "version", "format": "json"},
    "yaml": {"key": "version", "format": "yaml"},
    "openapi": {"key": "info.version", "format": "yaml"},
    "maven": {"key": "/project/version", "format": "xml"},
    "gradle": {"pattern": r"""^version\s*=\s*["'](\d[^"']*)"""},
    "csproj": {"key": "/Project/PropertyGroup/Version", "format": "xml"},
    "python": {"pattern": r"""(?i)\A(?s:.*?)version[" ]*= *["']([^"']*)"""},
}
_TYPES_BY_NAME = {
    r"\.json$": "json",
    r"pom\.xml$": "maven",
    r"build\.gradle": "gradle",
    r"\.csproj$": "csproj",
    r"openapi\.yaml$": "openapi",
    r"\.ya?ml$": "yaml",
}


def find(project: Project) -> Settings | None:
    in_file = project.settings(*((name,) for name in _FILES))
    if not in_file and project.outer:  # The tool looks for this file in the folders above, too.
        in_file = project.outer.settings(*((name,) for name in _FILES))
        if in_file:
            in_file.source = os.path.relpath(project.outer.folder / in_file.source, project.folder)
    in_package = project.settings(("package.json", _FORK), ("package.json", "standard-version"))
    if in_file and in_package:
        in_file.fall_back_on(in_package)
    if not in_file and not in_package and (project.depends_on("standard-version") or project.depends_on(_FORK)):
        return Settings({}, "")
    return in_file or in_package


def carry_over(settings: Settings, project: Project) -> Draft:
    draft = Draft("standard-version")
    _read_script(settings, project)
    preset = settings.text("preset", "conventionalcommits")
    if preset.endswith("angular"):
        angular = Draft("angular")
        draft.set("changelog.body", angular.get("changelog.body"))
        draft.set("git.commit_parsers", section_parsers(preset_sections(angular), hidden_commits_bump=True))
        draft.set("bump.breaking_always_bump_major", True)
        draft.set("bump.features_always_bump_minor", True)
    else:
        if "conventionalcommits" not in preset:
            settings.leave_out("preset")
        if project.tool == _FORK or project.depends_on(_FORK) or _FORK in project.ci_text():
            draft.preset = _FORK
        if sections := read_sections(settings, "types"):
            draft.set("git.commit_parsers", section_parsers(sections, hidden_commits_bump=True))
        carry_links(settings, draft)
    if settings.flag("noBumpWhenEmptyChanges"):
        raising = [rule for rule in draft.get("bump.rules") if rule["level"] != "patch"]
        fixes = {"message": r"^fix(\(.*\))?!?: ", "level": "patch"}
        draft.set("bump.rules", [*raising, fixes, {"message": "", "level": "none"}])
    prefix = settings.text("tagPrefix", settings.text("tag-prefix", settings.text("t", "v")))
    draft.set_tags(prefix)
    continue_from(_version_in_files(settings, project), prefix, draft, project)
    draft.set_changelog_file(settings.text("infile", "CHANGELOG.md"))
    if header := settings.text("header", settings.text("changelogHeader")):
        draft.set_header(header)
    if path := settings.text("path").strip("./"):
        draft.set("git.include_paths", [f"{path}/**"])
    message = settings.text("releaseCommitMessageFormat", settings.text("message").replace("%s", "{{currentTag}}"))
    if message and not draft.set_commit_message(message, r"\{\{\s*(\w+)\s*\}\}", {"currentTag": "{version}"}):
        settings.leave_out("releaseCommitMessageFormat")
    skip = settings.table("skip")
    draft.set("release.update_changelog", not skip.flag("changelog"), default=True)
    draft.set("release.version_files", [] if skip.flag("bump") else _version_files(settings, project))
    settings.ignore("$schema")
    return draft


def _version_in_files(settings: Settings, project: Project) -> str:
    """Return the version in the first of `packageFiles` that has one. The tool raises that, and not the tag."""
    for item in settings.items("packageFiles") or _PACKAGE_FILES:
        name = str(item.get("filename") if isinstance(item, dict) else item)
        if version := project.version_in(name):
            return version
    return ""


def _read_script(settings: Settings, project: Project) -> None:
    """Take the options that a script of package.json passes, as in `standard-version --tag-prefix x`."""
    scripts = project.value("package.json", "scripts")
    command = scripts.get("release") if isinstance(scripts, dict) else None
    if found := re.search(rf"(?:standard-version|{_FORK}) +(-[^&|;]*)", str(command)):
        options = re.findall(r"""(?<!\S)--?([\w.-]+)(?:[ =](?:"([^"]*)"|'([^']*)'|([^\s-]\S*)))?""", found[1])
        values = {name: "".join(value) for name, *value in options}
        names = {"i": "infile", "p": "preset"}
        settings.fall_back_on(Settings({names.get(key, key): values[key] for key in values}, "package.json"))


def _version_files(settings: Settings, project: Project) -> list[str | Table]:
    listed, package_files = settings.items("bumpFiles"), settings.items("packageFiles")
    if listed is None:
        listed = [*_PACKAGE_FILES, *Npm.lock_names, *(package_files or ())]
    files: list[str | Table] = []
    for item in listed:
        entry = settings.nested({"filename": item} if isinstance(item, str) else item, "bumpFiles")
        path = entry.text("filename").removeprefix("./")
        place = _place(path, entry, project)
        if project.has(path) and place not in files:
            files.append(place)
    return files


def _place(path: str, entry: Settings, project: Project) -> str | Table:
    kind = entry.text("type")
    if "updater" in entry:
        # Its code is never run. Such updaters mostly replace the current version, which needs no code.
        return {"path": path, "optional": True}
    if posixpath.basename(path) in (*Npm().file_names, "pyproject.toml") or project.states_version(path):
        return path
    kind = kind or next((kind for name, kind in _TYPES_BY_NAME.items() if re.search(name, path)), "")
    if kind not in _PLACES:
        return path
    place = {"path": path, **_PLACES[kind]}
    if path.endswith((".json", ".yaml", ".yml")):
        place.pop("format", None)
    return place
