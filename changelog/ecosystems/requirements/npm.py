"""npm, Yarn and pnpm: requirements on the members of a workspace, and on folders."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from changelog.ecosystems.editing import Keys, ParsedFile
from changelog.ecosystems.members import npm_members
from changelog.ecosystems.requirements.model import Changes, Requirement
from changelog.ecosystems.requirements.npm_locks import TABLES, is_in_catalog, write_package_lock, write_pnpm_lock
from changelog.ecosystems.requirements.protocol import Linker
from changelog.ecosystems.requirements.ranges import allows
from changelog.ecosystems.requirements.tree import folder_at
from changelog.ecosystems.requirements.yarn_lock import write_yarn_lock

_PATH = re.compile(r"(?:file:|link:|portal:|(?:workspace:)?(?=\.\.?(?:/|$)))(.*)")
_RANGE = re.compile(r"(?P<protocol>workspace:|npm:)?(?:(?P<name>@?[^@:\s]+)@)?(?P<range>[^:/]*)")
_PACKED_OPERATORS = {"*": "", "": "", "^": "^", "~": "~"}


class NpmLinker(Linker):
    manifest_name = "package.json"
    lock_names = ("npm-shrinkwrap.json", "package-lock.json", "pnpm-lock.yaml", "yarn.lock")
    other_names = ("pnpm-workspace.yaml", "lerna.json")

    def find(self) -> Iterator[Requirement]:
        packages = self.tree.parse_all("package.json", "json")
        workspace_of: dict[Path, tuple[Path, dict[str | None, Path]]] = {}
        for root, members in sorted(self.workspaces().items()):
            names = {packages[each].text("name"): each for each in (root, *members) if each in packages}
            workspace_of.update(dict.fromkeys((root, *members), (root, names)))
        for folder, file in packages.items():
            root, names = workspace_of.get(folder, (folder, {}))
            for table in TABLES:
                for key in file.table(table):
                    if requirement := self._read(file, (table, key), root, names):
                        yield requirement

    def workspaces(self) -> dict[Path, list[Path]]:
        roots = {
            folder for folder, file in self.tree.parse_all("package.json", "json").items() if file.get("workspaces")
        }
        return self.list_members(roots.union(*map(self.tree.folders_with, self.other_names)), npm_members)

    def _read(self, file: ParsedFile, keys: Keys, root: Path, members: dict[str | None, Path]) -> Requirement | None:
        folder, table, key = file.source.path.parent, keys[0], str(keys[1])
        file, keys = self._catalog_entry(root, key, file.text(*keys) or "") or (file, keys)
        text = file.text(*keys)
        if text is None:
            return None
        path, found = _PATH.fullmatch(text), _RANGE.fullmatch(text)
        if path:
            dependency: Path | None = folder_at(folder, path[1])
        else:
            dependency = members.get(found["name"] or key) if found else None
        manifest = self.manifest(dependency) if dependency else None
        if not dependency or not manifest:
            return None
        requirement = self.requirement_at(
            *(file, keys, found.span("range") if found and not path else None, "npm"),
            folder=folder,
            dependency=dependency,
            name=manifest.name or key,
            is_development=table == "devDependencies",
        )
        if path or not found:
            return requirement
        if found["protocol"] == "workspace:":
            operator = _PACKED_OPERATORS.get(found["range"])
            return requirement if operator is None else replace(requirement, range_span=None, packed_operator=operator)
        # A range that the member does not meet is served by the registry, and so is one on the workspace's root.
        is_met = found["range"] in ("", "*") or allows(found["range"], manifest.version or "", "npm")
        is_linked = is_met and dependency != root and not self._is_downloaded(root, folder, key)
        return requirement if is_linked else None

    def _catalog_entry(self, root: Path, key: str, text: str) -> tuple[ParsedFile, Keys] | None:
        """Return the place in pnpm's catalogs that a requirement such as `catalog:` or `catalog:next` stands for."""
        file = self.tree.parse(root, "pnpm-workspace.yaml", "yaml") if text.startswith("catalog:") else None
        if file is None:
            return None
        catalog = text.removeprefix("catalog:").strip() or "default"
        if catalog == "default" and file.text("catalog", key) is not None:
            return file, ("catalog", key)
        return file, ("catalogs", catalog, key)

    def _is_downloaded(self, root: Path, folder: Path, key: str) -> bool:
        """Whether a lock shows that the registry serves this dependency, as pnpm's does for plain ranges by default."""
        importer = folder.relative_to(root).as_posix() if folder.is_relative_to(root) else ""
        if lock := self.tree.parse(root, "pnpm-lock.yaml", "yaml"):
            entries = [("importers", importer, table, key) for table in TABLES]
            versions = [lock.text(*keys, "version") or lock.text(*keys) for keys in entries]
            return any(version and not version.startswith(("link:", "file:")) for version in versions)
        if lock := self.tree.parse(root, "package-lock.json", "json"):
            own = lock.table("packages", f"{importer}/node_modules/{key}")
            entry = own or lock.table("packages", f"node_modules/{key}")
            return bool(entry) and not entry.get("link")
        return False

    def write_locks(self, changes: Changes) -> None:
        for name in ("npm-shrinkwrap.json", "package-lock.json"):
            for lock in self.tree.parse_all(name, "json").values():
                write_package_lock(lock, changes)
        is_recorded = changes.raised or any(map(is_in_catalog, changes.requirements))
        for lock in self.tree.parse_all("pnpm-lock.yaml", "yaml").values() if is_recorded else ():
            write_pnpm_lock(lock, changes)
        for folder in self.tree.folders_with("yarn.lock"):
            source = self.tree.open(folder, "yarn.lock")
            if source and not write_yarn_lock(source, changes):
                self.tree.warn_of_stale_lock(folder, "yarn.lock", "yarn install")
