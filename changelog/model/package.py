"""A package of a monorepo, and the files that hold a version."""

import posixpath
from pathlib import Path
from typing import Literal, NamedTuple

from changelog.support.patterns import Glob, Pattern

Format = Literal["json", "toml", "yaml", "xml"]
Spelling = Literal["tag", "semver", "pep440"]


class VersionFile(NamedTuple):
    path: str
    """A path or a glob, relative to the project or package. A leading `/` is the repository's root."""
    pattern: Pattern | None = None
    key: str | None = None
    format: Format | None = None
    markers: bool = False
    lines: Pattern | None = None
    optional: bool = False
    spelling: Spelling | None = None


class PackageBump(NamedTuple):
    """The keys of `[bump]` that a package can set for itself."""

    features_always_bump_minor: bool | None = None
    breaking_always_bump_major: bool | None = None
    initial_tag: str | None = None
    untagged_version: str | None = None


class Package(NamedTuple):
    """Its fields are the keys of a `[[package]]` table."""

    name: str
    path: str
    tag_pattern: Pattern | None = None
    output: Path | None = None
    version_files: tuple[VersionFile, ...] | None = None
    manifests: bool | None = None
    include_paths: tuple[Glob, ...] = ()
    exclude_paths: tuple[Glob, ...] = ()
    bump: PackageBump = PackageBump()

    @property
    def folder(self) -> str:
        """The path in git's spelling; `.` for the root."""
        return posixpath.normpath(self.path.replace("\\", "/"))
