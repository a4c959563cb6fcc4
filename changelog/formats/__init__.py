"""The open formats. Each is one folder and one row of this table; only a run that uses it imports its readers."""

from changelog.formats import cdevents, gerrit, nostr, vccp

FORMATS = (
    gerrit.FORMAT,
    cdevents.FORMAT,
    nostr.FORMAT,
    vccp.FORMAT,
)
