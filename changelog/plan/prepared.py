"""Recognising a release that has its section in the changelog, but no tag yet."""

import logging
from collections.abc import Collection, Sequence
from contextlib import suppress
from pathlib import Path

from changelog.config import Config, Selection
from changelog.document.changelog_file import ChangelogFile
from changelog.history.work_tree import WorkTree
from changelog.jobs.next_version import next_bump
from changelog.jobs.show import section_notes, versions_in
from changelog.model.bump import Bump
from changelog.releases import WindowReader
from changelog.support.errors import ChangelogError
from changelog.support.files import decode_text
from changelog.tag_names import by_version, parse_version
from changelog.updating.location import changelog_path
from changelog.updating.update import plan_update

log = logging.getLogger(__name__)

_EDITS_OF_NOTES = 20
"""More commits than a release pull request is likely to spend on the changelog."""


def prepared_tag(file: ChangelogFile, bump: Bump, tags: Collection[str], config: Config) -> str | None:
    """The tag for the changelog's newest version, if that has none and comes after the latest release."""
    ours = parse_version(bump.version)
    headings = [version for name in versions_in(file.path, file.text) if (version := parse_version(name))]
    newest = next((each for each in headings if ours and each.series in ("", ours.series)), None)
    if ours is None or newest is None:
        return None
    if bump.previous and newest.precedence <= by_version(bump.previous):
        return None
    for version in filter(None, map(parse_version, tags)):
        if (version.series, version.precedence) == (ours.series, newest.precedence):
            return None
    # Before the first tag, only the heading can tell that tags begin with `v`.
    prefix = ours.prefix if bump.previous else ours.prefix or newest.prefix
    tag = prefix + newest.bare
    return None if config.git.tag_pattern and not config.git.tag_pattern.search(tag) else tag


def preparing_commit(tree: WorkTree, file: ChangelogFile, tag: str) -> str | None:
    """The commit of this branch that gave the release's section its present text, or None if that is uncommitted.

    For a release pull request, it is the merge. What came after it belongs to the next release.
    """
    path = file.path.resolve()
    notes = _notes_in(file.text, path, tag)
    found = None
    for commit in tree.git.run("rev-list", "--first-parent", tree.head, "--", tree.name_of(path)).split():
        text = decode_text(tree.content_at(commit, path) or b"", file.path.name, "surrogateescape")
        if _notes_in(text, path, tag) != notes:
            break
        found = commit
    return found


def _notes_in(text: str, path: Path, tag: str) -> list[str] | None:
    """The words of a section, which a formatter or a checkout's line ends leave as they are."""
    notes = section_notes(path, text, tag)
    return None if notes is None else notes.split()


def has_higher_numbers(tag: str, other: str) -> bool:
    """Compare without the labels of pre-releases."""
    return by_version(tag)[0] > by_version(other)[0]


def warn_of_other_work(tree: WorkTree, readers: Sequence[WindowReader], config: Config, tag: str, commit: str) -> None:
    """Say what the branch has gained while the release was waiting for its tag."""
    if commit != tree.head:
        log.warning("%s goes on %s, which prepared it; later commits wait for the next release", tag, commit[:7])
    path = changelog_path(config)
    # The notes cannot list the commits that wrote them.
    writers = tree.git.run(
        "rev-list", f"--max-count={_EDITS_OF_NOTES}", commit, "--", tree.name_of(path.resolve())
    ).split()
    then = Selection(head=commit, announces=True, left_out=frozenset([commit, *writers]))
    with suppress(ChangelogError):  # Advice must not stop the tag.
        called_for = next_bump(readers, config, Selection(head=commit, announces=True)).version
        if has_higher_numbers(called_for, tag):
            log.warning("%s is tagged as it was prepared, but its commits now call for %s", tag, called_for)
        elif plan_update(readers, config, then._replace(tag=tag), path).changes_file:
            log.warning("%s is tagged as it was prepared, but its notes may lack commits merged meanwhile", tag)
