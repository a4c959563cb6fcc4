"""semantic-release's plugins, and the files that they write the version into."""

import posixpath
import re
from fnmatch import fnmatchcase

from changelog.ecosystems import ecosystem_of
from changelog.ecosystems.npm import Npm
from changelog.setup.importers.common import Project, Settings, Table
from changelog.setup.importers.common.patterns import is_pattern

_OFFICIAL = "@semantic-release/"
_USUAL_PLUGINS = [_OFFICIAL + name for name in ("commit-analyzer", "release-notes-generator", "npm", "github")]
_NPM_FILES = Npm().file_names


class Plugins:
    """The plugins by name. Each has its own options, and falls back on those at the top level."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._options: dict[str, object] = {}
        self._taken: set[str] = set()
        listed = settings.items("plugins")
        if listed is None:
            self._taken.update(_USUAL_PLUGINS)  # The project did not list them, so none is reported as left out.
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
        options = self._settings.nested(self._options[full], full)
        options.fallback = self._settings
        return options

    def unread(self) -> list[str]:
        return [f"the plugin {name}" for name in self._options if name not in self._taken]


def version_files(plugins: Plugins, git: Settings, project: Project, current: str, changelog: str) -> list[str | Table]:
    """Return the files that plugins write the version into, and that the git plugin commits."""
    listed = git.items("assets")
    assets = list(_NPM_FILES) if listed is None else _paths(listed)
    files: list[str | Table] = []
    if npm := plugins.take("npm"):
        paths = [posixpath.normpath(posixpath.join(npm.text("pkgRoot", "."), name)) for name in _NPM_FILES]
        files += [path for path in paths if project.has(path) and _is_among(assets, path)]
    # A command or another plugin writes these, and the place of the version in them is known.
    for path in filter(project.has, assets):
        ecosystem = ecosystem_of(posixpath.basename(path))
        if ecosystem and not isinstance(ecosystem, Npm):
            files.append(path)
    if replace := plugins.take("semantic-release-replace-plugin"):
        for replacement in replace.tables("replacements") or ():
            pattern = replacement.text("from")
            if "nextRelease.version" in replacement.text("to") and is_pattern(pattern):
                # What is replaced in a build's output belongs to the build.
                paths = [path.removeprefix("./") for path in replacement.texts("files")]
                files += [{"path": path, "pattern": pattern} for path in paths if _is_among(assets, path)]
                replacement.ignore("results", "countMatches")
    # Any other file that is committed and holds the current version got it from a command.
    named = {file if isinstance(file, str) else file["path"] for file in files} | {changelog.removeprefix("./")}
    others = [path for path in assets if path not in named and not path.startswith(("dist/", "build/"))]
    return files + [{"path": path, "optional": True} for path in others if current and current in project.text(path)]


def _paths(assets: list[object]) -> list[str]:
    paths: list[object] = []
    for asset in assets:
        named = asset.get("path") if isinstance(asset, dict) else asset
        paths += named if isinstance(named, list) else [named]
    return [path.removeprefix("./") for path in paths if isinstance(path, str)]


def _is_among(assets: list[str], path: str) -> bool:
    return any(_matches(glob, path) or path.startswith(glob.rstrip("/") + "/") for glob in assets)


def _matches(glob: str, path: str) -> bool:
    if choice := re.search(r"\{([^{}]*)\}", glob):
        return any(fnmatchcase(path, glob.replace(choice[0], each)) for each in choice[1].split(","))
    return fnmatchcase(path, glob.removeprefix("**/"))
