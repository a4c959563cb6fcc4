"""semantic-release, with its official plugins."""

import posixpath
import re
from fnmatch import fnmatchcase

from changelog.config.importers.conventional_changelog import (
    carry_links,
    preset_sections,
    read_sections,
    section_parsers,
)
from changelog.config.importers.draft import Draft, Table
from changelog.config.importers.messages import carry_message
from changelog.config.importers.patterns import is_pattern
from changelog.config.importers.project import Project
from changelog.config.importers.release_rules import bump_rules
from changelog.config.importers.settings import Settings

_SCRIPTS = (".js", ".ts", ".cjs", ".mjs")
_FILES = (
    *(name + suffix for name in (".releaserc", ".config/releaserc") for suffix in ("", ".json", ".yaml", ".yml")),
    *(name + suffix for name in (".releaserc", ".config/releaserc", "release.config") for suffix in _SCRIPTS),
)
_OFFICIAL = "@semantic-release/"
_USUAL_PLUGINS = [_OFFICIAL + name for name in ("commit-analyzer", "release-notes-generator", "npm", "github")]
_NPM_FILES = ("package.json", "package-lock.json", "npm-shrinkwrap.json")
_OTHER_MANIFESTS = ("pyproject.toml", "uv.lock", "Cargo.toml", "Cargo.lock", "Chart.yaml")
_VARIABLES = {
    "nextRelease.version": "{version}",
    "nextRelease.gitTag": "{tag}",
    "nextRelease.name": "{tag}",
    "nextRelease.notes": "{notes}",
    "lastRelease.version": "{previous_version}",
    "lastRelease.gitTag": "{previous_tag}",
}


def find(project: Project) -> Settings | None:
    settings = project.settings(("package.json", "release"), *((name,) for name in _FILES))
    if not settings:
        return Settings({}, "") if project.depends_on("semantic-release") else None
    for name in reversed(settings.texts("extends")):
        files = (name, f"{name}.js", f"{name}.json", f"node_modules/{name}/index.js")
        if shared := project.settings(*((file,) for file in files)):
            settings.fall_back_on(shared)
        else:
            settings.reject("extends")
    return settings


def carry_over(settings: Settings, project: Project) -> Draft:
    plugins = _Plugins(settings)
    analyzer, notes = plugins.take("commit-analyzer"), plugins.take("release-notes-generator")
    analyzer, notes = analyzer or settings, notes or settings
    preset = notes.text("preset", notes.text("config", "angular")).removeprefix("conventional-changelog-")
    draft = Draft("conventionalcommits" if preset == "conventionalcommits" else "angular")
    for plugin in (analyzer, notes):
        if plugin.text("preset", "angular") not in ("angular", "conventionalcommits"):
            plugin.reject("preset")
    own_rules = bump_rules(analyzer, project)
    draft.set("bump.rules", [*own_rules, *draft.get("bump.rules")])
    sections = None
    if preset == "conventionalcommits":
        options = notes.table("presetConfig")
        sections = read_sections(options, "types")
        carry_links(options, draft)
        analyzer.ignore("presetConfig")
    if sections or own_rules:
        draft.set("git.commit_parsers", section_parsers(sections or preset_sections(draft), hidden_commits_count=True))
    prefix, found, suffix = settings.text("tagFormat", "v${version}").partition("${version}")
    if found and "${" not in prefix + suffix:
        draft.set_tags(prefix, suffix)
    else:
        settings.reject("tagFormat")
    if changelog := plugins.take("changelog"):
        draft.set_output(changelog.text("changelogFile", "CHANGELOG.md"))
        if title := changelog.text("changelogTitle"):
            draft.set_header(title)
    git = plugins.take("git")
    message = git.text("message") if git else ""
    if git and message and not carry_message(draft, message, r"\$\{\s*(.*?)\s*\}|<%=\s*(.*?)\s*%>", _VARIABLES):
        git.reject("message")
    # Plugins can also come from a shared configuration that cannot be read. Then the repository shows their work.
    has_changelog = project.has(draft.get("changelog.output") or "CHANGELOG.md")
    draft.set("release.update_changelog", bool(changelog and git) or has_changelog, usual=True)
    if git:
        draft.set("release.version_files", _version_files(plugins, git, project))
    elif not project.is_released(project.value("package.json", "version")):
        draft.set("release.version_files", [])
    draft.left_out += plugins.untaken()
    settings.ignore("$schema", "ci", "debug", "dryRun")
    return draft


class _Plugins:
    """The plugins by name. Each has its own options, and falls back on those at the top level."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._options: dict[str, object] = {}
        self._taken: set[str] = set()
        listed = settings.items("plugins")
        steps = [item for step in ("analyzeCommits", "generateNotes", "prepare") for item in settings.items(step) or ()]
        for item in [*(_USUAL_PLUGINS if listed is None else listed), *steps]:
            if isinstance(item, list) and item:
                self._options[str(item[0])] = item[1] if item[1:] else {}
            elif isinstance(item, dict):
                self._options[str(item.get("path"))] = {key: item[key] for key in item if key != "path"}
            elif item:
                self._options.setdefault(str(item), {})

    def take(self, name: str) -> Settings | None:
        """Return the options of the plugin whose name ends in `name`, or None if it is not in use."""
        full = next((known for known in self._options if known == name or known.endswith(f"/{name}")), None)
        if full is None:
            return None
        self._taken.add(full)
        options = self._settings.part(self._options[full], full)
        options.fallback = self._settings
        return options

    def untaken(self) -> list[str]:
        return [f"the plugin {name}" for name in self._options if name not in self._taken]


def _version_files(plugins: _Plugins, git: Settings, project: Project) -> list[str | Table]:
    """Return the files that plugins write the version into, and that the git plugin commits."""
    listed = git.items("assets")
    assets = list(_NPM_FILES) if listed is None else _paths(listed)
    files: list[str | Table] = []
    if npm := plugins.take("npm"):
        paths = [posixpath.normpath(posixpath.join(npm.text("pkgRoot", "."), name)) for name in _NPM_FILES]
        files += [path for path in paths if project.has(path) and any(_matches(glob, path) for glob in assets)]
        npm.ignore("npmPublish")
    # A command or another plugin writes these, and the place of the version in them is known.
    files += [path for path in assets if posixpath.basename(path) in _OTHER_MANIFESTS and project.has(path)]
    if replace := plugins.take("semantic-release-replace-plugin"):
        for replacement in replace.tables("replacements") or ():
            pattern = replacement.text("from")
            if "nextRelease.version" in replacement.text("to") and is_pattern(pattern):
                files += [{"path": path, "pattern": pattern} for path in replacement.texts("files")]
                replacement.ignore("results", "countMatches")
    return files


def _paths(assets: list[object]) -> list[str]:
    paths: list[str] = []
    for asset in assets:
        named = asset.get("path") if isinstance(asset, dict) else asset
        paths += [
            path.removeprefix("./") for path in (named if isinstance(named, list) else [named]) if isinstance(path, str)
        ]
    return paths


def _matches(glob: str, path: str) -> bool:
    if choice := re.search(r"\{([^{}]*)\}", glob):
        return any(fnmatchcase(path, glob.replace(choice[0], each)) for each in choice[1].split(","))
    return fnmatchcase(path, glob.removeprefix("**/"))
