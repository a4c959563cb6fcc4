"""The commits of a window, section by section, and the release before each section."""

from collections.abc import Sequence

from changelog.config import Selection
from changelog.config.schema import GitSection
from changelog.model.history import Revision, Tag
from changelog.releases.placement import place
from changelog.releases.tags import clock_order, is_skipped
from changelog.releases.window import Window


def split_commits(window: Window, options: GitSection) -> tuple[list[Revision], list[Revision]]:
    """Return the commits that were asked for, newest first, and the older ones that were read, oldest first."""
    graph, ranks = window.sections.graph, window.sections.ranks
    revisions, order = graph.revisions, graph.topological_order()
    if not options.topo_order_commits:
        order = sorted(order, key=lambda index: -revisions[index].committer_time)
    if window.size is None and len(window.ranks) > len(window.sections.tags):
        return list(map(revisions.__getitem__, order)), []
    asked, newest = set(window.ranks), min(window.ranks)
    wanted, earlier = [], []
    for index in order:
        rank, is_own = ranks[index], index < graph.own_count
        is_in_range = window.size is None or (index < window.size if is_own else rank < window.start)
        if rank in asked and is_in_range:
            wanted.append(revisions[index])
        elif rank >= newest and (is_own or options.branch_releases):
            earlier.append(revisions[index])
    return wanted, earlier[::-1]


def members_by_rank(window: Window, kept: Sequence[Revision], options: GitSection) -> dict[int, list[Revision]]:
    """Return the kept commits by rank, oldest first."""
    members: dict[int, list[Revision]] = {rank: [] for rank in _oldest_first(window, options)}
    ranks, position = window.sections.ranks, window.sections.graph.position
    for revision in reversed(kept):
        members[ranks[position[revision.id]]].append(revision)
    if len(kept) == options.limit_commits:
        oldest = next((rank for rank, revisions in members.items() if revisions), window.ranks[0])
        return {rank: revisions for rank, revisions in members.items() if rank <= oldest}
    return members


def _oldest_first(window: Window, options: GitSection) -> list[int]:
    """Order the ranks. Where commits are listed by date, so are the releases that ancestry leaves unordered."""
    if options.topo_order_commits:
        return list(reversed(window.ranks))
    sections, asked = window.sections, set(window.ranks)
    ranks = [0, *(sections.rank_of(tag.commit) for tag in place(sections.graph, sections.tags, clock_order).tags)]
    return [rank for rank in reversed(ranks) if rank in asked]


def previous_tags(window: Window, ranks: Sequence[int], options: GitSection, selection: Selection) -> list[Tag | None]:
    """Return the tag before each of these sections."""
    sections, releases = window.sections, window.releases
    printed = {sections.tag_of(rank) for rank in ranks}
    release_ranks = {tag: rank for rank, tag in enumerate([None, *releases.tags])}

    def passes_over(tag: Tag) -> bool:
        return tag not in printed and selection.range is None and is_skipped(tag.name, options)

    def previous(rank: int) -> Tag | None:
        before = sections.tag_of(sections.before(rank, passes_over))
        at = release_ranks.get(sections.tag_of(rank))
        if at is None or (before and before in printed):
            return before
        return releases.tag_of(releases.before(at, passes_over))

    return list(map(previous, ranks))


def shipped_elsewhere(window: Window) -> set[str]:
    """Return the commits of the unreleased section that a tag on another branch has shipped."""
    if window.sections is window.releases:
        return set()
    places = zip(window.sections.graph.revisions, window.sections.ranks, window.releases.ranks, strict=False)
    return {revision.id for revision, section, release in places if release and not section}
