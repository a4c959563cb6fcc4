"""The functions of the public API."""

from collections.abc import Sequence

from changelog.config import Config, Selection
from changelog.jobs.next_version import next_bumps
from changelog.model.context import Release
from changelog.pipeline.build import build, new_renderer
from changelog.pipeline.sources import opened
from changelog.render.formatting import finished_text


def get_releases(config: Config, selection: Selection | None = None) -> list[Release]:
    """The releases that get a section, newest first."""
    selection = selection or Selection()
    with opened(config, selection) as readers:
        return build(readers, config, selection, new_renderer(config).forges_asked_for()).releases


def render_releases(releases: Sequence[Release], config: Config) -> str:
    """The changelog for these releases, header and footer included."""
    return finished_text(new_renderer(config).render(releases), config, None)


def get_next_version(config: Config, selection: Selection | None = None) -> str:
    """The next version, or the current one when there is nothing to release."""
    return next_bumps([config], selection or Selection())[0].version
