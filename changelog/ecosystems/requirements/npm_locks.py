"""package-lock.json and pnpm-lock.yaml, which repeat the requirements of each linked package."""

from pathlib import Path

from changelog.ecosystems.editing import Keys, ParsedFile
from changelog.ecosystems.requirements.model import Changes, Requirement
from changelog.ecosystems.requirements.tree import folder_at

TABLES = ("dependencies", "devDependencies", "optionalDependencies", "peerDependencies")


def write_package_lock(lock: ParsedFile, changes: Changes) -> None:
    top = lock.source.path.parent
    for key in lock.table("packages"):
        resolved = lock.text("packages", key, "resolved") or ""
        if "node_modules/" in key and not resolved.startswith("file:"):
            continue
        folder = folder_at(top, resolved.removeprefix("file:") or key)
        if version := changes.version_in(lock.source.path, folder):
            places: list[Keys] = [("packages", key, "version")] + ([] if key else [("version",)])
            for keys in places:
                if lock.text(*keys):
                    lock.replace(keys, version)
        for table in TABLES:
            _write_recorded(lock, ("packages", key, table), folder, changes)
    # Version 2 of the format repeats the tree for npm 6.
    for name in lock.table("dependencies"):
        version = lock.text("dependencies", name, "version") or ""
        if version.startswith("file:"):
            folder = folder_at(top, version.removeprefix("file:"))
            _write_recorded(lock, ("dependencies", name, "requires"), folder, changes)


def write_pnpm_lock(lock: ParsedFile, changes: Changes) -> None:
    top = lock.source.path.parent
    importers: list[tuple[Keys, str]] = [(("importers", name), name) for name in lock.table("importers")]
    for keys, name in importers or [((), ".")]:
        for table in (*TABLES, "specifiers"):
            _write_recorded(lock, (*keys, table), folder_at(top, name), changes)
    for key in lock.table("packages"):
        if directory := lock.text("packages", key, "resolution", "directory"):
            _write_recorded(lock, ("packages", key, "peerDependencies"), folder_at(top, directory), changes)
    for requirement in filter(is_in_catalog, changes.requirements):
        if requirement.dependency in changes.moves and requirement.folder.is_relative_to(top):
            _write_catalogs(lock, requirement, changes)


def is_in_catalog(requirement: Requirement) -> bool:
    return Path(requirement.file).name == "pnpm-workspace.yaml"


def _write_catalogs(lock: ParsedFile, requirement: Requirement, changes: Changes) -> None:
    """Edit the lock's copy of a catalog's entry, which has the range and the version that it led to."""
    raised = (text for each, text in changes.raised.get(requirement.folder, ()) if each is requirement)
    text = next(raised, requirement.text)
    version = changes.moves[requirement.dependency].new
    is_alias = f"{requirement.name}@" in requirement.text
    for catalog in lock.table("catalogs"):
        for name in lock.table("catalogs", catalog) if is_alias else [requirement.name]:
            entry = ("catalogs", catalog, name)
            if lock.text(*entry, "specifier") == requirement.text:
                lock.replace((*entry, "specifier"), text, unless_edited=True)
                if lock.text(*entry, "version"):
                    lock.replace((*entry, "version"), version, unless_edited=True)


def _write_recorded(lock: ParsedFile, table: Keys, folder: Path, changes: Changes) -> None:
    """Raise the requirements of the package in `folder` in one of the lock's tables."""
    for requirement, text in changes.raised.get(folder, ()):
        is_alias = f"{requirement.name}@" in requirement.text
        for name in lock.table(*table) if is_alias else [requirement.name]:
            for keys in ((*table, name), (*table, name, "specifier")):
                if lock.text(*keys) == requirement.text:
                    lock.replace(keys, text)
