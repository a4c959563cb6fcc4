"""Code collaboration on Nostr: deployed NIP-34, and the draft before it."""

from importlib.util import find_spec

from changelog.config.formats import NostrSection
from changelog.model.flag import Flag
from changelog.model.formats import Format, HistorySource, ReviewSource
from changelog.model.history import History, Surroundings
from changelog.model.reviews import ReviewRequest
from changelog.support.errors import ChangelogError


def _require_extra() -> None:
    if not (find_spec("nostr_sdk") and find_spec("websockets")):
        raise ChangelogError("reading Nostr needs the `nostr` extra; run `pip install 'commit-changelog[nostr]'`")


def _add_reviews(request: ReviewRequest, keys: NostrSection) -> None:
    _require_extra()
    from changelog.formats.nostr.reviews import add_reviews

    add_reviews(request, keys)


def _open_history(surroundings: Surroundings, keys: NostrSection) -> History:
    _require_extra()
    from changelog.formats.nostr.history import NostrHistory

    return NostrHistory(surroundings, keys)


FORMAT = Format(
    "nostr",
    [
        Flag("--nostr SOURCE", "Add pull requests, patches and issues from a Nostr file or relay.", "nostr.reviews"),
        Flag("--nostr-repo ADDRESS", "The Nostr repository whose maintainers to trust.", "nostr.repo"),
        Flag("--from-nostr SOURCE", "Read the history from a Nostr file or relay instead of git.", "nostr.history"),
    ],
    history=HistorySource("history", _open_history),
    reviews=ReviewSource("reviews", _add_reviews),
)
