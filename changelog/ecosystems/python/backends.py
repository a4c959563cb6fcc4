"""Where each Python build backend finds a version that pyproject.toml calls dynamic."""

import re

from changelog.ecosystems.editing import ParsedFile, Place, Source, Sources
from changelog.ecosystems.python.modules import Modules
from changelog.ecosystems.scripts import lone_version, open_named
from changelog.support.errors import ChangelogError
from changelog.support.patterns import compile_pattern


def dynamic_version(file: ParsedFile, sources: Sources) -> list[Place]:
    """Return the place that the backend reads. There is none if the version comes from the tag."""
    folder = file.source.path.parent
    modules = Modules(folder, sources, file.table("tool", "setuptools", "package-dir"))
    for tool, default_source in (("hatch", "regex"), ("pdm", "file")):
        settings = file.table("tool", tool, "version")
        path = settings.get("path") or settings.get("from")
        if isinstance(path, str) and settings.get("source", default_source) in (default_source, "code"):
            source = open_named(sources, folder / path)
            if source and isinstance(pattern := settings.get("pattern"), str):
                return _at_pattern(source, pattern)
            names = [settings["expression"]] if "expression" in settings else ["__version__", "VERSION", "version"]
            return next(filter(None, (modules.variable(source, str(name)) for name in names)), [])
    setuptools = ("tool", "setuptools", "dynamic", "version")
    if attribute := file.text(*setuptools, "attr"):
        return modules.attribute(attribute)
    if path := file.text(*setuptools, "file") or file.text(*setuptools, "file", 0):
        return lone_version(open_named(sources, folder / path))
    if re.match(r"flit(_core)?\.", file.text("build-system", "build-backend") or ""):
        module = file.text("tool", "flit", "module", "name") or file.text("project", "name") or ""
        return modules.attribute(f"{module.replace('-', '_')}.__version__")
    return []


def _at_pattern(source: Source, pattern: str) -> list[Place]:
    try:
        compiled = compile_pattern(f"(?m){pattern}")
    except ChangelogError:  # The backend reports that.
        return []
    group = compiled.group_number("version") or 1
    found = next(iter(compiled.find_all(source.text)), None)
    return [Place.at(source, found.span(group))] if found and found.groups() and found[group] else []
