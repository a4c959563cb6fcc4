"""Bringing the text of an existing changelog up to date."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from copy import copy
from pathlib import Path

from changelog.commits.read import read_commits
from changelog.config import Config, Selection
from changelog.config.schema import DEFAULT_FILE
from changelog.document.changelog_file import ChangelogFile, FileEdit
from changelog.document.fresh import NoHeadingError
from changelog.document.merge import Merge
from changelog.jobs.build import Changelog, build, new_renderer
from changelog.jobs.sources import opened
from changelog.model.context import Release
from changelog.model.journal import Journal
from changelog.model.notes import Notes, Section
from changelog.releases import WindowReader
from changelog.releases.statistics import diff_measurer, summarizer
from changelog.render.formatting import formatted
from changelog.render.renderer import Renderer
from changelog.support.errors import ChangelogError
from changelog.support.writing import is_standard_output

EARLIER_DRAFTS = 40


def changelog_path(config: Config, named: Path | None = None) -> Path:
    """Return the file that was named, else the configured output, else the project's changelog."""
    if named:
        return config.workdir / named
    if config.changelog.output and not is_standard_output(config.changelog.output):
        return config.changelog.output
    return config.workdir / DEFAULT_FILE


def plan_updates(
    configs: Sequence[Config], selection: Selection, named: Path | None = None, released_only: bool = False
) -> list[FileEdit]:
    """Plan the update of a project's changelog, or of each package's."""
    if selection.tag == "":
        raise ChangelogError("--tag is empty; give it the version to release")
    paths = [changelog_path(config, named) for config in configs]
    for index, path in enumerate(paths):
        if any(path.resolve() == other.resolve() for other in paths[:index]):
            raise ChangelogError(f"two packages have the output {path}; give each its own")
    with opened(configs[0], selection) as readers:
        adds_tags_only = released_only and not (selection.tag or selection.wants_version)
        if adds_tags_only and not any(reader.history.tags() for reader in readers):
            return []  # As a hook, it also runs before a repository's first commit.
        renderer = new_renderer(configs[0])
        return [
            plan_update(readers, config, selection, path, released_only, renderer)
            for config, path in zip(configs, paths, strict=True)
        ]


def plan_update(
    readers: Sequence[WindowReader],
    config: Config,
    selection: Selection,
    path: Path,
    released_only: bool = False,
    renderer: Renderer | None = None,
) -> FileEdit:
    file = ChangelogFile(path)
    renderer = renderer or new_renderer(config)
    changelog = build(readers, config, selection._replace(announces=True), renderer.forges_asked_for())
    return FileEdit(file, Updater(changelog, readers, renderer, config, path).updated(file.text, released_only))


class Updater:
    def __init__(
        self, changelog: Changelog, readers: Sequence[WindowReader], renderer: Renderer, config: Config, path: Path
    ) -> None:
        self._changelog = changelog
        self._history = readers[-1].history if readers else None
        self._renderer = renderer
        self._config = config
        self._path = path
        self.notes = formatted(renderer.render(changelog.releases, changelog.hosting), config, path)

    def updated(self, text: str, released_only: bool) -> str:
        """With `released_only`, nothing changes until the file lacks a release."""
        merge = self._merge(text, self.notes)
        if released_only and not merge.missing:
            return text
        if self._history and (cut := self._changelog.cut_versions.intersection(each.version for each in merge.missing)):
            # A section is written once, so a later run would never add what it lacks.
            raise ChangelogError(f"cannot add {min(cut)} whole: {self._history.cure_for_cut()}")
        if text.strip():
            return merge.result(add_unreleased=not released_only)
        merge.new.require_headings()
        releases = [release for release in self._changelog.releases if release.version or not released_only]
        notes = self._renderer.render(releases, self._changelog.hosting) if released_only else None
        return str(formatted(notes, self._config, self._path) if notes else self.notes)

    def prepended(self, text: str) -> str:
        """Where nothing would be repeated or misplaced, this gives git-cliff's bytes."""
        header, marker = self.notes.header, self._config.changelog.header_marker
        rest = text.replace(self._config.changelog.header or "", "", 1)
        if marker and header.endswith(f"{marker}\n") and marker in text:
            rest = text.partition(marker)[2].removeprefix("\n")
            text = header + rest
        notes = self.notes._replace(footer="")
        if not text.strip():
            return str(notes)
        merge, merged = self._merge(text, notes), None
        with suppress(NoHeadingError):
            if merge.finds_a_section or rest.lstrip().startswith("# "):
                merged = merge.result(knows_unreleased=merge.new.has_unreleased or merge.new.is_coming)
        if merged is None:
            new = "".join(section.text for section in notes.sections if section.text.strip() not in text)
            return _stacked(header + new, rest.removeprefix(header) if header.strip() else rest) if new else text
        if merge.lacks_introduction and not text.startswith(header):
            merged = header + merged
        stacked = _stacked(str(notes), rest)
        return stacked if merged != text and "\r" not in text and merged.split() == stacked.split() else merged

    def _merge(self, text: str, notes: Notes) -> Merge:
        releases = self._changelog.releases
        tags = {tag.name for tag in self._history.tags()} if self._history else None
        empty = Release()
        empty.previous = next((release for release in releases if release.version), None)
        return Merge(text, notes, self._draft(empty), self._drafts, tags)

    def _draft(self, release: Release) -> str:
        release.hosting = self._changelog.hosting
        release.summarize = summarizer(release)
        with suppress(ChangelogError):  # A template need not cope with a release that we made up.
            notes = Notes("", [Section(release, self._renderer.section)], "")
            return str(formatted(notes, self._config, self._path))
        return ""

    def _drafts(self, releases: Sequence[Release]) -> Iterator[str]:
        """Earlier states of the unreleased section. A line that none of them has was written by a person."""
        previous = releases[-1].previous if releases else next(iter(self._changelog.releases), None)
        if self._history:
            # Entries may since have been reverted, reworded by a note, amended or reset away.
            revisions = [*self._changelog.unreleased, *(each for release in releases for each in release.revisions)]
            revisions += self._history.abandoned()
            everything = Release(revisions=revisions, measure=diff_measurer(self._history, revisions))
            everything.previous = previous
            rules = self._config.git._replace(
                cancel_reverts=False,
                dedupe_cherry_picks=False,
                notes_ref=None,
                require_conventional=False,
                fail_on_unmatched_commit=False,
            )
            [everything] = read_commits([everything], [], self._history, rules, Selection(), Journal())
            yield self._draft(everything)
        # A template may also print counts, dates or ids that change with every commit.
        newest_first = self._config.git.sort_commits == "newest"
        commits = [commit for release in reversed(releases) for commit in release.commits[:: -1 if newest_first else 1]]
        for count in range(len(commits), max(0, len(commits) - EARLIER_DRAFTS), -1):
            earlier = copy(releases[-1])
            earlier.version = earlier.timestamp = earlier.message = None
            earlier.commits = commits[:count][:: -1 if newest_first else 1]
            earlier.commit_id = commits[count - 1].id
            yield self._draft(earlier)


def _stacked(new: str, old: str) -> str:
    needs_gap = new and old and not new.endswith("\n") and not old.startswith(("\n", "\r"))
    return new + "\n\n" * bool(needs_gap) + old
