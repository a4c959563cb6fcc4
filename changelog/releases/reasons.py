"""Saying why a commit is in its release, for `changelog explain`."""

from collections.abc import Collection

from changelog.config.schema import GitSection
from changelog.model.history import History, Tag
from changelog.model.journal import Journal
from changelog.releases.tags import counted_tags
from changelog.releases.window import Window
from changelog.support.patterns import Pattern
from changelog.tag_names import is_prerelease


def note_release(
    journal: Journal,
    window: Window,
    history: History,
    tags: Collection[Tag],
    options: GitSection,
    pattern: Pattern | None,
) -> None:
    """`tags` are those that mark releases."""
    commit, sections = journal.watched, window.sections
    if commit is None or commit not in sections.graph.position:
        return
    rank = sections.rank_of(commit)
    tag, shipping = sections.tag_of(rank), window.releases.tag_of(window.releases.rank_of(commit))
    if tag and tag.commit == commit:
        reason = f"{tag.name}, because that tag is on this commit"
    elif tag and sections.is_on_another_branch(rank):
        reason = f"{tag.name}, because it is the earliest tag that reaches this commit, although on another branch"
    elif tag:
        reason = f"{tag.name}, because it is the earliest tag that reaches this commit"
    elif shipping:
        reason = f"unreleased here, but shipped by {shipping.name}, which this branch never merged"
    else:
        reason = "unreleased, because no release tag on this branch reaches it"
    journal.note(commit, "release", reason)
    for other in counted_tags(
        (each for each in history.tags() if each.commit == commit and each != tag), options, pattern
    ):
        if other not in tags and options.version_tags_only:
            journal.note(commit, "tag", f"{other.name} is no release of this project, under git.version_tags_only")
        elif options.fold_prereleases and is_prerelease(other.name):
            journal.note(commit, "tag", f"{other.name} is folded into a later release, under git.fold_prereleases")
    if rank not in window.ranks:
        journal.dropped(commit, "its release is outside git.limit_tags")
