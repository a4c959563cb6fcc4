"""The `Release-As:` line, by which a commit names the next version."""

import re
from collections.abc import Sequence

from changelog.commits.comments import without_comments
from changelog.commits.reverts import cancelled
from changelog.config import Selection
from changelog.config.schema import GitSection
from changelog.messages.quoted_notes import without_quoted_notes
from changelog.model.bump import NamedVersion
from changelog.model.history import CLIFF_IGNORE_FILE, History, Revision
from changelog.model.journal import Journal

_LINE = r"(?im)(?<=\n)release-as:[ \t]*(\S+[ \t\r]*$|v?[0-9].*)"
"""A version with words after it is taken whole, to be refused rather than overlooked."""


def named_in(message: str) -> str | None:
    """Return the version of the message's last such line."""
    if "-as:" not in message.lower():
        return None
    found: list[str] = re.findall(_LINE, without_quoted_notes(without_comments(message)))
    return found[-1].rstrip() if found else None


def named_version(
    revisions: Sequence[Revision], history: History, options: GitSection, selection: Selection
) -> NamedVersion | None:
    """Find the newest commit that names a version, whether or not it makes an entry. `revisions` come oldest first."""
    notes = history.notes() if options.notes_ref else {}
    messages = [(revision.id, notes.get(revision.id, revision.message)) for revision in revisions]
    messages += [("", message) for message in selection.with_commits]
    found = [NamedVersion(version, commit) for commit, message in messages if (version := named_in(message))]
    if not found:
        return None
    withdrawn = cancelled(revisions, Journal(), remote=history.remote_url())
    withdrawn |= {*history.ignore_list(CLIFF_IGNORE_FILE), *selection.skip_commits}
    return next((named for named in reversed(found) if named.commit not in withdrawn), None)
