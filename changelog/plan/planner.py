"""Deciding what one project or package releases. Nothing is changed here."""

import logging
from collections.abc import Sequence
from typing import NamedTuple

from changelog.config import Config, Selection
from changelog.document.changelog_file import ChangelogFile, FileEdit
from changelog.ecosystems import Sources, inside
from changelog.history.work_tree import WorkTree
from changelog.jobs.next_version import next_bump
from changelog.jobs.show import section_notes
from changelog.model.bump import Bump
from changelog.pipeline.build import build, coming_release_only, new_renderer
from changelog.plan.prepared import has_higher_numbers, prepared_tag, preparing_commit, warn_of_other_work
from changelog.plan.version_files import put_version
from changelog.releases import WindowReader
from changelog.support.errors import ChangelogError
from changelog.tag_names import is_prerelease
from changelog.updating.location import changelog_path
from changelog.updating.update import plan_update

log = logging.getLogger(__name__)


class PlannedRelease(NamedTuple):
    config: Config
    tag: str
    previous: str | None
    notes: str
    edit: FileEdit | None = None
    """That of the changelog."""
    current: tuple[str, ...] = ()
    """The tags whose versions the version files may hold now."""
    commit: str | None = None
    """The commit to tag, if the release is prepared and lacks nothing else."""


class Planner:
    def __init__(self, tree: WorkTree, readers: Sequence[WindowReader], selection: Selection, tags: bool) -> None:
        """`tags` tells whether this run goes as far as tagging."""
        self._tree = tree
        self._readers = readers
        self._selection = selection._replace(announces=True, bump=True)
        self._tags = tags

    def plan(self, config: Config) -> PlannedRelease | None:
        if self._selection.tag and self._is_made(self._selection.tag):
            return None
        bump = self._next_bump(config)
        if not config.release.update_changelog:
            return self._without_changelog(config, bump)
        path = changelog_path(config)
        inside(self._tree.root, path)
        file = ChangelogFile(path)
        prepared = prepared_tag(file, bump, self._tree.tags, config)
        if prepared and (prepared == bump.version or not self._version_is_chosen):
            return self._continued(config, bump, file, prepared)
        return self._written(config, bump, bump.version, prepared) if bump.is_release else None

    def _next_bump(self, config: Config) -> Bump:
        """Without new commits, only a pre-release can be promoted. So the same command never releases twice."""
        selection = self._selection
        changelog = build(self._readers, *coming_release_only(config, selection))
        assert changelog.bump
        if changelog.unreleased or not changelog.bump.previous:
            return changelog.bump
        if selection.tag:
            raise ChangelogError(
                f"there is no commit since {changelog.bump.previous} to release as {selection.tag}; "
                "to finish a pre-release, pass --final"
            )
        return next_bump(self._readers, config, selection._replace(level=None))

    @property
    def _version_is_chosen(self) -> bool:
        selection = self._selection
        return bool(selection.tag or selection.level or selection.pre or selection.final)

    def _is_made(self, tag: str) -> bool:
        """Whether a tag that the user named is on the current commit already, as after the same command."""
        if tag in self._tree.tags and self._tree.ask("rev-parse", f"refs/tags/{tag}^{{commit}}") == self._tree.head:
            return True
        self._tree.require_free_tag(tag)
        return False

    def _continued(self, config: Config, bump: Bump, file: ChangelogFile, tag: str) -> PlannedRelease | None:
        """Go on with a prepared release: only tag it if it is committed whole, or else complete it."""
        commit = preparing_commit(self._tree, file, tag)
        if commit and self._files_hold(config, bump, tag):
            if self._tags:
                warn_of_other_work(self._tree, self._readers, config, tag, commit)
                notes = section_notes(file.path, file.text, tag) or ""
                return PlannedRelease(config, tag, bump.previous, notes, commit=commit)
            if commit == self._tree.head:
                log.warning("%s is prepared already; `changelog release` tags it", tag)
                return None
        completed = self._written(config, bump, tag, None)
        if not bump.is_release or not has_higher_numbers(bump.version, tag):
            return completed
        # A version that was chosen for these very commits stands, and no pre-release becomes final unasked.
        has_new_entries = completed.notes != section_notes(file.path, file.text, tag)
        if has_new_entries and not is_prerelease(tag):
            return self._written(config, bump, bump.version, tag)
        log.warning("%s stays as it was prepared, but its commits call for %s", tag, bump.version)
        return completed

    def _files_hold(self, config: Config, bump: Bump, tag: str) -> bool:
        committed = Sources(self._tree.root, self._tree.committed_content)
        put_version(committed, config, tag, [bump.previous] if bump.previous else [], may_lower=True)
        return all(source.new() == source.old for source in committed.opened())

    def _written(self, config: Config, bump: Bump, tag: str, superseded: str | None) -> PlannedRelease:
        selection = self._selection
        if tag != bump.version:
            selection = selection._replace(tag=tag, bump=False)
        path = changelog_path(config)
        edit = plan_update(self._readers, config, selection, path)
        notes = section_notes(path, edit.text, tag)
        if notes is None:
            notes = self._rendered_notes(config, selection)
        current = tuple(filter(None, (bump.previous, superseded)))
        return PlannedRelease(config, tag, bump.previous, notes, edit, current)

    def _without_changelog(self, config: Config, bump: Bump) -> PlannedRelease | None:
        if not bump.is_release:
            return None
        notes = self._rendered_notes(config, self._selection)
        current = (bump.previous,) if bump.previous else ()
        return PlannedRelease(config, bump.version, bump.previous, notes, current=current)

    def _rendered_notes(self, config: Config, selection: Selection) -> str:
        renderer = new_renderer(config)
        changelog = build(self._readers, *coming_release_only(config, selection), renderer.forges_asked_for())
        return "".join(renderer.section(release) for release in changelog.releases[:1])
