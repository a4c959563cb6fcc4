"""Helm: the dependencies of a chart that a `file://` address, or its own `charts` folder, supplies."""

from collections.abc import Iterator

from changelog.ecosystems.requirements.model import Changes, Requirement
from changelog.ecosystems.requirements.protocol import Linker, whole
from changelog.ecosystems.requirements.tree import folder_at


class HelmLinker(Linker):
    manifest_name = "Chart.yaml"
    lock_names = ("Chart.lock", "requirements.lock")
    other_names = ("requirements.yaml",)

    def find(self) -> Iterator[Requirement]:
        for folder in self.tree.folders_with("Chart.yaml"):
            files = [self.tree.parse(folder, name, "yaml") for name in ("Chart.yaml", "requirements.yaml")]
            for file in filter(None, files):
                for index in range(len(file.items("dependencies"))):
                    name = file.text("dependencies", index, "name") or ""
                    address = file.text("dependencies", index, "repository") or f"file://charts/{name}"
                    dependency = folder_at(folder, address.removeprefix("file://"))
                    if address.startswith("file://") and self.manifest(dependency):
                        keys = ("dependencies", index, "version")
                        yield self.requirement_at(
                            *(file, keys, whole(file.text(*keys)), "helm"),
                            folder=folder,
                            dependency=dependency,
                            name=name,
                            is_development=False,
                        )

    def write_locks(self, changes: Changes) -> None:
        # The lock pins each version, and has a digest of both those and the ranges.
        for folder in dict.fromkeys(each.folder for each in changes.requirements if each.dependency in changes.moves):
            for name in self.lock_names:
                if self.tree.has(folder, name):
                    self.tree.warn_of_stale_lock(folder, name, "helm dependency update")
