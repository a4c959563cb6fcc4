"""Which releases get a section, once the commit rules have run."""

from collections.abc import Sequence

from changelog.config import Config, Selection
from changelog.model.context import Release
from changelog.model.journal import Journal
from changelog.releases.tags import is_skipped


def visible_releases(
    releases: Sequence[Release], config: Config, journal: Journal, selection: Selection
) -> list[Release]:
    """`releases` come newest first. A version that is announced gets a section even without an entry."""
    skipped = {release.version: release for release in releases if is_skipped(release.version, config.git)}
    if journal.watched:
        for name, release in skipped.items():
            if any(commit.id == journal.watched for commit in release.commits):
                journal.dropped(journal.watched, f"git.skip_tags leaves out the whole of {name}")
    shown = []
    for release in releases:
        is_announced = selection.announces and release.version == selection.tag
        is_kept = release.version is not None and (is_announced or selection.keeps_empty_releases)
        is_wanted = is_kept or has_section(release, release is releases[-1], len(releases) == 1, config)
        if is_wanted and release.version not in skipped:
            shown.append(release.copy())
    # git-cliff links past a skipped tag to the next section, and that section loses its own `previous` in the act.
    for release, older in zip(shown, [*shown[1:], None], strict=False):
        if release.previous and release.previous.version in skipped:
            if older:
                older.previous = None
            release.previous = older.copy() if older else None
    return shown


def has_section(release: Release, is_oldest: bool, is_alone: bool, config: Config) -> bool:
    if release.commits or (config.changelog.keep_empty_releases and release.version is not None):
        return True
    # git-cliff's `render_always` keeps the oldest release of a run when the commit rules have emptied it.
    is_kept = config.changelog.render_always and is_oldest and release.previous is not None
    return is_kept and (is_alone or bool(release.revisions))
