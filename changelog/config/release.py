"""The keys of `[release]`. docs/releasing.md describes them."""

from typing import Literal, NamedTuple

from changelog.support.patterns import Pattern

Format = Literal["json", "toml", "yaml"]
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


class ReleaseSection(NamedTuple):
    commit_message: str = "chore(release): {tag}"
    tag_type: Literal["annotated", "lightweight"] = "annotated"
    update_changelog: bool = True
    version_files: tuple[VersionFile, ...] | None = None
    manifests: bool | None = None
    """Whether the known manifests are found unasked. Unset, they are when there are no `version_files`."""
