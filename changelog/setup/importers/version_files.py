"""Leaving out the manifests that hold no version. The other tools pass over them, where `release` would stop."""

import posixpath

from changelog.setup.importers.draft import Draft, Table
from changelog.setup.importers.project import Project

_VERSION_KEYS = {
    "package.json": ["version"],
    "pyproject.toml": ["project.version", "tool.poetry.version"],
    "Cargo.toml": ["package.version", "workspace.package.version"],
    "Chart.yaml": ["version"],
}
_MANIFEST_OF_LOCK = {
    "package-lock.json": "package.json",
    "npm-shrinkwrap.json": "package.json",
    "uv.lock": "pyproject.toml",
    "Cargo.lock": "Cargo.toml",
}


def drop_versionless_files(draft: Draft, project: Project) -> None:
    if files := draft.get("release.version_files"):
        draft.set("release.version_files", _with_version(files, ".", project))
    for package in draft.packages:
        package["version_files"] = _with_version(package["version_files"], package["path"], project)


def _with_version(files: list[str | Table], folder: str, project: Project) -> list[str | Table]:
    kept = [file for file in files if not _lacks_version(file, folder, project)]
    gone = set(map(_name_of, files)) - set(map(_name_of, kept))
    return [file for file in kept if _MANIFEST_OF_LOCK.get(_name_of(file)) not in gone]


def _lacks_version(file: str | Table, folder: str, project: Project) -> bool:
    if isinstance(file, str):
        keys = _VERSION_KEYS.get(_name_of(file), [])
    else:
        keys = ["version"] if file == {"path": file["path"], "key": "version"} else []
    path = posixpath.join(folder, _path_of(file)).lstrip("/")
    return bool(keys) and project.has(path) and all(project.value(path, *key.split(".")) is None for key in keys)


def _path_of(file: str | Table) -> str:
    return file if isinstance(file, str) else str(file["path"])


def _name_of(file: str | Table) -> str:
    return posixpath.basename(_path_of(file))
