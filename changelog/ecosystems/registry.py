"""The ecosystems that are known by the names of their files. A new one is a module and an item here."""

from pathlib import Path

from changelog.ecosystems import (
    cargo,
    cmake,
    dart,
    dotnet,
    elixir,
    gradle,
    helm,
    maven,
    npm,
    php,
    plain_version,
    python,
    r,
    ruby,
)
from changelog.ecosystems.editing import Sources
from changelog.ecosystems.protocol import Ecosystem, Manifest
from changelog.ecosystems.python import setuptools

ECOSYSTEMS = (
    python.Python(),
    npm.Npm(),
    cargo.Cargo(),
    helm.Helm(),
    setuptools.Setuptools(),
    ruby.Ruby(),
    php.Php(),
    dart.Dart(),
    elixir.Elixir(),
    r.R(),
    cmake.CMake(),
    maven.Maven(),
    gradle.Gradle(),
    dotnet.DotNet(),
    plain_version.PlainVersion(),  # Last, since a manifest that reads such a file decides its spelling.
)


def ecosystem_of(file_name: str) -> Ecosystem | None:
    """Return the ecosystem whose manifest or lock has this name."""
    return next((each for each in ECOSYSTEMS if each.is_manifest(file_name) or file_name in each.lock_names), None)


def read_manifest(sources: Sources, path: Path) -> Manifest | None:
    """Read the manifest at `path`. Return None if the file is missing, or its name is not that of a manifest."""
    for ecosystem in ECOSYSTEMS:
        if ecosystem.is_manifest(path.name) and (source := sources.open(path)):
            return ecosystem.read(source, sources)
    return None
