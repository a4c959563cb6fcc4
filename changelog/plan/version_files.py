"""Handing a release's version to the files of its project or package."""

from collections.abc import Sequence

from changelog.config import Config
from changelog.ecosystems import Sources, Target, inside, write_version
from changelog.tag_names import bare_version
from changelog.updating.location import changelog_path


def put_version(sources: Sources, config: Config, tag: str, current: Sequence[str], may_lower: bool) -> None:
    """Edit the files in memory. `current` are the tags whose versions they may hold now."""
    package = config.provenance.package
    folder = sources.root / package.folder if package else config.workdir
    entries, manifests = config.release.version_files, config.release.manifests
    if package and package.version_files is not None:
        entries = package.version_files
    if package and package.manifests is not None:
        manifests = package.manifests
    if manifests is None:
        manifests = entries is None
    versions = tuple(map(bare_version, current))
    name = package.name if package else None
    target = Target(sources, inside(sources.root, folder), bare_version(tag), versions, name, may_lower)
    write_version(target, entries or (), manifests, changelog_path(config).resolve())
