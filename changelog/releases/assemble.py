"""From a history to releases whose commits are still unread."""

import logging
import re
from collections.abc import Callable, Sequence
from itertools import chain
from typing import NamedTuple

from changelog.config import Config, Selection
from changelog.config.packages import tag_pattern_of
from changelog.config.schema import GitSection
from changelog.model.context import Commit, Release
from changelog.model.history import COMMIT_ID, History, Revision, Tag
from changelog.model.journal import Journal
from changelog.releases.candidates import continued_version
from changelog.releases.filters import PathFilter, kept_revisions
from changelog.releases.placement import Placement
from changelog.releases.reasons import note_release
from changelog.releases.sections import members_by_rank, previous_tags, shipped_elsewhere, split_commits
from changelog.releases.statistics import diff_measurer, summarizer
from changelog.releases.submodules import add_submodule_commits
from changelog.releases.tags import is_skipped, one_per_commit
from changelog.releases.window import WindowReader
from changelog.support import clock, progress

log = logging.getLogger(__name__)


class Assembly(NamedTuple):
    releases: list[Release]
    """Oldest first, empty ones included."""
    earlier: Sequence[Revision]
    """Commits of older releases that were read on the way, oldest first."""
    follows: Callable[[str, str], bool] | None
    """Whether one commit's release follows another's, where releases need not form one line."""
    on_branches: Sequence[Revision]
    """The commits that were read, and that only a release on another branch has."""
    shipped: set[str]
    """The commits that are printed as unreleased, although a tag on another branch has shipped them."""
    latest: str | None
    """The tag that the next version follows."""
    unreleased_is_cut: bool
    """Whether the unreleased commits run into the edge of a shallow history."""
    cut_versions: frozenset[str]
    """The releases that do."""
    selected: Sequence[Revision]
    """The commits that were asked for, before any filter, newest first."""
    unreleased: Sequence[Revision]
    """Those of them that no release has, oldest first, if a version is asked for."""
    paths: PathFilter


def assemble(
    reader: WindowReader, config: Config, selection: Selection, journal: Journal, coming: str | None = None
) -> Assembly:
    """`coming` is the version that was computed for the unreleased commits, if that is known by now."""
    history, options = reader.history, config.git
    if selection.unlimited:
        options = options._replace(limit_commits=None, limit_tags=None, topo_order=False)
    paths = PathFilter(history, reader.paths, config, selection)
    progress.report("Reading the history")
    reader.read_ahead(options, selection)
    tags = reader.series(config, selection).tags
    window = reader.read(one_per_commit(tags, options), options, selection, coming or selection.tag)
    sections = window.sections

    wanted, earlier = split_commits(window, options)
    if left_out := selection.left_out | history.placeholders():
        wanted = [revision for revision in wanted if revision.id not in left_out]
    note_release(journal, window, history, tags, options, tag_pattern_of(config, selection.package))
    kept = kept_revisions(wanted, history, paths, options.limit_commits, journal)

    members = members_by_rank(window, kept, options)
    if wanted and not kept and 0 in members:
        members = {0: []}  # As in git-cliff: a package with no commits yet has only its coming release.
    releases = _releases(sections, members, history, options)
    _add_coming(releases, selection, history, sections)
    _chain(releases, previous_tags(window, list(members), options, selection), options)
    _finish(releases, selection, options)
    if options.recurse_submodules:
        add_submodule_commits(releases, history, options.topo_order_commits)

    cut = history.cut_commits()
    cut_ranks = [sections.rank_of(revision.id) for revision in wanted if revision.id in cut] if cut else []
    if cut_ranks and not (0 in cut_ranks and selection.wants_version and selection.tag is None):
        log.warning("commits and releases may be missing: %s", history.cure_for_cut())
    unreleased = [each for each in wanted if not window.releases.rank_of(each.id)] if selection.wants_version else []
    latest = next((tag for tag in window.releases.tags if not is_skipped(tag.name, options)), None)
    return Assembly(
        releases,
        earlier,
        follows=sections.follows if options.branch_releases else None,
        on_branches=sections.graph.revisions[sections.graph.own_count :],
        shipped=shipped_elsewhere(window),
        latest=continued_version(latest, tags, selection.pre, window.releases.graph) if latest else None,
        unreleased_is_cut=0 in cut_ranks,
        cut_versions=frozenset(sections.tags[rank - 1].name for rank in cut_ranks if rank),
        selected=wanted,
        unreleased=unreleased[::-1],
        paths=paths,
    )


def _dated(tag: Tag, options: GitSection) -> int:
    return tag.tagged_time if options.release_date == "tag" and tag.tagged_time is not None else tag.commit_time


def _releases(
    sections: Placement, members: dict[int, list[Revision]], history: History, options: GitSection
) -> list[Release]:
    measure = diff_measurer(history, list(chain.from_iterable(members.values())))
    releases = []
    for rank, revisions in members.items():
        release = Release(repository=history.location if revisions else None, revisions=revisions, measure=measure)
        if tag := sections.tag_of(rank):
            release.version, release.message, release.commit_id = tag.name, tag.message, tag.commit
            release.timestamp = _dated(tag, options)
        elif revisions:
            release.commit_id = revisions[-1].id
        releases.append(release)
    return releases


def _add_coming(releases: list[Release], selection: Selection, history: History, sections: Placement) -> None:
    """Apply `--with-commit` and `--tag`, which both describe the release that is about to be made."""
    if releases[-1].version is not None and (selection.with_commits or selection.dependency_updates):
        releases.append(Release())
    coming = releases[-1]
    if selection.tag is None:
        return
    is_due = selection.announces or coming.revisions or selection.with_commits or len(releases) == 1
    has_news = coming.version is None and is_due
    if has_news and coming.revisions and any(tag.name == selection.tag for tag in sections.tags):
        log.warning("%s is already released, and there are commits after it; give --tag a new version", selection.tag)
    if has_news:
        coming.version, coming.timestamp = selection.tag, clock.now()
        coming.bump_type = selection.level if selection.announces else None
        coming.message = next((tag.message for tag in history.tags() if tag.name == selection.tag), None)
    elif (latest := coming.version or releases[-2].version) != selection.tag:
        log.warning(
            "--tag %s is not applied, because the newest commit is already released as %s", selection.tag, latest
        )


def _chain(releases: list[Release], predecessors: Sequence[Tag | None], options: GitSection) -> None:
    """As in git-cliff, `previous` holds the commits as they were before any rule ran, and no `previous` of its own."""
    earlier: dict[str | None, Release] = {}
    for index, release in enumerate(releases):
        tag = predecessors[index] if index < len(predecessors) else None
        old = releases[index - 1] if index >= len(predecessors) else earlier.get(tag.commit) if tag else None
        if old:
            release.previous = Release(
                old.version, old.message, old.commit_id, old.timestamp, old.repository, old.revisions, old.measure
            )
        elif tag:
            release.previous = Release(tag.name, None, tag.commit, _dated(tag, options))
        elif release.version is not None and release.commit_id:
            release.previous = Release()
        earlier[release.commit_id] = release


def _finish(releases: list[Release], selection: Selection, options: GitSection) -> None:
    for release in releases:
        if release.revisions:
            release.commit_range = {"from": release.revisions[0].id, "to": release.revisions[-1].id}
        if options.sort_commits == "newest":
            release.commits.reverse()
        release.summarize = summarizer(release)
    if invented := (*selection.with_commits, *selection.dependency_updates):
        _add_invented_commits(releases[-1], invented, options)
    if selection.with_tag_message is not None:
        for release in [release for release in releases if release.commits][-1:]:
            release.message = selection.with_tag_message


def _add_invented_commits(release: Release, texts: Sequence[str], options: GitSection) -> None:
    release.commits += map(_invented_commit, texts)
    oldest, newest = release.commits[0], release.commits[-1]
    if options.sort_commits == "newest":
        oldest, newest = newest, oldest
    release.commit_range = {"from": oldest.id, "to": newest.id}


def _invented_commit(text: str) -> Commit:
    with_id = re.fullmatch(f"({COMMIT_ID}) (.*)", text)
    return Commit(Revision(with_id[1], message=with_id[2]) if with_id else Revision("", message=text))
