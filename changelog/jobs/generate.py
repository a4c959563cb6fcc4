"""The changelog as text, as JSON or as a version alone."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from changelog.config import Config, Selection
from changelog.jobs.build import Changelog, build, new_renderer
from changelog.jobs.dropped import report_dropped
from changelog.jobs.sources import opened
from changelog.model.context_json import dump_context
from changelog.model.journal import Journal
from changelog.releases import WindowReader
from changelog.render.formatting import finished_text
from changelog.render.renderer import Renderer

log = logging.getLogger(__name__)


class Generation(NamedTuple):
    """A changelog that is built, while its history is still open for what a template may ask."""

    changelog: Changelog
    renderer: Renderer
    readers: Sequence[WindowReader]


@contextmanager
def generation(config: Config, selection: Selection) -> Iterator[Generation]:
    selection = selection._replace(name_empty_release=True)
    journal = Journal()
    with opened(config, selection) as readers:
        renderer = new_renderer(config)
        changelog = build(readers, config, selection, renderer.forges_asked_for(), journal)
        report_dropped(journal)
        if changelog.bump and not changelog.bump.is_release:
            log.warning("there is nothing to release after %s", changelog.bump.previous or "the first commit")
        elif changelog.unreleased and not journal.unparsable and not any(each.commits for each in changelog.releases):
            log.warning("no commit makes an entry; `changelog explain %s` says why", changelog.unreleased[-1].id[:7])
        yield Generation(changelog, renderer, readers)


def generate_text(config: Config, selection: Selection, destination: Path | None = None) -> str:
    with generation(config, selection) as (changelog, renderer, _):
        return finished_text(renderer.render(changelog.releases, changelog.hosting), config, destination)


def generate_context(config: Config, selection: Selection) -> str:
    with generation(config, selection) as (changelog, _, _):
        return dump_context(changelog.releases)


def generate_version(config: Config, selection: Selection) -> str:
    with generation(config, selection._replace(bump=True)) as (changelog, _, _):
        assert changelog.bump
        return changelog.bump.version
