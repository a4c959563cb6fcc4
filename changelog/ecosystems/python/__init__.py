"""Python: pyproject.toml, the file that its build backend takes the version from, and uv.lock."""

import re

from changelog.ecosystems.editing import ParsedFile, Source, Sources, Target
from changelog.ecosystems.protocol import Ecosystem, Manifest
from changelog.ecosystems.python.backends import dynamic_version


class Python(Ecosystem):
    manifest_names = ("pyproject.toml",)
    lock_names = ("uv.lock",)
    spelling = "pep440"

    def read(self, source: Source, sources: Sources) -> Manifest:
        file = ParsedFile(source, "toml")
        name = file.text("project", "name") or file.text("tool", "poetry", "name")
        places = file.places_at(("project", "version"), ("tool", "poetry", "version"))
        is_dynamic = bool(file.get("tool", "poetry-dynamic-versioning", "enable"))
        if "version" in file.items("project", "dynamic"):
            if not places and (named := dynamic_version(file, sources)):
                return Manifest(source, name, named, is_dynamic, needs_evidence=True)
            # Poetry keeps a "dynamic" version in its own table, and wants 0.0.0 there if a plugin sets it.
            is_dynamic |= not places or file.text("tool", "poetry", "version") == "0.0.0"
        return Manifest(source, name, places, is_dynamic)

    def write_lock(self, source: Source, manifest: Manifest, target: Target) -> bool:
        from packaging.version import Version

        lock = ParsedFile(source, "toml")
        name = normalized_name(
            ParsedFile(manifest.source, "toml").text("project", "name")
        )  # uv does not read Poetry's table.
        has_entry = False
        for index in range(len(lock.items("package"))):
            is_local = lock.table("package", index, "source").keys() & {"editable", "virtual", "directory"}
            if is_local and normalized_name(lock.text("package", index, "name")) == name:
                has_entry = True
                if lock.text("package", index, "version"):  # A dynamic version is not recorded.
                    version = Version(target.version_for(source, self.spelling))
                    lock.replace(("package", index, "version"), str(version))
        return has_entry


def normalized_name(name: str | None) -> str:
    return re.sub(r"[-_.]+", "-", name or "").lower()
