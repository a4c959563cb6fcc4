"""Reading the lists of members of npm, yarn, pnpm, lerna, Cargo and uv."""

from pathlib import Path

from changelog.ecosystems.editing import ParsedFile, Sources
from changelog.ecosystems.members.globs import matching_folders
from changelog.model.package import Format

_CARGO_DEPENDENCY_TABLES = ("dependencies", "dev-dependencies", "build-dependencies")


def parsed(path: Path, format_: Format, sources: Sources) -> ParsedFile | None:
    source = sources.open(path)
    return ParsedFile(source, format_) if source else None


def npm_members(root_folder: Path, sources: Sources) -> list[Path]:
    """Return the members that package.json, pnpm-workspace.yaml and lerna.json list."""
    globs = []
    if manifest := parsed(root_folder / "package.json", "json", sources):
        globs += manifest.items("workspaces") or manifest.items("workspaces", "packages")
    if pnpm := parsed(root_folder / "pnpm-workspace.yaml", "yaml", sources):
        globs += pnpm.items("packages")
    if lerna := parsed(root_folder / "lerna.json", "json", sources):
        globs += lerna.items("packages") or ([] if globs else ["packages/*"])
    return matching_folders(root_folder.resolve(), globs, "package.json")


def python_members(root_folder: Path, sources: Sources) -> list[Path]:
    """Return the members of a uv workspace."""
    manifest = parsed(root_folder / "pyproject.toml", "toml", sources)
    if not manifest:
        return []
    excluded = [f"!{glob}" for glob in manifest.items("tool", "uv", "workspace", "exclude")]
    globs = [*manifest.items("tool", "uv", "workspace", "members"), *excluded]
    return matching_folders(root_folder.resolve(), globs, "pyproject.toml")


def cargo_members(root_folder: Path, sources: Sources) -> list[Path]:
    """Return the crates that a workspace lists, and those inside it that any of them depends on by path."""
    root = root_folder.resolve()
    manifest = parsed(root / "Cargo.toml", "toml", sources)
    if not manifest or manifest.get("workspace") is None:
        return []
    globs = [str(each) for each in manifest.items("workspace", "members")]
    excluded = [root / str(each) for each in manifest.items("workspace", "exclude")]
    named = {root, *(root / each for each in globs)}  # Cargo lets a member's own path win over `exclude`.
    pending = [root, *matching_folders(root, globs, "Cargo.toml")]
    members: set[Path] = set()
    while pending:
        folder = pending.pop()
        is_excluded = folder not in named and any(map(folder.is_relative_to, excluded))
        if folder in members or is_excluded or not folder.is_relative_to(root):
            continue
        if crate := parsed(folder / "Cargo.toml", "toml", sources):
            members.add(folder)
            pending += [(folder / path).resolve() for path in _dependency_paths(crate)]
    return sorted(members - {root})


def _dependency_paths(crate: ParsedFile) -> list[str]:
    owners = [(), ("workspace",), *(("target", platform) for platform in crate.table("target"))]
    tables = [(*owner, table) for owner in owners for table in _CARGO_DEPENDENCY_TABLES]
    return [path for keys in tables for name in crate.table(*keys) if (path := crate.text(*keys, name, "path"))]
