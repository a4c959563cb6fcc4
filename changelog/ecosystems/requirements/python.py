"""Python: requirements that uv's sources, a Poetry path or a file address tie to a folder, and their locks."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from changelog.ecosystems.editing import Keys, ParsedFile
from changelog.ecosystems.members import python_members
from changelog.ecosystems.python import normalized_name
from changelog.ecosystems.requirements.model import Changes, Requirement
from changelog.ecosystems.requirements.protocol import Linker, whole
from changelog.ecosystems.requirements.ranges import raised
from changelog.ecosystems.requirements.tree import folder_at

# packaging reads the range. This only finds where it stands among the name, the extras and the marker.
_REQUIREMENT = re.compile(
    r"\s*(?P<name>[A-Za-z0-9][\w.-]*)\s*(?:\[[^\]]*\])?\s*"
    r"(?:@\s*(?P<address>\S+).*|\(?\s*(?P<range>[<>=!~][^;)]*?)?\s*\)?\s*(?:;.*)?)",
    re.DOTALL,
)
_LOCAL_ADDRESS = re.compile(r"(?:file:///\$\{PROJECT_ROOT\}/|\{root:uri\}/|file:(?=\.)|(?=\.))([^#;]*)")


class PythonLinker(Linker):
    manifest_name = "pyproject.toml"
    lock_names = ("uv.lock", "poetry.lock", "pdm.lock")

    def find(self) -> Iterator[Requirement]:
        projects = self.tree.parse_all("pyproject.toml", "toml")
        inherited: dict[Path, dict[str, Path | None]] = {}
        for root, members in self.workspaces().items():
            folders = [each for each in (root, *members) if each in projects]
            names: dict[str, Path | None] = {
                normalized_name(projects[each].text("project", "name")): each for each in folders
            }
            inherited.update(dict.fromkeys(folders, names | _sources(projects[root], names)))
        for folder, file in projects.items():
            shared = inherited.get(folder, {})
            own = _sources(file, shared)
            for keys, is_development in _requirement_texts(file):
                if not (found := _REQUIREMENT.fullmatch(file.text(*keys) or "")):
                    continue
                name = normalized_name(found["name"])
                dependency = own.get(name, shared.get(name))
                if found["address"]:
                    path = _LOCAL_ADDRESS.match(found["address"])
                    dependency = folder_at(folder, path[1]) if path else None
                if dependency and dependency != folder and self.manifest(dependency):
                    yield self.requirement_at(
                        *(file, keys, found.span("range") if found["range"] else None, "pep440"),
                        folder=folder,
                        dependency=dependency,
                        name=found["name"],
                        is_development=is_development,
                    )
            yield from self._poetry_requirements(file, own)

    def workspaces(self) -> dict[Path, list[Path]]:
        projects = self.tree.parse_all("pyproject.toml", "toml")
        roots = [folder for folder, file in projects.items() if file.get("tool", "uv", "workspace")]
        return self.list_members(roots, python_members)

    def _poetry_requirements(self, file: ParsedFile, links: dict[str, Path | None]) -> Iterator[Requirement]:
        for name, keys, is_development in _poetry_entries(file):
            dependency = links.get(normalized_name(name))
            if dependency and self.manifest(dependency):
                version_keys = keys if file.text(*keys) else (*keys, "version")
                span = whole(file.text(*version_keys))
                yield self.requirement_at(
                    *(file, version_keys if span else (*keys, "path"), span, "poetry"),
                    folder=file.source.path.parent,
                    dependency=dependency,
                    name=name,
                    is_development=is_development,
                )

    def write_locks(self, changes: Changes) -> None:
        for lock in self._locks_that_name("uv.lock", changes):
            _write_uv_lock(lock, changes)
        for name, command in (("poetry.lock", "poetry lock"), ("pdm.lock", "pdm lock --update-reuse")):
            for lock in self._locks_that_name(name, changes):
                top = lock.source.path.parent
                entries = [("package", index) for index in range(len(lock.items("package")))]
                paths = [lock.text(*keys, "source", "url") or lock.text(*keys, "path") for keys in entries]
                held = {folder_at(top, path) for path in paths if path}
                if top in changes.raised or held & (changes.moves.keys() | changes.raised.keys()):
                    self.tree.warn_of_stale_lock(top, name, command)

    def _locks_that_name(self, file_name: str, changes: Changes) -> Iterator[ParsedFile]:
        """Yield the locks in which a moved package's name occurs, so that the others need not be parsed."""
        names = {normalized_name(move.name) for move in changes.moves.values()}
        for folder in self.tree.folders_with(file_name):
            source = self.tree.open(folder, file_name)
            locked = map(normalized_name, re.findall(r'name = "([^"]*)"', source.text if source else ""))
            if not names.isdisjoint(locked) and (lock := self.tree.parse(folder, file_name, "toml")):
                yield lock


def _sources(file: ParsedFile, members: dict[str, Path | None]) -> dict[str, Path | None]:
    """Return the folder of each dependency that has a source of its own, or None if that is no folder."""
    folder = file.source.path.parent
    links: dict[str, Path | None] = {}
    for key, value in file.table("tool", "uv", "sources").items():
        name = normalized_name(key)
        links[name] = None
        for source in _tables(value):
            if source.get("workspace"):
                links[name] = members.get(name)
            elif isinstance(source.get("path"), str):
                links[name] = folder_at(folder, source["path"])
    for name, keys, _ in _poetry_entries(file):
        if path := file.text(*keys, "path"):
            links[normalized_name(name)] = folder_at(folder, path)
    return links


def _tables(value: Any) -> list[dict[str, Any]]:
    return [each for each in (value if isinstance(value, list) else [value]) if isinstance(each, dict)]


def _requirement_texts(file: ParsedFile) -> Iterator[tuple[Keys, bool]]:
    """Yield the keys of each PEP 508 requirement, and whether it serves only development."""
    extras: Keys = ("project", "optional-dependencies")
    runtime: list[Keys] = [("project", "dependencies"), ("build-system", "requires")]
    runtime += [(*extras, name) for name in file.table(*extras)]
    development: list[Keys] = [("tool", "uv", "dev-dependencies")]
    for groups in (("dependency-groups",), ("tool", "pdm", "dev-dependencies")):
        development += [(*groups, name) for name in file.table(*groups)]
    for keys in (*runtime, *development):
        for index in range(len(file.items(*keys))):
            yield (*keys, index), keys in development


def _poetry_entries(file: ParsedFile) -> Iterator[tuple[str, Keys, bool]]:
    """Yield the name and keys of each dependency in Poetry's tables, and whether it serves only development."""
    tables: list[Keys] = [("dependencies",), ("dev-dependencies",)]
    tables += [("group", name, "dependencies") for name in file.table("tool", "poetry", "group")]
    for table in tables:
        is_development = table not in (("dependencies",), ("group", "main", "dependencies"))
        for name, value in file.table("tool", "poetry", *table).items():
            keys = ("tool", "poetry", *table, name)
            for each in [(*keys, index) for index in range(len(value))] if isinstance(value, list) else [keys]:
                yield name, each, is_development


def _write_uv_lock(lock: ParsedFile, changes: Changes) -> None:
    from packaging.version import Version

    for index in range(len(lock.items("package"))):
        entry = ("package", index)
        paths = [lock.text(*entry, "source", kind) for kind in ("editable", "virtual", "directory")]
        if not (path := next(filter(None, paths), None)):
            continue
        folder = folder_at(lock.source.path.parent, path)
        version = changes.version_in(lock.source.path, folder)
        if version and lock.text(*entry, "version"):  # A dynamic version is not recorded.
            lock.replace((*entry, "version"), str(Version(version)))
        groups = (*entry, "metadata", "requires-dev")
        for keys in ((*entry, "metadata", "requires-dist"), *((*groups, name) for name in lock.table(*groups))):
            _write_specifiers(lock, keys, folder, changes)
    for name in lock.table("manifest", "dependency-groups"):
        _write_specifiers(lock, ("manifest", "dependency-groups", name), lock.source.path.parent, changes)


def _write_specifiers(lock: ParsedFile, keys: Keys, folder: Path, changes: Changes) -> None:
    """Raise the recorded requirements of the project in `folder`, which uv spells in its own way."""
    for requirement, _ in changes.raised.get(folder, ()):
        for index in range(len(lock.items(*keys))):
            recorded = lock.text(*keys, index, "specifier")
            is_named = lock.text(*keys, index, "name") == normalized_name(requirement.name)
            if recorded and is_named and _comparators(recorded) == _comparators(requirement.range or ""):
                new = raised(recorded, changes.moves[requirement.dependency].new, "pep440")
                lock.replace((*keys, index, "specifier"), new)


def _comparators(text: str) -> set[str]:
    return set("".join(text.split()).split(","))
