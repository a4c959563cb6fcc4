"""Recognising a release that has its section in the changelog, but no tag yet."""

from collections.abc import Collection
from pathlib import Path

from changelog.config import Config
from changelog.document.changelog_file import ChangelogFile
from changelog.jobs.release.work_tree import WorkTree
from changelog.jobs.show import section_notes, versions_in
from changelog.model.precedence import by_version, parse_version
from changelog.model.versions import Bump
from changelog.support.files import decode_text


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
    tag = prefix + newest.core + newest.suffix + newest.build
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
