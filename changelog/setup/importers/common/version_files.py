"""Checking an importer's list of version files against the project's manifests and locks."""

import posixpath
from contextlib import suppress

from changelog.ecosystems import Sources, Target, ecosystem_of, read_manifest
from changelog.setup.importers.common.draft import Draft, Table
from changelog.setup.importers.common.project import Project
from changelog.support.errors import ChangelogError


def complete_version_files(draft: Draft, project: Project) -> None:
    """Add the locks that would go stale, and drop the manifests without a version, at which `release` would stop."""
    if files := draft.get("release.version_files"):
        draft.set("release.version_files", _with_locks(_with_version(files, ".", project), ".", project, draft))
    for package in draft.packages:
        files = _with_version(package["version_files"], package["path"], project)
        package["version_files"] = _with_locks(files, package["path"], project, draft)


def _with_locks(files: list[str | Table], folder: str, project: Project, draft: Draft) -> list[str | Table]:
    """Return the files, and after them each lock that has kept in step with one of their manifests."""
    listed = {_from_top(file, folder) for file in files}
    root, added = project.folder.resolve(), []
    for manifest in sorted(filter(project.has, listed)):
        for lock, is_in_step in _locks_of(manifest, Sources(root)).items():
            entry = posixpath.relpath(lock, folder) if folder == "." or lock.startswith(f"{folder}/") else f"/{lock}"
            if lock in listed or entry in added or not is_in_step or not project.is_tracked(lock):
                continue
            if _locks_of(manifest, Sources(root, project.content_at_last_tag)).get(lock, True):
                added.append(entry)
            else:
                draft.remarks.append(
                    f"the last release left {lock} at the version before; to write it too, add {entry} to version_files"
                )
    return [*files, *added]


def _locks_of(manifest_name: str, sources: Sources) -> dict[str, bool]:
    """Return the locks that record a manifest's version, each with whether that is the manifest's present one."""
    ecosystem, path = ecosystem_of(posixpath.basename(manifest_name)), sources.root / manifest_name
    locks = {}
    for name in ecosystem.lock_names if ecosystem else ():
        with suppress(ChangelogError):  # A broken lock is not this release's to mend.
            manifest, lock = read_manifest(sources, path), sources.nearest(path.parent, name)
            if not (ecosystem and manifest and manifest.version and lock):
                continue
            if ecosystem.write_lock(lock, manifest, Target(sources, path.parent, manifest.version)):
                locks[lock.name] = lock.new() == lock.old
    return locks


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
