"""From a history to releases whose commits are still unread."""

import logging
import re
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from changelog.config import Config, Selection
from changelog.config.schema import GitSection
from changelog.model.context import Commit, Release
from changelog.model.history import COMMIT_ID, History, Revision, Tag
from changelog.model.journal import Journal
from changelog.releases.filters import PathFilter, kept_revisions
from changelog.releases.graph import clock_order
from changelog.releases.statistics import diff_measurer, summarizer
from changelog.releases.submodules import add_submodule_commits
from changelog.releases.tags import by_series, counted_tags, is_skipped, named_for, one_per_commit
from changelog.releases.window import SideRelease, Window, WindowReader
from changelog.support import clock, progress
from changelog.support.errors import ChangelogError

log = logging.getLogger(__name__)


class Assembly(NamedTuple):
    releases: list[Release]
    """Oldest first, empty ones included."""
    earlier: Sequence[Revision]
    """Commits of older releases that were read on the way, oldest first."""
    side_release: SideRelease | None
    latest: str | None
    """The tag that the next version follows."""
    unreleased_is_cut: bool
    """Whether the unreleased commits run into the edge of a shallow history."""
    cut_versions: frozenset[str]
    """The releases that do."""
    selected: Sequence[Revision]
    """The commits that were asked for, before any filter, newest first."""


def assemble(reader: WindowReader, config: Config, selection: Selection, journal: Journal) -> Assembly:
    history, options = reader.history, config.git
    paths = PathFilter(history, reader.paths, config, selection)
    progress.report("Reading the history")
    reader.read_ahead(options, selection)
    tag_on = one_per_commit(_release_tags(history, config, paths), options)
    window = reader.read(tag_on, options, selection)
    side = None
    if 0 in window.ranks and (selection.unreleased or selection.wants_version or not window.placement.tags):
        side = reader.side_release(window, tag_on, options)

    wanted, earlier = _split(window, options)
    if side and selection.unreleased:
        earlier = [*earlier, *(revision for revision in reversed(wanted) if revision.id in side.shipped)]
        wanted = [revision for revision in wanted if revision.id not in side.shipped]
    if left_out := selection.left_out | history.placeholders():
        wanted = [revision for revision in wanted if revision.id not in left_out]
    _note_release(journal, window, side)
    kept = kept_revisions(wanted, history, paths, options.limit_commits, journal)

    members = _members(window, kept, options)
    if wanted and not kept and 0 in members:
        members = {0: []}  # As in git-cliff: a package with no commits yet has only its coming release.
    releases = _releases(window, members, history, options)
    _add_coming(releases, selection, history, window)
    _chain(releases, _predecessors(window, list(members), side, options, selection), options)
    _finish(releases, selection, options)
    if options.recurse_submodules:
        add_submodule_commits(releases, history, options.topo_order_commits)

    cut = history.cut_commits()
    cut_ranks = [_rank(window, revision.id) for revision in wanted if revision.id in cut] if cut else []
    if cut_ranks and not (0 in cut_ranks and selection.wants_version and selection.tag is None):
        log.warning("commits and releases may be missing: %s", history.cure_for_cut())
    cut_versions = frozenset(window.placement.tags[rank - 1].name for rank in cut_ranks if rank)
    tags = [side.tag] if side else window.placement.tags
    latest = next((tag.name for tag in tags if not is_skipped(tag.name, options)), None)
    return Assembly(releases, earlier, side, latest, 0 in cut_ranks, cut_versions, wanted)


def _release_tags(history: History, config: Config, paths: PathFilter) -> list[Tag]:
    """Under a path filter, another package's series of tags must not cut this one's releases."""
    tags = counted_tags(history.tags(), config.git)
    if (package := config.provenance.package) and not package.tag_pattern:
        if own := named_for([package], tags):
            return own
        foreign = set(named_for(config.package, tags))
        tags = [tag for tag in tags if tag not in foreign]
    if not paths.is_active or len(series := by_series(tags)) < 2:
        return tags
    kept = {revision.id for revision in paths.kept(history.revisions([tag.commit for tag in tags]))}
    return [tag for members in series if any(tag.commit in kept for tag in members) for tag in members]


def _rank(window: Window, commit: str) -> int:
    return window.placement.ranks[window.graph.position[commit]]


def _split(window: Window, options: GitSection) -> tuple[list[Revision], list[Revision]]:
    """The commits that were asked for, newest first, and the older ones that were read, oldest first."""
    revisions, ranks = window.graph.revisions, window.placement.ranks
    order = window.graph.topological_order()
    if not options.topo_order_commits:
        order = sorted(order, key=lambda index: -revisions[index].committer_time)
    if window.size is None and len(window.ranks) > len(window.placement.tags):
        return list(map(revisions.__getitem__, order)), []
    size = len(revisions) if window.size is None else window.size
    first, stop = window.ranks.start, window.ranks.stop
    return (
        [revisions[index] for index in order if first <= ranks[index] < stop and index < size],
        [revisions[index] for index in reversed(order) if ranks[index] >= stop or index >= size],
    )


def _note_release(journal: Journal, window: Window, side: SideRelease | None) -> None:
    commit = journal.watched
    if commit is None or commit not in window.graph.position:
        return
    if rank := _rank(window, commit):
        tag = window.placement.tags[rank - 1]
        why = (
            "that tag is on this commit" if tag.commit == commit else "it is the earliest tag that reaches this commit"
        )
        journal.note(commit, "release", f"{tag.name}, because {why}")
    elif side and commit in side.shipped:
        journal.note(
            commit,
            "release",
            f"unreleased here, but shipped by {side.tag.name} or an earlier tag that this branch never merged",
        )
    else:
        journal.note(commit, "release", "unreleased, because no release tag on this branch reaches it")
    if rank not in window.ranks:
        journal.dropped(commit, "its release is outside git.limit_tags")


def _dated(tag: Tag, options: GitSection) -> int:
    return tag.tagged_time if options.release_date == "tag" and tag.tagged_time is not None else tag.commit_time


def _section_order(window: Window, options: GitSection) -> list[int]:
    """The ranks, oldest first. Where commits are listed by date, so are the releases that ancestry leaves unordered."""
    if options.topo_order_commits:
        return list(reversed(window.ranks))
    by_date = window.graph.place({tag.commit: tag for tag in window.placement.tags}, clock_order).tags
    ranks = [0, *(_rank(window, tag.commit) for tag in by_date)]
    return [rank for rank in reversed(ranks) if rank in window.ranks]


def _members(window: Window, kept: Sequence[Revision], options: GitSection) -> dict[int, list[Revision]]:
    """The kept commits by rank, oldest first."""
    members: dict[int, list[Revision]] = {rank: [] for rank in _section_order(window, options)}
    ranks, position = window.placement.ranks, window.graph.position
    for revision in reversed(kept):
        members[ranks[position[revision.id]]].append(revision)
    if len(kept) == options.limit_commits:
        oldest = next((rank for rank, revisions in members.items() if revisions), window.ranks.start)
        return {rank: revisions for rank, revisions in members.items() if rank <= oldest}
    return members


def _releases(
    window: Window, members: dict[int, list[Revision]], history: History, options: GitSection
) -> list[Release]:
    measure = diff_measurer(history, list(chain.from_iterable(members.values())))
    releases = []
    for rank, revisions in members.items():
        release = Release(repository=history.location if revisions else None, revisions=revisions, measure=measure)
        if rank:
            tag = window.placement.tags[rank - 1]
            release.version, release.message, release.commit_id = tag.name, tag.message, tag.commit
            release.timestamp = _dated(tag, options)
        elif revisions:
            release.commit_id = revisions[-1].id
        releases.append(release)
    return releases


def _add_coming(releases: list[Release], selection: Selection, history: History, window: Window) -> None:
    """Apply `--with-commit` and `--tag`, which both describe the release that is about to be made."""
    if releases[-1].version is not None and selection.with_commits:
        releases.append(Release())
    coming = releases[-1]
    if selection.tag is None:
        return
    has_news = coming.version is None and (coming.revisions or selection.with_commits or len(releases) == 1)
    if has_news and coming.revisions and any(tag.name == selection.tag for tag in window.placement.tags):
        problem = f"{selection.tag} is already released, and there are commits after it; give --tag a new version"
        if selection.announces:
            raise ChangelogError(problem)
        log.warning("%s", problem)
    if has_news:
        coming.version, coming.timestamp = selection.tag, clock.now()
        coming.message = next((tag.message for tag in history.tags() if tag.name == selection.tag), None)
    elif (latest := coming.version or releases[-2].version) != selection.tag:
        log.warning(
            "--tag %s is not applied, because the newest commit is already released as %s", selection.tag, latest
        )


def _predecessors(
    window: Window, ranks: Sequence[int], side: SideRelease | None, options: GitSection, selection: Selection
) -> list[Tag | None]:
    """For each rank, the newest tag that its release descends from. A tag on a parallel line is never that."""
    placement = window.placement
    inside = {placement.tags[rank - 1].commit for rank in ranks if rank}

    def passes_over(tag: Tag) -> bool:
        return tag.commit not in inside and selection.range is None and is_skipped(tag.name, options)

    befores = (placement.before(rank, passes_over) for rank in ranks)
    tags = [placement.tags[before - 1] if before <= len(placement.tags) else None for before in befores]
    return [side.tag] if side and list(ranks) == [0] and (selection.unreleased or not tags[0]) else tags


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
    if selection.with_commits:
        _add_invented_commits(releases[-1], selection.with_commits, options)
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
