"""The ecosystems that are known by the names of their files. A new one is a module and an item here."""

from pathlib import Path

from changelog.ecosystems import cargo, helm, npm, python
from changelog.ecosystems.editing import Sources
from changelog.ecosystems.protocol import Ecosystem, Manifest

ECOSYSTEMS = (python.Python(), npm.Npm(), cargo.Cargo(), helm.Helm())


def ecosystem_of(file_name: str) -> Ecosystem | None:
    """Return the ecosystem whose manifest or lock has this name."""
    return next((each for each in ECOSYSTEMS if each.is_manifest(file_name) or file_name in each.lock_names), None)


def read_manifest(sources: Sources, path: Path) -> Manifest | None:
    """Read the manifest at `path`. Return None if the file is missing, or its name is not that of a manifest."""
    for ecosystem in ECOSYSTEMS:
        if ecosystem.is_manifest(path.name) and (source := sources.open(path)):
            return ecosystem.read(source, sources)
    return None
