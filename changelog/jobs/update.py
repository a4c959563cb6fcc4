"""Bringing a changelog up to date: read the file first, and then only the history that it lacks."""

import logging
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from changelog.config import Config, Selection
from changelog.document.changelog_file import ChangelogFile, FileEdit
from changelog.document.choose import markup_of, refuse_other_markup
from changelog.document.news import Lacking, find_lacking
from changelog.document.outline import Document
from changelog.document.refusals import refuse_unread_releases
from changelog.document.restructured_text import RestructuredText
from changelog.document.style import lists_upkeep_releases
from changelog.document.work import Work
from changelog.document.writer import rendered_section
from changelog.jobs.build import Changelog, build, new_renderer
from changelog.jobs.changelog_path import RESTRUCTURED_TEXT_PRESET, changelog_path
from changelog.jobs.configure import load_config
from changelog.jobs.merging import Merger
from changelog.jobs.sources import opened
from changelog.model.context import Release
from changelog.model.history import Span, Tag
from changelog.releases import WindowReader
from changelog.releases.filters import PathFilter
from changelog.releases.series import release_tags
from changelog.releases.tags import is_skipped, one_per_commit
from changelog.render.formatting import formatted
from changelog.render.renderer import Renderer
from changelog.support.errors import ChangelogError

__all__ = ["Scope", "changelog_path", "plan_update", "plan_updates"]

log = logging.getLogger(__name__)

_TAGS_TO_PROBE = 3
"""So many lacking tags are looked at one by one, since a tag whose commits make no entry is not missed."""


class Scope(NamedTuple):
    released_only: bool = False
    """Change nothing until the file lacks a tagged release."""
    backfill: bool = False


def plan_updates(
    configs: Sequence[Config],
    selection: Selection,
    named: Path | None = None,
    scope: Scope = Scope(),  # noqa: B008
) -> list[FileEdit]:
    """Plan the update of a project's changelog, or of each package's."""
    if selection.tag == "":
        raise ChangelogError("--tag is empty; give it the version to release")
    paths = [changelog_path(config, named) for config in configs]
    for index, path in enumerate(paths):
        if any(path.resolve() == other.resolve() for other in paths[:index]):
            raise ChangelogError(f"two packages have the output {path}; give each its own")
    with opened(configs[0], selection) as readers:
        if scope.released_only and not _names_a_release(selection) and not any(each.history.tags() for each in readers):
            return []  # As a hook, it also runs before a repository's first commit.
        renderer = new_renderer(configs[0])
        return [
            plan_update(readers, config, selection, path, scope, renderer)
            for config, path in zip(configs, paths, strict=True)
        ]


def plan_update(
    readers: Sequence[WindowReader],
    config: Config,
    selection: Selection,
    path: Path,
    scope: Scope = Scope(),  # noqa: B008
    renderer: Renderer | None = None,
) -> FileEdit:
    file = ChangelogFile(path)
    if not config.provenance.has_own_template:
        refuse_other_markup(path, file.text)
        if isinstance(markup_of(path, file.text), RestructuredText):
            config, renderer = _with_restructured_text(config), None
    if file.text.strip() or _names_a_release(selection):
        config = config._replace(git=config.git._replace(limit_tags=None, limit_commits=None))
    update = _Update(readers, config, selection._replace(announces=True), file, scope, renderer or new_renderer(config))
    return FileEdit(file, update.edited_text() if file.text.strip() else update.first_text())


def _names_a_release(selection: Selection) -> bool:
    return selection.tag is not None or selection.wants_version


def _with_restructured_text(config: Config) -> Config:
    preset = load_config(RESTRUCTURED_TEXT_PRESET).changelog
    changelog = config.changelog._replace(
        header=preset.header, body=preset.body, footer=None, engine=preset.engine, trim=None, format=False
    )
    return config._replace(changelog=changelog, provenance=config.provenance._replace(body_engine=None))


class _Update:
    def __init__(
        self,
        readers: Sequence[WindowReader],
        config: Config,
        selection: Selection,
        file: ChangelogFile,
        scope: Scope,
        renderer: Renderer,
    ) -> None:
        self._readers = readers
        self._history = readers[-1].history
        self._config = config
        self._selection = selection
        self._file = file
        self._scope = scope
        self._renderer = renderer
        self._merger = Merger(file, config, renderer, self._history)

    def _build(self, selection: Selection) -> Changelog:
        return build(self._readers, self._config, selection, self._renderer.forges_asked_for())

    def first_text(self) -> str:
        """Write a new file as `generate` does."""
        changelog = self._build(self._selection)
        releases = [release for release in changelog.releases if release.version or not self._scope.released_only]
        if self._scope.released_only and not releases:
            return self._file.text
        self._require_whole(releases, changelog)
        notes = formatted(self._renderer.render(releases, changelog.hosting), self._config, self._file.path)
        reader = self._merger.reader(release.version for release in releases if release.version)
        for section in notes.sections[:2]:  # One template makes them all.
            if section.text.strip():
                rendered_section(section.text, section.release.version, self._merger.markup, reader)
        return str(notes)

    def edited_text(self) -> str:
        tags = self._release_tags()
        reader = self._merger.reader([*(tag.name for tag in tags), *filter(None, [self._selection.tag])])
        document = self._merger.read(self._file.text, reader)
        follows_style = not self._config.provenance.has_own_template
        if follows_style and lists_upkeep_releases(document):
            self._config = self._config._replace(changelog=self._config.changelog._replace(keep_empty_releases=True))
        lacking = find_lacking(document, tags, self._marking(tags))
        wanted = lacking.news + lacking.gaps if self._scope.backfill else lacking.news
        reads_all = len(self._readers) > 1 or len(wanted) > _TAGS_TO_PROBE or any(map(self._has_section, wanted))
        is_hook = self._scope.released_only and not _names_a_release(self._selection)
        if is_hook and not reads_all:
            return self._file.text
        changelog = self._build(self._selection if reads_all else self._unreleased_only())
        work = self._work(changelog, document, lacking, wanted)
        if is_hook and not work.adding:
            return self._file.text
        self._require_whole(work.adding, changelog)
        if work.adding or not document.releases:
            adding = [release.version for release in work.adding if release.version]
            refuse_unread_releases(document, adding, self._file.path)
        if not (self._scope.backfill or is_hook):
            self._report_gaps(lacking.gaps, changelog if reads_all else None)
        latest = lacking.latest_listed
        return self._merger.merged(
            document, reader, changelog, work, follows_style, lambda: self._release_of(latest) if latest else None
        )

    def _release_tags(self) -> list[Tag]:
        tags = []
        for reader in self._readers:
            paths = PathFilter(reader.history, reader.paths, self._config, self._selection)
            tags += release_tags(reader.history, self._config, paths)
        return tags

    def _marking(self, tags: Sequence[Tag]) -> set[Tag]:
        """Return the tags that may get a section."""
        return {
            tag for tag in one_per_commit(tags, self._config.git).values() if not is_skipped(tag.name, self._config.git)
        }

    def _unreleased_only(self) -> Selection:
        return self._selection._replace(unreleased=True)

    def _release_of(self, tag: Tag) -> Release | None:
        selection = Selection(current=True, head=tag.commit, skip_commits=self._selection.skip_commits)
        return next((each for each in self._build(selection).releases if each.version == tag.name), None)

    def _has_section(self, tag: Tag) -> bool:
        release = self._release_of(tag)
        return release is not None and (bool(release.commits) or self._config.changelog.keep_empty_releases)

    def _work(self, changelog: Changelog, document: Document, lacking: Lacking, wanted: Sequence[Tag]) -> Work:
        names = {tag.name for tag in wanted}
        tagged = {tag.name for tag in self._history.tags()}
        newest = next(iter(changelog.releases), None)
        unreleased = newest if newest and newest.version is None else None
        coming = newest if newest and newest.version and newest.version not in tagged else None
        section = document.section_named(coming.version or "") if coming else None
        if section and section not in [*document.drafts, *lacking.announced]:
            raise ChangelogError(
                f"{self._file.path} already has {section.name} among its finished releases; "
                "run `git fetch --tags`, or name another version with --tag"
            )
        adding = [release for release in changelog.releases if release.version in names or release is coming]
        return Work(adding, coming, unreleased, lacking.announced, adds_unreleased=not self._scope.released_only)

    def _require_whole(self, releases: Sequence[Release], changelog: Changelog) -> None:
        """A section is written once, so a later run would never add what a shallow clone lacks."""
        if cut := changelog.cut_versions.intersection(release.version for release in releases):
            raise ChangelogError(f"cannot add {min(cut)} whole: {self._history.cure_for_cut()}")

    def _report_gaps(self, gaps: Sequence[Tag], whole: Changelog | None) -> None:
        if whole:
            printed = {release.version for release in whole.releases}
            gap = next((tag for tag in gaps if tag.name in printed), None)
        else:
            probed = dict.fromkeys([*gaps[: _TAGS_TO_PROBE - 1], *gaps[-1:]])
            gap = next((tag for tag in probed if self._has_section(tag) and self._is_on_this_line(tag)), None)
        if gap:
            log.warning("%s lacks older releases, such as %s; --backfill adds them", self._file.path, gap.name)

    def _is_on_this_line(self, tag: Tag) -> bool:
        if self._config.git.branch_releases:
            return True
        return not any(self._history.walk(Span([tag.commit], [self._history.head()])))
