"""Reading past the words that git, forges and bots put into a message."""

from changelog.commits.comments import without_comments
from changelog.commits.squashes import squashed_messages
from changelog.commits.weight import Weight, weight_of
from changelog.config.schema import GitSection
from changelog.messages.closed_issues import issues_closed_by
from changelog.messages.forge_wordings import OPENINGS, ForgeMessage, pull_reference, read_forge_message, with_reference
from changelog.messages.quoted_notes import without_quoted_notes
from changelog.messages.release_notes import release_note_of
from changelog.model.context import Commit
from changelog.model.journal import Journal


def without_forge_words(commits: list[Commit], options: GitSection, journal: Journal) -> list[Commit]:
    """Leave of each message what the project's people wrote, and drop the commits of which nothing is left."""
    kept = []
    for commit in commits:
        message = commit.message
        if "\n<!--" in message:
            commit.reword(message := without_comments(message))
            journal.note(commit.id, "forge", "git.forge_messages leaves out its HTML comments")
        if message.startswith(OPENINGS) and (forged := read_forge_message(message)):
            if forged.title:
                message = forged.as_written_by_hand()
                commit.reword(message)
                journal.note(commit.id, "forge", f"git.forge_messages reads {forged.writer}'s wording as {message!r}")
            elif _has_entries(commit, forged, options) or _has_details(commit, forged, options):
                pass  # The rules for squashes and merges find them.
            elif options.release_note_footers and _has_footer(commit, options):
                pass  # The footer gives it words, or declines its commits.
            elif forged.stand_in and may_be_squash(commit, options):
                message = forged.stand_in
                commit.reword(message)
                journal.note(commit.id, "forge", f"git.forge_messages lets {message!r} stand in for its title")
            else:
                journal.dropped(commit.id, f"git.forge_messages: it is a merge in {forged.writer}'s wording")
                continue
        elif "See merge request " in message:
            # GitLab's squash, where the project merges by fast-forward.
            commit.reword(message := with_reference(message, pull_reference(message)))
        if "\n" in message and (own := without_quoted_notes(message)) is not message:
            commit.reword(own)
            journal.note(commit.id, "quotes", "git.forge_messages leaves out the notes that it quotes of a dependency")
        kept.append(commit)
    return kept


def may_be_squash(commit: Commit, options: GitSection) -> bool:
    """Whether the commit may stand for a whole branch. A true merge does so only if just first parents are read."""
    return options.first_parent or not commit.merge_commit


def _has_footer(commit: Commit, options: GitSection) -> bool:
    note = release_note_of(commit.message)
    return bool(note and (note.texts or (note.skip and not may_be_squash(commit, options))))


def _has_details(commit: Commit, untitled: ForgeMessage, options: GitSection) -> bool:
    """Whether it is a true merge with a number or closed issues to hand to its commits."""
    return not may_be_squash(commit, options) and bool(untitled.reference or issues_closed_by(commit.message))


def _has_entries(commit: Commit, untitled: ForgeMessage, options: GitSection) -> bool:
    if not untitled.body:
        return False
    if may_be_squash(commit, options) and squashed_messages(commit.message, options.lenient):
        return True
    return weight_of(commit.message) == Weight.BREAKING
