"""Gerrit's NoteDb: changes and votes that are kept in git refs."""

from changelog.config.formats import GerritSection
from changelog.model.flag import Flag
from changelog.model.formats import Format, ReviewSource
from changelog.model.reviews import ReviewRequest


def _add_reviews(request: ReviewRequest, keys: GerritSection) -> None:
    from changelog.formats.gerrit.reviews import add_reviews

    add_reviews(request, keys)


FORMAT = Format(
    "gerrit",
    [Flag("--gerrit", "Add changes and votes from Gerrit's NoteDb refs.", "gerrit.enabled")],
    reviews=ReviewSource("enabled", _add_reviews),
)
