"""The keys of `[release]`. docs/releasing.md describes them."""

from typing import NamedTuple


class VersionFile(NamedTuple):
    path: str


class ReleaseSection(NamedTuple):
    version_files: tuple[VersionFile, ...] | None = None
