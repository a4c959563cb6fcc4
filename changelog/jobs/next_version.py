"""The next version of a project, or of each of its packages."""

from collections.abc import Sequence

from changelog.config import Config, Selection
from changelog.model.bump import Bump
from changelog.pipeline.build import build, coming_release_only
from changelog.pipeline.sources import opened
from changelog.releases import WindowReader


def next_bump(readers: Sequence[WindowReader], config: Config, selection: Selection) -> Bump:
    # Folding changes the notes and never the version, so the candidates' commits need not be read.
    config = config._replace(git=config.git._replace(fold_prereleases=False))
    bump = build(readers, *coming_release_only(config, selection)).bump
    assert bump
    return bump


def next_bumps(configs: Sequence[Config], selection: Selection) -> list[Bump]:
    """The configurations are those of one repository's packages, which share one walk of the history."""
    with opened(configs[0], selection) as readers:
        return [next_bump(readers, config, selection) for config in configs]
