"""The keys of the open formats. docs/sources.md describes them."""

from collections.abc import Mapping
from datetime import timedelta
from pathlib import Path
from types import MappingProxyType
from typing import Literal, NamedTuple


class GerritSection(NamedTuple):
    enabled: bool = False
    url: str | None = None
    repository: Path | None = None
    accounts: Mapping[str, str] = MappingProxyType({})


class CdeventsSection(NamedTuple):
    file: Path | None = None
    repository: str | None = None
    commit_path: str | None = None
    source: str | None = None
    cloudevents: bool = False


class NostrSection(NamedTuple):
    reviews: str | None = None
    history: str | None = None
    repo: str | None = None
    branch: str | None = None
    url: str | None = None
    maintainers_only: bool = False
    timeout: timedelta = timedelta(seconds=30)


class VccpSection(NamedTuple):
    file: Path | None = None
    branch: str | None = None
    names: Literal["client", "server"] = "client"
    line_counts: bool = True
