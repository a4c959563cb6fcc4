"""`changelog generate`: the changelog as text, as JSON, as a version alone, or on top of a file."""

import logging
from collections.abc import Sequence
from pathlib import Path

from changelog.config import Config, Selection
from changelog.model.actions import WriteFile
from changelog.model.history import Revision
from changelog.model.journal import Journal
from changelog.pipeline.build import Changelog, Pipeline, open_pipeline
from changelog.pipeline.dropped import report_dropped
from changelog.pipeline.saved_context import dump_context
from changelog.pipeline.streaming import can_stream, stream
from changelog.render.formatting import finished_text
from changelog.support.errors import ChangelogError
from changelog.support.writing import encode

log = logging.getLogger(__name__)


def generate_notes(config: Config, selection: Selection, destination: Path | None = None) -> bytes:
    with open_pipeline(config, selection) as pipeline:
        if can_stream(pipeline, selection):
            streamed = stream(pipeline, selection)
            _report(streamed.unparsable, streamed.has_entries, streamed.unreleased)
            return streamed.text
        changelog = _build(pipeline, selection)
        notes = pipeline.renderer.render(changelog.releases, changelog.hosting)
        return encode(finished_text(notes, config, destination))


def generate_context(config: Config, selection: Selection) -> str:
    with open_pipeline(config, selection) as pipeline:
        return dump_context(_build(pipeline, selection).releases)


def generate_version(config: Config, selection: Selection) -> str:
    with open_pipeline(config, selection) as pipeline:
        bump = _build(pipeline, selection._replace(bump=True)).bump
        assert bump
        return bump.version


def generate_prepended(config: Config, selection: Selection, path: Path) -> tuple[WriteFile, str]:
    """Return the edit that puts the new notes on top of the file, and those notes alone."""
    from changelog.updating.prepend import prepend  # A plain run does without the code that reads changelog files.

    if not (selection.wants_one_release or selection.range):
        raise ChangelogError(
            "--prepend needs --unreleased, --latest or a range; `changelog update` adds all that is missing"
        )
    with open_pipeline(config._replace(changelog=config.changelog._replace(footer=None)), selection) as pipeline:
        return prepend(pipeline, _build(pipeline, selection), path)


def _build(pipeline: Pipeline, selection: Selection) -> Changelog:
    journal = Journal()
    changelog = pipeline.build(selection._replace(name_empty_release=True), journal)
    if changelog.bump and not changelog.bump.is_release:
        report_dropped(journal.unparsable)
        log.warning("there is nothing to release after %s", changelog.bump.previous or "the first commit")
    else:
        _report(journal.unparsable, any(release.commits for release in changelog.releases), changelog.unreleased)
    return changelog


def _report(unparsable: Sequence[tuple[str, str]], has_entries: bool, unreleased: Sequence[Revision]) -> None:
    report_dropped(unparsable)
    if unreleased and not (unparsable or has_entries):
        log.warning("no commit makes an entry; `changelog explain %s` says why", unreleased[-1].id[:7])
