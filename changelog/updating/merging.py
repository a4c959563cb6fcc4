"""Merging built releases into the text of a changelog. `update` and `generate --prepend` share it."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cached_property, partial
from pathlib import Path

from changelog.document.changelog_file import ChangelogFile
from changelog.document.detection import markup_of
from changelog.document.edit import Editor
from changelog.document.line_ends import line_end_swapper
from changelog.document.outline import Document, Layout, read_document
from changelog.document.precedents import Precedents
from changelog.document.refusals import refuse_conflict_markers
from changelog.document.titles import TitleReader
from changelog.document.update_plan import Work
from changelog.document.writer import Writer
from changelog.model.context import Commit, Release
from changelog.model.journal import Journal
from changelog.model.notes import Notes, RenderedRelease
from changelog.pipeline.build import Changelog, Pipeline
from changelog.releases.statistics import summarizer
from changelog.render.formatting import formatted
from changelog.support.errors import ChangelogError
from changelog.updating.evidence import evidence_of


class Merger:
    def __init__(self, file: ChangelogFile, pipeline: Pipeline, journal: Journal | None = None) -> None:
        self._journal = journal or Journal()
        self._file = file
        self._config = pipeline.config
        self._renderer = pipeline.renderer
        self._history = pipeline.history if pipeline.readers else None
        self._swap_line_ends = line_end_swapper(file.text)
        self.markup = markup_of(file.path, file.text)
        refuse_conflict_markers(file.text, self.markup, file.path)

    @property
    def path(self) -> Path:
        return self._file.path

    def render(self, release: Release) -> str:
        notes = Notes("", [RenderedRelease(release, self._renderer.section)], "")
        return str(formatted(notes, self._config, self.path))

    @cached_property
    def _unreleased_sample(self) -> tuple[str, str]:
        """What the template prints above the heading of an unreleased section, and that heading's title."""
        empty = Release()
        empty.previous = Release()
        empty.summarize = summarizer(empty)
        with suppress(ChangelogError):  # A template need not cope with a release that we made up.
            text = self.render(empty)
            for start, heading in self.markup.headings(text):
                return text[:start], heading.title
        return "", ""

    def reader(self, names: Iterable[str], coming: str | None = None) -> TitleReader:
        return TitleReader(names, self._unreleased_sample[1], coming)

    def read(self, text: str, reader: TitleReader) -> Document:
        layout = Layout(self._unreleased_sample[0], self._config.changelog.footer or "")
        return read_document(self._swap_line_ends(text), self.markup, reader, layout)

    def merged(
        self,
        document: Document,
        reader: TitleReader,
        changelog: Changelog,
        work: Work,
        follows_style: bool,
        latest_listed: Callable[[], Release | None] = lambda: None,
        shipped_elsewhere: Callable[[], Sequence[Commit]] = tuple,
        precedents: Precedents | None = None,
    ) -> str:
        """Edit the document, and return its text."""
        footer = self._renderer.render(changelog.releases, changelog.hosting).footer
        address_of, title = self._renderer.release_url, self._unreleased_sample[1]
        writer = Writer(document, reader, self.render, address_of, footer, title, follows_style, precedents)
        pending: Sequence[Release] = [*reversed(work.adding), *filter(None, [work.unreleased])]
        revisions = [revision for release in pending for revision in release.revisions]
        if not work.coming and not work.unreleased and work.knows_unreleased:
            revisions += changelog.unreleased  # No entry is left of them, as after a revert.
        read = partial(read_document, markup=self.markup, reader=reader)
        evidence = evidence_of(
            self._history,
            self._config,
            self.path,
            revisions,
            changelog.unfiltered,
            latest_listed,
            shipped_elsewhere,
            document,
            read,
        )
        Editor(document, writer, evidence, work, self._journal).edit()
        return self._swap_line_ends(str(document))
