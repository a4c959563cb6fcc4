"""The crates of a Cargo workspace, and what they require of each other."""

import glob
from collections.abc import Iterator
from pathlib import Path

from changelog.ecosystems.requirements import REQUIREMENT, admits
from changelog.ecosystems.source import Sources
from changelog.ecosystems.spelling import spell_for
from changelog.ecosystems.structured import Keys, Structure
from changelog.ecosystems.target import Target

_KINDS = ("dependencies", "dev-dependencies", "build-dependencies")


def released_crates(manifest: Structure, sources: Sources) -> set[str]:
    """The names of the crates whose version this manifest sets: its own, and those that inherit the workspace's."""
    crates = [manifest] if manifest.text("package", "version") else []
    if manifest.text("workspace", "package", "version"):
        crates += [crate for crate in _members(manifest, sources) if crate.get("package", "version", "workspace")]
    return {name for crate in crates if (name := crate.text("package", "name"))}


def follow_requirements(manifest: Structure, target: Target) -> None:
    """Raise each requirement on a released crate that would refuse its new version, since nothing would build."""
    names = released_crates(manifest, target.sources)
    version = spell_for(target.version, "semver", manifest.source.name).partition("+")[0]
    for crate in _members(_workspace_root(manifest, target.sources), target.sources):
        for keys in _path_dependencies(crate):
            name = crate.text(*keys, "package") or keys[-1]
            requirement = REQUIREMENT.fullmatch(crate.text(*keys, "version") or "")
            if name in names and requirement and not admits(requirement, version, bare="^"):
                crate.replace((*keys, "version"), version, requirement.span(2))


def _workspace_root(manifest: Structure, sources: Sources) -> Structure:
    above = manifest
    while above.get("workspace") is None:
        source = sources.nearest(above.source.path.parent.parent, "Cargo.toml")
        if source is None or len(source.path.parts) >= len(above.source.path.parts):
            return manifest
        above = Structure(source, "toml")
    return above


def _members(root: Structure, sources: Sources) -> list[Structure]:
    """The root, the crates that it lists, and those that any of them depends on by path."""
    top = root.source.path.parent
    excluded = [top / str(folder) for folder in root.items("workspace", "exclude")]
    pending = [top]
    for pattern in root.items("workspace", "members"):
        pending += [top / folder for folder in glob.glob(str(pattern), root_dir=top, recursive=True)]
    members: dict[Path, Structure] = {}
    while pending:
        folder = pending.pop().resolve()
        if folder in members or folder in excluded or not folder.is_relative_to(sources.root):
            continue
        if source := sources.open(folder / "Cargo.toml"):
            crate = members[folder] = Structure(source, "toml")
            beside = [(folder / crate.get(*keys, "path")).resolve() for keys in _path_dependencies(crate)]
            pending += [each for each in beside if each.is_relative_to(top)]
    return list(members.values())


def _path_dependencies(crate: Structure) -> Iterator[Keys]:
    owners: list[Keys] = [(), ("workspace",), *(("target", platform) for platform in crate.table("target"))]
    for owner in owners:
        for kind in _KINDS:
            for name in crate.table(*owner, kind):
                if crate.text(*owner, kind, name, "path"):
                    yield (*owner, kind, name)
