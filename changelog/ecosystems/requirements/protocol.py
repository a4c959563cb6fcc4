"""What an ecosystem provides so that its packages can require each other."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

from changelog.ecosystems.editing import Keys, ParsedFile, Sources, Span
from changelog.ecosystems.protocol import Manifest
from changelog.ecosystems.registry import read_manifest
from changelog.ecosystems.requirements.model import Changes, Requirement
from changelog.ecosystems.requirements.ranges import Syntax
from changelog.ecosystems.requirements.tree import Tree
from changelog.support.errors import ChangelogError


class Linker(ABC):
    """Finds the links between one ecosystem's manifests, and keeps its locks in step with them."""

    manifest_name: str
    lock_names: tuple[str, ...]
    other_names: tuple[str, ...] = ()
    """The other files that it reads."""

    def __init__(self, tree: Tree) -> None:
        self.tree = tree
        self._manifests: dict[Path, Manifest | None] = {}

    @abstractmethod
    def find(self) -> Iterator[Requirement]:
        """Yield each requirement that a workspace or a path ties to a manifest of the repository."""

    @abstractmethod
    def write_locks(self, changes: Changes) -> None:
        """Edit each lock that records a moved version or a raised requirement, or warn that it is stale."""

    def workspaces(self) -> dict[Path, list[Path]]:
        """Return the folders of each workspace's members, by the workspace's folder."""
        return {}

    def list_members(
        self, roots: Iterable[Path], members_of: Callable[[Path, Sources], list[Path]]
    ) -> dict[Path, list[Path]]:
        """Return the members of each of these folders that is a readable workspace."""
        workspaces = {}
        for root in roots:
            with suppress(ChangelogError):
                if members := members_of(root, self.tree.sources):
                    workspaces[root] = members
        return workspaces

    def manifest(self, folder: Path) -> Manifest | None:
        """Return the manifest in a folder, or None if it is missing or malformed."""
        if folder not in self._manifests:
            path = folder / self.manifest_name
            try:
                is_there = self.tree.has(folder, self.manifest_name)
                self._manifests[folder] = read_manifest(self.tree.sources, path) if is_there else None
            except ChangelogError as error:
                self.tree.errors[path] = error
                self._manifests[folder] = None
        return self._manifests[folder]

    def versioned_manifest(self, folder: Path) -> Manifest | None:
        """Return the manifest that states the version of the package in this folder."""
        return self.manifest(folder)

    def stated_version(self, folder: Path) -> str | None:
        manifest = self.versioned_manifest(folder)
        return manifest.version if manifest and not manifest.is_dynamic else None

    def takes_version_from_tag(self, folder: Path, version: str) -> bool:
        """Whether a release gives the package this version though no file states it."""
        manifest = self.manifest(folder)
        return bool(manifest and manifest.is_dynamic)

    def requirement_at(
        self,
        file: ParsedFile,
        keys: Keys,
        span: Span | None,
        syntax: Syntax,
        *,
        folder: Path,
        dependency: Path,
        name: str,
        is_development: bool,
    ) -> Requirement:
        """Describe the requirement whose text is at `keys`, with its range at `span` of that text."""
        return Requirement(
            folder=folder,
            file=file.source.name,
            dependency=dependency,
            name=name,
            text=file.text(*keys) or "",
            is_development=is_development,
            dependency_version=self.stated_version(dependency),
            syntax=syntax,
            range_span=span,
            write_range=partial(file.replace, keys, part=span, unless_edited=True),
            manifest_name=self.manifest_name,
        )


def whole(text: str | None) -> Span | None:
    """Return the span of a text that is all range."""
    return (0, len(text)) if text else None
