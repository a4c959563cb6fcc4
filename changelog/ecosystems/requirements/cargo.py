"""Cargo: `path` dependencies, stated or inherited, and each Cargo.lock that they lead from."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from changelog.ecosystems.cargo import write_locked_versions
from changelog.ecosystems.editing import Keys, ParsedFile
from changelog.ecosystems.members.globs import matching_folders
from changelog.ecosystems.protocol import Manifest
from changelog.ecosystems.requirements.model import Changes, Requirement
from changelog.ecosystems.requirements.protocol import Linker, whole
from changelog.ecosystems.requirements.tree import folder_at

_TABLES = ("dependencies", "build-dependencies", "build_dependencies", "dev-dependencies", "dev_dependencies")


class CargoLinker(Linker):
    manifest_name = "Cargo.toml"
    lock_names = ("Cargo.lock",)

    def find(self) -> Iterator[Requirement]:
        for folder, crate in self.tree.parse_all("Cargo.toml", "toml").items():
            root = self._workspace_of(folder) or crate
            for keys in _dependencies(crate):
                is_development = str(keys[-2]).startswith("dev")
                if crate.get(*keys, "workspace"):
                    yield from self._read(root, ("workspace", "dependencies", keys[-1]), root, folder, is_development)
                else:
                    yield from self._read(crate, keys, root, folder, is_development)
            # These must resolve though no crate may use them, and they release nothing by themselves.
            for table in (("workspace", "dependencies"), *(("patch", each) for each in crate.table("patch"))):
                for name in crate.table(*table):
                    yield from self._read(crate, (*table, name), root, folder, is_development=True)

    def _read(
        self, file: ParsedFile, keys: Keys, root: ParsedFile, folder: Path, is_development: bool
    ) -> Iterator[Requirement]:
        name = file.text(*keys, "package") or str(keys[-1])
        patch = root.text("patch", file.text(*keys, "registry") or "crates-io", name, "path")
        if path := file.text(*keys, "path"):
            dependency = folder_at(file.source.path.parent, path)
        elif patch and not file.get(*keys, "git"):
            dependency = folder_at(root.source.path.parent, patch)
        else:
            return
        manifest = self.manifest(dependency)
        if not manifest or manifest.name != name:
            return
        version_keys = keys if file.text(*keys) else (*keys, "version")
        span = whole(file.text(*version_keys))
        requirement = self.requirement_at(
            *(file, version_keys if span else (*keys, "path"), span, "cargo"),
            folder=folder,
            dependency=dependency,
            name=name,
            is_development=is_development,
        )
        # Cargo uses a patch only where its version fits.
        if path or requirement.accepts(requirement.dependency_version or "", None):
            yield requirement

    def workspaces(self) -> dict[Path, list[Path]]:
        """Return the listed members alone, which can be told even if one of them is malformed."""
        workspaces = {}
        for root, file in self.tree.parse_all("Cargo.toml", "toml").items():
            excluded = [f"!{folder}" for folder in file.items("workspace", "exclude")]
            workspaces[root] = matching_folders(root, [*file.items("workspace", "members"), *excluded], "Cargo.toml")
        return workspaces

    def _workspace_of(self, folder: Path) -> ParsedFile | None:
        crate = self.tree.parse(folder, "Cargo.toml", "toml")
        named = crate.text("package", "workspace") if crate else None
        for place in [folder_at(folder, named)] if named else (folder, *folder.parents):
            file = self.tree.parse(place, "Cargo.toml", "toml")
            if file and file.get("workspace") is not None:
                return file
        return None

    def versioned_manifest(self, folder: Path) -> Manifest | None:
        manifest = self.manifest(folder)
        root = self._workspace_of(folder) if manifest and manifest.inherits_version else None
        if manifest and root:
            return manifest._replace(places=root.places_at(("workspace", "package", "version")))
        return manifest

    def write_locks(self, changes: Changes) -> None:
        # A lock records no paths, so the crates that it holds are found by following the dependencies.
        dependencies, crates = defaultdict(list), defaultdict(list)
        for requirement in changes.requirements:
            dependencies[requirement.folder].append(requirement.dependency)
        for folder in self.tree.folders_with("Cargo.toml"):
            crates[self.tree.nearest(folder, "Cargo.lock")].append(folder)
        for path, pending in crates.items():
            if path is None:
                continue
            held = set()
            while pending:
                if (folder := pending.pop()) not in held:
                    held.add(folder)
                    pending += dependencies[folder]
            versions = {
                move.name: version
                for folder, move in changes.moves.items()
                if move.name and folder in held and (version := changes.version_in(path, folder))
            }
            if versions and (lock := self.tree.parse(path.parent, path.name, "toml")):
                write_locked_versions(lock, versions)


def _dependencies(crate: ParsedFile) -> Iterator[Keys]:
    owners: list[Keys] = [(), *(("target", platform) for platform in crate.table("target"))]
    for owner in owners:
        for table in _TABLES:
            for name in crate.table(*owner, table):
                yield (*owner, table, name)
