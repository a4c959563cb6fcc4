"""Leaving out the manifests that hold no version. The other tools pass over them, where `release` would stop."""

import posixpath

from changelog.ecosystems import ecosystem_of
from changelog.setup.importers.common.draft import Draft, Table
from changelog.setup.importers.common.project import Project


def drop_versionless_files(draft: Draft, project: Project) -> None:
    if files := draft.get("release.version_files"):
        draft.set("release.version_files", _with_version(files, ".", project))
    for package in draft.packages:
        package["version_files"] = _with_version(package["version_files"], package["path"], project)


def _with_version(files: list[str | Table], folder: str, project: Project) -> list[str | Table]:
    """Return the files without the manifests that hold no version, and without their locks."""
    kept = [file for file in files if not _lacks_version(file, folder, project)]
    gone = set(map(_name_of, files)) - set(map(_name_of, kept))
    locks = [lock for name in gone if (ecosystem := ecosystem_of(name)) for lock in ecosystem.lock_names]
    return [file for file in kept if _name_of(file) not in locks]


def _lacks_version(file: str | Table, folder: str, project: Project) -> bool:
    path = posixpath.join(folder, _path_of(file)).lstrip("/")
    if not project.has(path):
        return False
    if isinstance(file, dict):
        return file == {"path": file["path"], "key": "version"} and project.value(path, "version") is None
    ecosystem = ecosystem_of(_name_of(file))
    if not ecosystem or not ecosystem.is_manifest(_name_of(file)):
        return False
    manifest = project.manifest(path)
    return not manifest or not (manifest.places or manifest.inherits_version)


def _path_of(file: str | Table) -> str:
    return file if isinstance(file, str) else str(file["path"])


def _name_of(file: str | Table) -> str:
    return posixpath.basename(_path_of(file))
