"""One package of release-please: its name, tags and bump rules."""

import posixpath
import re
from typing import NamedTuple

from changelog.setup.importers.common import Project, Settings, Table
from changelog.setup.importers.common.untagged import is_ahead_of_tags
from changelog.setup.importers.release_please.files import extra_files, files_of_release_type, workspace_locks

_MANIFESTS = {"node": "package.json", "expo": "package.json", "rust": "Cargo.toml", "helm": "Chart.yaml"}
_TYPES_BY_FILE = {"package.json": "node", "pyproject.toml": "python", "setup.py": "python", "Cargo.toml": "rust"}
_TYPES_STARTING_AT_0_1 = ("python", "rust", "r", "terraform-module", "krm-blueprint")


class ImportedPackage(NamedTuple):
    name: str
    path: str
    kind: str
    tag_prefix: str
    initial_version: str
    untagged_version: str | None
    """The version that the tool has recorded, spelt as a tag, if no tag has reached it."""
    changelog: str
    """The path of its changelog, from the root of the repository."""
    excluded: list[str]
    bump: Table
    version_files: list[str | Table]
    settings: Settings


def read_package(path: str, settings: Settings, project: Project, manifest: str) -> ImportedPackage:
    """Read one package. `manifest` is the tool's file of versions, or empty if it runs without one."""
    key, path = path, posixpath.normpath(path)
    found = (kind for name, kind in _TYPES_BY_FILE.items() if project.has(f"{path}/{name}"))
    kind = settings.text("release-type") or next(found, "simple")
    name = settings.text("package-name", _name_in_manifest(kind, path, project))
    component = settings.text("component") or re.sub(r"^@[\w-]+/", "", name)
    prefix = "v" if settings.flag("include-v-in-tag", True) else ""
    separator = settings.text("tag-separator", "/" if kind.startswith("ruby") else "-")
    if settings.flag("include-component-in-tag", bool(manifest)) and component:
        prefix = component + separator + prefix
    changelog = settings.text("changelog-path", "NEWS.md" if kind == "r" else "CHANGELOG.md")
    recorded = project.value(manifest, key)
    current = str(recorded or project.current_version(prefix))
    files = files_of_release_type(kind, path, name or component, settings, project)
    files += workspace_locks(kind, path, plugin_names(settings), project)
    files += extra_files(path, current, settings, project)
    if recorded:
        files.append({"path": f"/{manifest}", "key": f"$['{key}']"})
    is_untagged = recorded not in (None, "0.0.0") and is_ahead_of_tags(str(recorded), prefix, project)
    return ImportedPackage(
        name=component or (posixpath.basename(path) if path != "." else project.folder.resolve().name),
        path=path,
        kind=kind,
        tag_prefix=prefix,
        initial_version=settings.text("initial-version", "0.1.0" if kind in _TYPES_STARTING_AT_0_1 else "1.0.0"),
        untagged_version=f"{prefix}{recorded}" if is_untagged else None,
        changelog=posixpath.normpath(posixpath.join(path, changelog)).lstrip("/"),
        excluded=[f"{each.strip('/')}/**" for each in settings.texts("exclude-paths")],
        bump=_bump(settings),
        version_files=files,
        settings=settings,
    )


def _name_in_manifest(kind: str, folder: str, project: Project) -> str:
    if kind == "dart":
        return str(project.value(f"{folder}/pubspec.yaml", "name") or "")
    return project.package_name(f"{folder}/{_MANIFESTS[kind]}") if kind in _MANIFESTS else ""


def plugin_names(settings: Settings) -> list[str]:
    return [str(each.get("type") if isinstance(each, dict) else each) for each in settings.items("plugins") or ()]


def _bump(settings: Settings) -> Table:
    bump: Table = {}
    if settings.flag("bump-minor-pre-major"):
        bump["breaking_always_bump_major"] = False
    if settings.flag("bump-patch-for-minor-pre-major"):
        bump["features_always_bump_minor"] = False
    versioning = settings.text("versioning", "default")
    if versioning in ("always-bump-patch", "always-bump-minor", "always-bump-major"):
        bump = {"rules": [{"message": "", "level": versioning.removeprefix("always-bump-")}]}
    elif versioning != "default":
        settings.leave_out("versioning")
    return bump
