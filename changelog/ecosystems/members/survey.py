"""Every folder of a repository that could be a package, and what its manifest says."""

import posixpath
import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from changelog.ecosystems.editing import ParsedFile, Sources
from changelog.ecosystems.go import GoModule, read_go_module
from changelog.ecosystems.members.workspaces import cargo_members, npm_members, parsed, python_members
from changelog.ecosystems.registry import read_manifest
from changelog.support.errors import ChangelogError

_WORKSPACES = {"Cargo.toml": cargo_members, "pyproject.toml": python_members, "package.json": npm_members}
_WITHOUT_WORKSPACE = ("go.mod", "pyproject.toml", "setup.cfg", "setup.py", "Chart.yaml")
_MANIFESTS = list(dict.fromkeys([*_WORKSPACES, *_WITHOUT_WORKSPACE]))
_NOT_OURS = re.compile(r"(?i)(^|/)(node_modules|vendor(ed)?|third[-_]?party|testdata|_*fixtures?_*)/|\{\{")
_SUPPORTING = re.compile(
    r"(?i)(^|/)([._][^/]*|([^/]*[-_])?(tests?|e2e|examples?|samples?|demos?|fixtures?|templates?)"
    r"|docs?|bench(es|marks?)?|hack|internal)/|^tools/go\.mod"
)


class Member(NamedTuple):
    folder: str
    """Its path from the root of the repository, which is `.`."""
    manifest: str
    name: str
    version: str | None
    is_private: bool
    """Whether it is a package only if it has tags."""
    is_listed: bool
    """Whether a workspace lists it."""
    inherits_version: bool = False
    """Whether the workspace sets its version, as Cargo's can and lerna's does in fixed mode."""
    go_module: GoModule | None = None


def find_members(sources: Sources, files: Iterable[str], strict: bool = True) -> list[Member]:
    """Return one member for each folder with a manifest. Unless `strict`, only a listed one must be well-formed."""
    root = sources.root
    listed = {
        (folder / name).relative_to(root).as_posix()
        for name, members_of in _WORKSPACES.items()
        for folder in members_of(root, sources)
    }
    others = {name for name in files if posixpath.basename(name) in _MANIFESTS and not _NOT_OURS.search(name)}
    others -= {name for name in others if _is_subchart(name, others)}
    listed_kinds = {posixpath.basename(name) for name in listed}
    members: dict[str, Member] = {}
    for path in sorted(listed | others, key=lambda path: (path not in listed, _MANIFESTS.index(Path(path).name), path)):
        kind = posixpath.basename(path)
        stands_alone = kind in _WITHOUT_WORKSPACE and kind not in listed_kinds and not _SUPPORTING.search(path)
        is_expected = path in listed or path == kind or stands_alone
        try:
            member = _read(path, path in listed, sources)
        except ChangelogError:
            if path in listed or (is_expected and strict):
                raise
            continue
        if member:
            member = member._replace(is_private=member.is_private or not is_expected)
            known = members.get(member.folder)
            if not known or (known.is_private and not member.is_private):
                members[member.folder] = member
    return sorted(members.values(), key=lambda member: member.folder)


def lerna_version(sources: Sources) -> str | None:
    """Return the one version of a lerna workspace in fixed mode."""
    lerna = parsed(sources.root / "lerna.json", "json", sources)
    version = lerna.text("version") if lerna else None
    return None if version == "independent" else version


def _is_subchart(path: str, manifests: set[str]) -> bool:
    above = Path(path).parents[1:]
    return path.endswith("/Chart.yaml") and any((folder / "Chart.yaml").as_posix() in manifests for folder in above)


def _read(path: str, is_listed: bool, sources: Sources) -> Member | None:
    folder, kind = posixpath.dirname(path) or ".", posixpath.basename(path)
    if kind == "go.mod":
        module = read_go_module(sources, sources.root / folder)
        return Member(folder, path, module.path, None, False, is_listed, go_module=module) if module else None
    manifest = read_manifest(sources, sources.root / path)
    if not manifest or not (manifest.name or is_listed or manifest.version):
        return None
    is_private = not manifest.name
    inherits = manifest.inherits_version
    if kind == "package.json":
        is_private |= ParsedFile(manifest.source, "json").get("private") in (True, "true")
        inherits = is_listed and bool(lerna_version(sources))
    elif kind == "Cargo.toml":
        is_private |= _is_unpublished(ParsedFile(manifest.source, "toml"), sources)
    elif kind == "pyproject.toml":
        project = ParsedFile(manifest.source, "toml")
        is_private |= any(str(each).startswith("Private ::") for each in project.items("project", "classifiers"))
        is_private |= False in (project.get("tool", "uv", "package"), project.get("tool", "poetry", "package-mode"))
    name = manifest.name or (sources.root / folder).name
    version = None if manifest.is_dynamic else manifest.version
    return Member(folder, path, name, version, is_private, is_listed, inherits)


def _is_unpublished(crate: ParsedFile, sources: Sources) -> bool:
    publish = crate.get("package", "publish")
    if isinstance(publish, dict) and (workspace := parsed(sources.root / "Cargo.toml", "toml", sources)):
        publish = workspace.get("workspace", "package", "publish")
    return publish in (False, [])
