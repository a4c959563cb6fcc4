"""The one way through the code: history, releases, reviews, commits, versions. Rendering takes it from there."""

from collections.abc import Collection, Sequence
from pathlib import Path
from typing import NamedTuple

from changelog.commits.backports import without_backported
from changelog.commits.changes import as_change
from changelog.commits.read import CommitReader
from changelog.commits.release_as import named_in, named_version
from changelog.config import Config, Selection
from changelog.forges.hosting import find_hosting
from changelog.model.bump import Bump
from changelog.model.context import Release
from changelog.model.history import History, Revision
from changelog.model.hosting import Hosting
from changelog.model.journal import Journal
from changelog.pipeline.saved_context import load_context
from changelog.pipeline.sources import with_reviews
from changelog.releases import Assembly, WindowReader, assemble, visible_releases
from changelog.releases.package_tags import first_prefix
from changelog.render.renderer import Renderer
from changelog.support.errors import ChangelogError
from changelog.tag_names import is_prerelease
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


class Gathered(NamedTuple):
    assembly: Assembly
    hosting: Hosting
    commits: CommitReader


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
    changelog, coming = _build_from_history(readers, config, selection, forges_in_templates, journal)
    if not coming:
        return changelog
    bump = choose_version(coming, config, selection)
    is_final = bump.is_release and is_prerelease(bump.previous or "") and not is_prerelease(bump.version)
    if config.git.fold_prereleases and coming.release.version is None and is_final:
        # Only now is it known that the coming release takes in its candidates.
        journal.unparsable.clear()
        changelog, folded = _build_from_history(readers, config, selection, forges_in_templates, journal, bump.version)
        coming = folded or coming
    return _versioned(changelog, coming, bump, selection)


def gather(
    reader: WindowReader,
    config: Config,
    selection: Selection,
    forges_in_templates: Collection[str],
    journal: Journal,
    coming_version: str | None = None,
) -> Gathered:
    """Take the steps that need the whole history at once. After them, each release can be read by itself."""
    history = reader.history
    assembly = assemble(reader, config, selection, journal, coming_version)
    hosting = find_hosting(config.remote, history.remote_url())
    releases = with_reviews(assembly.releases, history, hosting, config, forges_in_templates)
    if assembly.follows and assembly.on_branches and config.git.dedupe_cherry_picks:
        releases = without_backported(releases, assembly.on_branches, assembly.follows, history, journal)
    commits = CommitReader(releases, assembly.earlier, history, config.git, selection, journal, assembly.follows)
    return Gathered(assembly, hosting, commits)


def _build_from_history(
    readers: Sequence[WindowReader],
    config: Config,
    selection: Selection,
    forges_in_templates: Collection[str],
    journal: Journal,
    coming_version: str | None = None,
) -> tuple[Changelog, ComingRelease | None]:
    releases: list[Release] = []
    for reader in readers:
        assembly, hosting, commits = gather(reader, config, selection, forges_in_templates, journal, coming_version)
        releases += commits.read_all()

    # Of several repositories, the last has the say on the version and the links.
    shown = visible_releases(releases[::-1], config, journal, selection.tag if selection.announces else None)
    changelog = Changelog(shown, None, hosting, releases[-1].revisions, assembly.cut_versions)
    if not selection.wants_version:
        return changelog, None
    return changelog, _coming_release(releases[-1], assembly, readers[-1].history, config, selection)


def _build_from_context(path: Path, config: Config, selection: Selection) -> Changelog:
    changelog = Changelog(load_context(path))
    if not selection.wants_version:
        return changelog
    newest = changelog.releases[0] if changelog.releases else Release()
    previous = newest.previous.version if newest.previous else None
    coming = ComingRelease(newest, [as_change(commit) for commit in newest.commits], previous, tags=())
    return _versioned(changelog, coming, choose_version(coming, config, selection), selection)


def _coming_release(
    newest: Release, assembly: Assembly, history: History, config: Config, selection: Selection
) -> ComingRelease:
    if newest.version is None and assembly.unreleased_is_cut:
        raise ChangelogError(f"cannot compute the next version: {history.cure_for_cut()}")
    changes = [as_change(commit) for commit in newest.commits if commit.id not in assembly.shipped]
    named = None
    if config.bump.release_as and newest.version is None:
        named = named_version(_with_a_say(newest, assembly, history, config), history, config.git, selection)
    tags = history.tags()
    return ComingRelease(
        newest, changes, assembly.latest, {tag.name for tag in tags}, named, first_prefix(config, tags)
    )


def _with_a_say(coming: Release, assembly: Assembly, history: History, config: Config) -> list[Revision]:
    """Return the commits that may name the version. An empty one passes no path filter, and speaks for the root."""
    ids = {revision.id for revision in coming.revisions}
    package = config.provenance.package
    if package and package.folder == ".":
        naming = [revision for revision in assembly.unreleased if named_in(revision.message)]
        paths = history.changed_paths(naming) if naming else {}
        ids.update(revision.id for revision in naming if not paths.get(revision.id))
    return [revision for revision in assembly.unreleased if revision.id in ids]


def _versioned(changelog: Changelog, coming: ComingRelease, bump: Bump, selection: Selection) -> Changelog:
    return changelog._replace(releases=with_version(changelog.releases, coming.release, bump, selection), bump=bump)


def new_renderer(config: Config) -> Renderer:
    return Renderer(config, find_hosting(config.remote, None))


def coming_release_only(config: Config, selection: Selection) -> tuple[Config, Selection]:
    """Ask for this branch's unreleased commits under their next version, whatever tags other branches have."""
    config = config._replace(git=config.git._replace(topo_order=False))
    return config, selection._replace(unreleased=True, bump=True)
