"""pyproject.toml and uv.lock."""

import re

from changelog.ecosystems.own_version import Found, write_own_version
from changelog.ecosystems.source import Source
from changelog.ecosystems.spelling import spell_for
from changelog.ecosystems.structured import Structure
from changelog.ecosystems.target import Target


def write_manifest(source: Source, target: Target) -> Found:
    manifest = Structure(source, "toml")
    is_dynamic = "version" in manifest.items("project", "dynamic")
    if _poetry_plugin_sets_version(manifest):
        return Found.DYNAMIC
    tables = [("project",), ("tool", "poetry")]
    results = [write_own_version(manifest, (*table, "version"), target, "pep440") for table in tables]
    if Found.VERSION in results:
        return Found.VERSION
    return Found.DYNAMIC if is_dynamic or Found.DYNAMIC in results else Found.NOTHING


def _poetry_plugin_sets_version(manifest: Structure) -> bool:
    """Poetry wants a version even where a plugin replaces it."""
    if manifest.get("tool", "poetry-dynamic-versioning", "enable"):
        return True
    return "version" in manifest.items("project", "dynamic") and manifest.text("tool", "poetry", "version") == "0.0.0"


def write_lock(source: Source, manifest_source: Source, target: Target) -> bool:
    from packaging.version import Version

    lock = Structure(source, "toml")
    name = _normalized(Structure(manifest_source, "toml").text("project", "name"))
    has_place = False
    for index in range(len(lock.items("package"))):
        is_local = lock.table("package", index, "source").keys() & {"editable", "virtual", "directory"}
        if is_local and _normalized(lock.text("package", index, "name")) == name:
            has_place = True
            if lock.text("package", index, "version"):  # A dynamic version is not recorded.
                version = Version(spell_for(target.version, "pep440", source.name))
                lock.replace(("package", index, "version"), str(version))
    return has_place


def _normalized(name: str | None) -> str:
    return re.sub(r"[-_.]+", "-", name or "").lower()
