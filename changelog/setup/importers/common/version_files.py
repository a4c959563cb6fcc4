"""Checking an importer's list of version files against the project's manifests and locks."""

import posixpath
from collections.abc import Iterator
from contextlib import suppress

from changelog.ecosystems import Sources, Target, ecosystem_of, read_manifest
from changelog.setup.importers.common.draft import Draft, Table
from changelog.setup.importers.common.project import Project
from changelog.support.errors import ChangelogError


def complete_version_files(draft: Draft, project: Project) -> None:
    """Add the locks that would go stale, and drop the manifests without a version, at which `release` would stop."""
    if files := draft.get("release.version_files"):
        draft.set("release.version_files", _with_locks(_with_version(files, ".", project), ".", project))
    for package in draft.packages:
        files = _with_version(package["version_files"], package["path"], project)
        package["version_files"] = _with_locks(files, package["path"], project)


def _with_locks(files: list[str | Table], folder: str, project: Project) -> list[str | Table]:
    """Return the files, and after them each lock that records the version of one of their manifests."""
    listed = {_from_top(file, folder): file for file in files}
    added: dict[str, str] = {}
    for path in listed:
        for lock in _locks_in_step(path, project):
            is_inside = folder == "." or lock.startswith(f"{folder}/")
            added[lock] = posixpath.relpath(lock, folder) if is_inside else f"/{lock}"
    return [*files, *(entry for lock, entry in added.items() if lock not in listed)]


def _locks_in_step(manifest_name: str, project: Project) -> Iterator[str]:
    """Yield the locks that hold a manifest's present version. One that is stale already is not kept up by anyone."""
    root, ecosystem = project.folder.resolve(), ecosystem_of(posixpath.basename(manifest_name))
    for name in ecosystem.lock_names if ecosystem and project.has(manifest_name) else ():
        sources, path = Sources(root), root / manifest_name
        with suppress(ChangelogError):  # A broken lock is not this release's to mend.
            manifest, lock = read_manifest(sources, path), sources.nearest(path.parent, name)
            if ecosystem and manifest and manifest.version and lock and project.is_tracked(lock.name):
                has_entry = ecosystem.write_lock(lock, manifest, Target(sources, path.parent, manifest.version))
                if has_entry and lock.new() == lock.old:
                    yield lock.name


def _from_top(file: str | Table, folder: str) -> str:
    return posixpath.normpath(posixpath.join(folder, _path_of(file))).lstrip("/")


def _with_version(files: list[str | Table], folder: str, project: Project) -> list[str | Table]:
    """Return the files without the manifests that hold no version, and without their locks."""
    kept = [file for file in files if not _lacks_version(file, folder, project)]
    gone = set(map(_name_of, files)) - set(map(_name_of, kept))
    locks = [lock for name in gone if (ecosystem := ecosystem_of(name)) for lock in ecosystem.lock_names]
    return [file for file in kept if _name_of(file) not in locks]


def _lacks_version(file: str | Table, folder: str, project: Project) -> bool:
    path = _from_top(file, folder)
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
