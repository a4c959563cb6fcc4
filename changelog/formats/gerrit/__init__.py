"""Gerrit's NoteDb: changes and votes that are kept in git refs."""

from collections.abc import Mapping
from pathlib import Path
from types import MappingProxyType
from typing import NamedTuple

from changelog.model.flag import Flag
from changelog.model.formats import Format, ReviewSource
from changelog.model.reviews import ReviewRequest


class GerritSection(NamedTuple):
    enabled: bool = False
    url: str | None = None
    repository: Path | None = None
    accounts: Mapping[str, str] = MappingProxyType({})


def _add_reviews(request: ReviewRequest, keys: GerritSection) -> None:
    from changelog.formats.gerrit.reviews import add_reviews

    add_reviews(request, keys)


FORMAT = Format(
    "gerrit",
    GerritSection(),
    [Flag("--gerrit", "Add changes and votes from Gerrit's NoteDb refs.", "gerrit.enabled")],
    reviews=ReviewSource("enabled", _add_reviews),
)
