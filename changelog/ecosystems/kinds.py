"""The manifests that are known by name. A new kind is a module and a row here."""

from collections.abc import Callable
from typing import NamedTuple

from changelog.config.release import Spelling
from changelog.ecosystems import cargo, helm, npm, pyproject
from changelog.ecosystems.own_version import Found
from changelog.ecosystems.source import Source
from changelog.ecosystems.target import Target


class Kind(NamedTuple):
    manifest: str
    spelling: Spelling
    write_manifest: Callable[[Source, Target], Found]
    locks: tuple[str, ...] = ()
    write_lock: Callable[[Source, Source, Target], bool] | None = None
    """It takes the lock and the manifest, and tells whether the lock has an entry for that manifest."""


KINDS = (
    Kind("pyproject.toml", "pep440", pyproject.write_manifest, ("uv.lock",), pyproject.write_lock),
    Kind("package.json", "semver", npm.write_manifest, ("package-lock.json", "npm-shrinkwrap.json"), npm.write_lock),
    Kind("Cargo.toml", "semver", cargo.write_manifest, ("Cargo.lock",), cargo.write_lock),
    Kind("Chart.yaml", "semver", helm.write_manifest),
)


def kind_of(file_name: str) -> Kind | None:
    return next((kind for kind in KINDS if file_name in (kind.manifest, *kind.locks)), None)
