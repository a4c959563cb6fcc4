"""The one way through the code: history, releases, reviews, commits, versions. Rendering takes it from there."""

from collections.abc import Collection, Sequence
from pathlib import Path
from typing import NamedTuple

from changelog.commits.changes import as_change
from changelog.commits.grammar import parse_message
from changelog.commits.read import read_commits
from changelog.config import Config, Selection
from changelog.forges.hosting import find_hosting
from changelog.jobs.sources import with_reviews
from changelog.model.context import Release
from changelog.model.context_json import load_context
from changelog.model.history import History, Revision
from changelog.model.hosting import Hosting
from changelog.model.journal import Journal
from changelog.model.versions import Bump
from changelog.releases import Assembly, WindowReader, assemble, visible_releases
from changelog.render.renderer import Renderer
from changelog.support.errors import ChangelogError
from changelog.versions.coming_release import ComingRelease, choose_version, with_version


class Changelog(NamedTuple):
    releases: list[Release]
    """Those that get a section, newest first."""
    bump: Bump | None = None
    hosting: Hosting | None = None
    unreleased: Sequence[Revision] = ()
    """The newest commits as they were read, even if no entry is left of them."""
    cut_versions: frozenset[str] = frozenset()
    """The releases that run into the edge of a shallow history."""


def build(
    readers: Sequence[WindowReader],
    config: Config,
    selection: Selection,
    forges_in_templates: Collection[str] = (),
    journal: Journal | None = None,
) -> Changelog:
    if selection.from_context:
        return _build_from_context(selection.from_context, config, selection)
    journal = journal or Journal()
    every_release: list[Release] = []
    for reader in readers:
        history = reader.history
        assembly = assemble(reader, config, selection, journal)
        hosting = find_hosting(config.remote, history.remote_url())
        releases = with_reviews(assembly.releases, history, hosting, config, forges_in_templates)
        releases = read_commits(releases, assembly.earlier, history, config.git, selection, journal)
        every_release += releases

    # Of several repositories, the last has the say on the version and the links.
    shown = visible_releases(every_release[::-1], config, journal, selection.tag if selection.announces else None)
    changelog = Changelog(shown, None, hosting, releases[-1].revisions, assembly.cut_versions)
    if not selection.wants_version:
        return changelog
    return _versioned(changelog, _coming_release(releases[-1], assembly, history), config, selection)


def _build_from_context(path: Path, config: Config, selection: Selection) -> Changelog:
    changelog = Changelog(load_context(path, parse_message))
    if not selection.wants_version:
        return changelog
    newest = changelog.releases[0] if changelog.releases else Release()
    previous = newest.previous.version if newest.previous else None
    coming = ComingRelease(newest, [as_change(commit) for commit in newest.commits], previous, tags=())
    return _versioned(changelog, coming, config, selection)


def _coming_release(newest: Release, assembly: Assembly, history: History) -> ComingRelease:
    if newest.version is None and assembly.unreleased_is_cut:
        raise ChangelogError(f"cannot compute the next version: {history.cure_for_cut()}")
    shipped = assembly.side_release.shipped if assembly.side_release else set()
    changes = [as_change(commit) for commit in newest.commits if commit.id not in shipped]
    return ComingRelease(newest, changes, assembly.latest, {tag.name for tag in history.tags()})


def _versioned(changelog: Changelog, coming: ComingRelease, config: Config, selection: Selection) -> Changelog:
    bump = choose_version(coming, config, selection)
    return changelog._replace(releases=with_version(changelog.releases, coming.release, bump, selection), bump=bump)


def new_renderer(config: Config) -> Renderer:
    return Renderer(config, find_hosting(config.remote, None))


def coming_release_only(config: Config, selection: Selection) -> tuple[Config, Selection]:
    """Ask for this branch's unreleased commits under their next version, whatever tags other branches have."""
    config = config._replace(git=config.git._replace(topo_order=False))
    return config, selection._replace(unreleased=True, bump=True)
