"""The files that release-please writes the version into."""

import posixpath
import re

from changelog.setup.importers.draft import Table, escaped
from changelog.setup.importers.patterns import OWN_POM_VERSION
from changelog.setup.importers.project import Project
from changelog.setup.importers.settings import Settings
from changelog.support.patterns import Pattern

_NUMBER = r"(\d+\.\d+\.\d+[\w.+-]*)"
_DUNDER = rf"""__version__ ?= ?["']{_NUMBER}"""
_NODE = {"package.json": "", "package-lock.json": "", "npm-shrinkwrap.json": ""}
# For each release type: its files, each with the pattern of the place; a key path after `$.`; nothing for a manifest.
_PLACES: dict[str, dict[str, str]] = {
    "node": _NODE,
    "expo": _NODE | {"app.json": "$.expo.version"},
    "python": {
        "pyproject.toml": "",
        "setup.py": rf"""\bversion ?= ?["']{_NUMBER}""",
        "setup.cfg": rf"^version ?= ?{_NUMBER}",
        "**/version.py": _DUNDER,
    },
    "rust": {"Cargo.toml": "", "Cargo.lock": ""},
    "helm": {"Chart.yaml": ""},
    "php": {"composer.json": "$.version", "VERSION": ""},
    "dart": {"pubspec.yaml": r"^version: (\d+\.\d+\.\d+(?:-[\w.]+)?)"},
    "elixir": {"mix.exs": rf'(?:@version |\bversion: )"{_NUMBER}"'},
    "maven": {"**/pom.xml": OWN_POM_VERSION},
    "r": {"DESCRIPTION": r"^Version:\s*(\S+)"},
    "sfdx": {"sfdx-project.json": r'"versionNumber": "(\d+\.\d+\.\d+)'},
    "ocaml": {"*.opam": rf'^version: "{_NUMBER}"', "dune-project": rf"^\(version {_NUMBER}", "esy.json": "$.version"},
    "terraform-module": {"**/versions.tf": rf"/v{_NUMBER}", "**/metadata.yaml": rf"\bversion: {_NUMBER}"},
    "java": {},
}
# The types whose one file `version-file` names: its default, and the place in it.
_ONE_FILE = {
    "simple": ("version.txt", ""),
    "go": ("", rf'const Version = "{_NUMBER}"'),
    "ruby": ("lib/{name}/version.rb", rf"""["']{_NUMBER}["']"""),
    "bazel": ("MODULE.bazel", rf"""\bmodule\([^)]*?\bversion\s*=\s*["']{_NUMBER}"""),
}
_WORKSPACE_LOCKS = {"node": ("node-workspace", "package-lock.json"), "rust": ("cargo-workspace", "Cargo.lock")}


def files_of_kind(kind: str, folder: str, name: str, settings: Settings, project: Project) -> list[str | Table]:
    """Return those files of a release type that the package has."""
    kind = kind.removesuffix("-yoshi").removesuffix("-librarian")
    places = dict(_PLACES.get(kind, {}))
    if kind in _ONE_FILE:
        usual, place = _ONE_FILE[kind]
        places[settings.text("version-file", usual.replace("{name}", name.replace("-", "/")))] = place
    elif kind not in _PLACES:
        settings.reject("release-type")
    if kind == "ruby" and name:
        places["Gemfile.lock"] = rf"^ +{escaped(name)} \({_NUMBER}\)"
    if kind == "node" and name:
        places["samples/package.json"] = f"$.dependencies['{name}']"
    if kind == "rust":
        places |= dict.fromkeys(_workspace_members(folder, project), "")
    if kind == "python":
        manifest = f"{folder}/pyproject.toml"
        own = project.value(manifest, "project", "name") or project.value(manifest, "tool", "poetry", "name") or name
        for module in (str(own), str(own).replace("-", "_")):
            places |= {f"{module}/__init__.py": _DUNDER, f"src/{module}/__init__.py": _DUNDER}
    files: list[str | Table] = []
    for glob, place in places.items():
        for path in project.tracked(folder, glob):
            if not place:
                files.append(path)
            elif place.startswith("$."):
                files.append({"path": path, "key": place[2:], "optional": True})
            elif Pattern(f"(?m){place}").search(project.text(f"{folder}/{path}")):
                files.append({"path": path, "pattern": place})
    return files


def _workspace_members(folder: str, project: Project) -> list[str]:
    """Return the manifests of the crates that state a version. The tool gives them all that of their workspace."""
    members = project.value(f"{folder}/Cargo.toml", "workspace", "members")
    paths = [posixpath.join(folder, str(each), "Cargo.toml") for each in members] if isinstance(members, list) else []
    manifests = project.matching(*(path for path in paths if not path.startswith("/")))
    stating = [name for name in manifests if isinstance(project.value(name, "package", "version"), str)]
    return [posixpath.relpath(name, folder) for name in stating]


def workspace_locks(kind: str, folder: str, plugins: list[str], project: Project) -> list[str | Table]:
    """Return the lock at the top of the repository, in which a workspace plugin keeps a member's version."""
    plugin, lock = _WORKSPACE_LOCKS.get(kind, ("", ""))
    if folder == "." or plugin not in plugins or not project.has(lock):
        return []
    return [{"path": f"/{lock}", "optional": True}]


def extra_files(folder: str, current: str, settings: Settings, project: Project) -> list[str | Table]:
    """Return the places that `extra-files` names. `current` is the package's version, if that is known."""
    files: list[str | Table] = []
    for item in settings.items("extra-files") or ():
        entry = settings.part({"path": item} if isinstance(item, str) else item, "extra-files")
        path, kind = entry.text("path"), entry.text("type")
        content = project.text(posixpath.join(folder, path).lstrip("/"))
        is_glob = entry.flag("glob")
        places = _places(kind, entry) if kind else _usual_places(path, content)
        if not places and not kind and current and current in content:
            places = [{}]  # It is listed and up to date, so someone has been doing what the markers would.
        # The tool passes over a file that is missing or has no place for the version.
        if is_glob or content:
            files += [{"path": path, **place, "optional": True} for place in places]
    return files


def _usual_places(path: str, content: str) -> list[Table]:
    places: list[Table] = []
    if path.endswith((".json", ".yaml", ".yml", ".toml")) and re.search(r"""(?m)(?:^|")version"? *[:=]""", content):
        places.append({"key": "version"})
    if "x-release-please-" in content:
        places.append({"markers": True})
    elif path.endswith(".xml"):
        places.append({"pattern": OWN_POM_VERSION})
    return places


def _places(kind: str, entry: Settings) -> list[Table]:
    if kind == "generic":
        return [{"markers": True}]
    if kind == "pom":
        return [{"pattern": OWN_POM_VERSION}]
    if kind in ("json", "yaml", "toml"):
        # The tool's TOML parser wraps each value, so its users' filters end in `.value`.
        key = re.sub(r"(@\.[\w-]+)\.value\b", r"\1", entry.text("jsonpath")).replace("===", "==")
        return [{"key": key} if entry.text("path").endswith(f".{kind}") else {"key": key, "format": kind}]
    if kind != "xml":
        entry.reject("type")
        return []
    xpath = re.sub(r"""\*\[local-name\(\) *= *["']([\w.-]+)["']\]""", r"\1", entry.text("xpath"))
    if re.fullmatch(r"/+(?:project|\*)/version", xpath):
        return [{"pattern": OWN_POM_VERSION}]
    if element := re.fullmatch(r"[\w/.*-]*/([\w.-]+)", xpath):
        return [{"pattern": rf"<{escaped(element[1])}>{_NUMBER}<"}]
    entry.reject("xpath")
    return []
