"""The changelog as text, as JSON or as a version alone."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from changelog.config import Config, Selection
from changelog.model.history import Revision
from changelog.model.journal import Journal
from changelog.pipeline.build import Changelog, build, gather, new_renderer
from changelog.pipeline.dropped import report_dropped
from changelog.pipeline.saved_context import dump_context
from changelog.pipeline.sources import opened
from changelog.pipeline.streaming import can_stream, stream
from changelog.releases import WindowReader
from changelog.render.formatting import finished_text
from changelog.render.renderer import Renderer
from changelog.support.writing import encode

log = logging.getLogger(__name__)


class Generation(NamedTuple):
    """A changelog that is built, while its history is still open for what a template may ask."""

    changelog: Changelog
    renderer: Renderer
    readers: Sequence[WindowReader]


@contextmanager
def generation(config: Config, selection: Selection) -> Iterator[Generation]:
    with opened(config, selection) as readers:
        renderer = new_renderer(config)
        yield Generation(_built(readers, config, selection, renderer), renderer, readers)


def _built(readers: Sequence[WindowReader], config: Config, selection: Selection, renderer: Renderer) -> Changelog:
    journal = Journal()
    selection = selection._replace(name_empty_release=True)
    changelog = build(readers, config, selection, renderer.forges_asked_for(), journal)
    report_dropped(journal.unparsable)
    if changelog.bump and not changelog.bump.is_release:
        log.warning("there is nothing to release after %s", changelog.bump.previous or "the first commit")
    elif not journal.unparsable and not any(each.commits for each in changelog.releases):
        _report_no_entry(changelog.unreleased)
    return changelog


def _streamed(reader: WindowReader, config: Config, selection: Selection, renderer: Renderer) -> bytes:
    journal = Journal()
    gathered = gather(reader, config, selection, renderer.forges_asked_for(), journal)
    text, has_entries, unparsable = stream(gathered, config, renderer, journal)
    report_dropped(unparsable)
    if not unparsable and not has_entries:
        _report_no_entry(gathered.commits.releases[-1].revisions)
    return text


def _report_no_entry(newest: Sequence[Revision]) -> None:
    if newest:
        log.warning("no commit makes an entry; `changelog explain %s` says why", newest[-1].id[:7])


def generate_notes(config: Config, selection: Selection, destination: Path | None = None) -> bytes:
    with opened(config, selection) as readers:
        renderer = new_renderer(config)
        if can_stream(readers, config, selection, renderer):
            return _streamed(readers[0], config, selection, renderer)
        changelog = _built(readers, config, selection, renderer)
        return encode(finished_text(renderer.render(changelog.releases, changelog.hosting), config, destination))


def generate_context(config: Config, selection: Selection) -> str:
    with generation(config, selection) as (changelog, _, _):
        return dump_context(changelog.releases)


def generate_version(config: Config, selection: Selection) -> str:
    with generation(config, selection._replace(bump=True)) as (changelog, _, _):
        assert changelog.bump
        return changelog.bump.version
