"""Which releases get a section, once the commit rules have run."""

from collections.abc import Sequence

from changelog.config import Config
from changelog.model.context import Release
from changelog.model.journal import Journal
from changelog.releases.tags import is_skipped


def visible_releases(
    releases: Sequence[Release], config: Config, journal: Journal, announced: str | None
) -> list[Release]:
    """`releases` come newest first. The `announced` version gets a section even without an entry."""
    skipped = {release.version: release for release in releases if is_skipped(release.version, config.git)}
    if journal.watched:
        for name, release in skipped.items():
            if any(commit.id == journal.watched for commit in release.commits):
                journal.dropped(journal.watched, f"git.skip_tags leaves out the whole of {name}")
    shown = [
        release.copy()
        for release in releases
        if release.version not in skipped
        and (_has_section(release, releases[-1], config) or (announced and release.version == announced))
    ]
    if not shown and len(releases) == 1 and not skipped and config.changelog.render_always and releases[0].previous:
        shown = [releases[0].copy()]
    # git-cliff links past a skipped tag to the next section, and that section loses its own `previous` in the act.
    for release, older in zip(shown, [*shown[1:], None], strict=False):
        if release.previous and release.previous.version in skipped:
            if older:
                older.previous = None
            release.previous = older.copy() if older else None
    return shown


def _has_section(release: Release, oldest: Release, config: Config) -> bool:
    if release.commits or (config.changelog.keep_empty_releases and release.version is not None):
        return True
    # git-cliff's `render_always` keeps the oldest release of a run when the commit rules have emptied it.
    return config.changelog.render_always and release is oldest and bool(release.revisions and release.previous)
