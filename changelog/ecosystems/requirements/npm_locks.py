"""package-lock.json and pnpm-lock.yaml, which repeat the requirements of each linked package."""

from pathlib import Path

from changelog.ecosystems.editing import Keys, ParsedFile
from changelog.ecosystems.requirements.model import Changes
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


def _write_recorded(lock: ParsedFile, table: Keys, folder: Path, changes: Changes) -> None:
    """Raise the requirements of the package in `folder` in one of the lock's tables."""
    for requirement, text in changes.raised.get(folder, ()):
        is_alias = f"{requirement.name}@" in requirement.text
        for name in lock.table(*table) if is_alias else [requirement.name]:
            for keys in ((*table, name), (*table, name, "specifier")):
                if lock.text(*keys) == requirement.text:
                    lock.replace(keys, text)
