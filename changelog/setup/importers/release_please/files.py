"""The files that release-please writes the version into."""

import posixpath
import re

from changelog.ecosystems.editing.xpath import is_xpath
from changelog.ecosystems.npm import Npm
from changelog.setup.importers.common import Project, Settings, Table
from changelog.setup.importers.common.patterns import VERSION
from changelog.support.patterns import Pattern, escaped

_VERSION_ATTRIBUTE = rf"""__version__ ?= ?["']{VERSION}"""
_OPAM_VERSION = rf'^version: "{VERSION}"'
_NODE = dict.fromkeys(Npm().file_names, "")
# The files of each release type, and the version's place in each: a pattern, a `$.` key path, or "" if it is known.
_PLACES: dict[str, dict[str, str]] = {
    "node": _NODE,
    "expo": _NODE | {"app.json": "$.expo.version"},
    "python": {
        "pyproject.toml": "",
        "setup.py": "",
        "setup.cfg": "",
        "**/version.py": _VERSION_ATTRIBUTE,
    },
    "rust": {"Cargo.toml": "", "Cargo.lock": ""},
    "helm": {"Chart.yaml": ""},
    "php": {"composer.json": "", "VERSION": ""},
    "dart": {"pubspec.yaml": ""},
    "elixir": {"mix.exs": rf'\A(?s:.*?)(?:@version |\bversion: )"{VERSION}"'},
    "maven": {"pom.xml": ""},
    "r": {"DESCRIPTION": ""},
    "sfdx": {"sfdx-project.json": r'"versionNumber": "(\d+\.\d+\.\d+)'},
    "ocaml": {
        "*.opam": _OPAM_VERSION,
        "*.opam.locked": _OPAM_VERSION,
        "dune-project": rf"^\(version {VERSION}",
        "esy.json": "$.version",
    },
    "terraform-module": {"**/versions.tf": rf"/v{VERSION}", "**/metadata.yaml": rf"\bversion: {VERSION}"},
    "java": {},
}
# The types whose one file `version-file` names: its default, and the place in it.
_ONE_FILE = {
    "simple": ("version.txt", ""),
    "go": ("", rf'const Version = "{VERSION}"'),
    "ruby": ("lib/{name}/version.rb", rf"""\A(?s:.*?)["']{VERSION}["']"""),
    "bazel": ("MODULE.bazel", rf"""\bmodule\([^)]*?\bversion\s*=\s*["']{VERSION}"""),
}
_WORKSPACE_LOCKS = {"node": ("node-workspace", "package-lock.json"), "rust": ("cargo-workspace", "Cargo.lock")}


def files_of_release_type(kind: str, folder: str, name: str, settings: Settings, project: Project) -> list[str | Table]:
    """Return those files of a release type that the package has."""
    kind = kind.removesuffix("-yoshi").removesuffix("-librarian")
    places = dict(_PLACES.get(kind, {}))
    if kind in _ONE_FILE:
        usual, place = _ONE_FILE[kind]
        places[settings.text("version-file", usual.replace("{name}", name.replace("-", "/")))] = place
    elif kind not in _PLACES:
        settings.leave_out("release-type")
    if kind == "ruby" and name:
        places["Gemfile.lock"] = rf"^ +{escaped(name)} \({VERSION}\)"
    if kind == "node" and name:
        places["samples/package.json"] = f"$.dependencies['{name}']"
    if kind == "rust":
        places |= dict.fromkeys(_workspace_members(folder, project), "")
    if kind == "python":
        own = project.package_name(f"{folder}/pyproject.toml") or name
        for module in (own, own.replace("-", "_")):
            places |= {f"{module}/__init__.py": _VERSION_ATTRIBUTE, f"src/{module}/__init__.py": _VERSION_ATTRIBUTE}
    files: list[str | Table] = []
    for glob, place in places.items():
        for path in project.find_files(folder, glob):
            if not place or project.states_version(f"{folder}/{path}"):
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
    crates = project.matching(*(path for path in paths if path[0] != "/"))
    stating = [name for name in crates if isinstance(project.value(name, "package", "version"), str)]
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
        entry = settings.nested({"path": item} if isinstance(item, str) else item, "extra-files")
        path, kind = entry.text("path"), entry.text("type")
        content = project.text(posixpath.join(folder, path).lstrip("/"))
        is_glob = entry.flag("glob")
        places = _places_by_type(kind, entry) if kind else _places_by_content(path, content)
        if not places and not kind and current and current in content:
            places = [{}]  # It has no markers but is up to date, so someone edits it at each release.
        # The tool passes over a file that is missing or has no place for the version.
        if is_glob or content:
            files += [{"path": path, **place, "optional": True} for place in places]
    return files


def _places_by_content(path: str, content: str) -> list[Table]:
    places: list[Table] = []
    if path.endswith((".json", ".yaml", ".yml", ".toml")) and re.search(r"""(?m)(?:^|")version"? *[:=]""", content):
        places.append({"key": "version"})
    if "x-release-please-" in content:
        places.append({"markers": True})
    elif path.endswith(".xml"):
        places.append(_own_xml_version(path))
    return places


def _places_by_type(kind: str, entry: Settings) -> list[Table]:
    if kind == "generic":
        return [{"markers": True}]
    if kind == "pom":
        return [_own_xml_version(entry.text("path"))]
    if kind in ("json", "yaml", "toml"):
        # The tool's TOML parser wraps each value, so its users' filters end in `.value`.
        key = re.sub(r"(@\.[\w-]+)\.value\b", r"\1", entry.text("jsonpath")).replace("===", "==")
        return [{"key": key} if entry.text("path").endswith(f".{kind}") else {"key": key, "format": kind}]
    if kind != "xml":
        entry.leave_out("type")
        return []
    xpath = re.sub(r"""\*\[local-name\(\) *= *["']([\w.-]+)["']\]""", r"\1", entry.text("xpath"))
    if is_xpath(xpath):
        return [{"key": xpath, "format": "xml"}]
    entry.leave_out("xpath")
    return []


def _own_xml_version(path: str) -> Table:
    return {} if posixpath.basename(path) == "pom.xml" else {"key": "/*/version", "format": "xml"}
