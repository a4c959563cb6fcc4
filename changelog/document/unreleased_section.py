"""The section that is marked as unreleased, and what leaves it when its commits are released."""

from collections.abc import Collection, Mapping, Sequence

from changelog.document import body
from changelog.document.comparison_line import comparison_in
from changelog.document.definitions import definitions_in
from changelog.document.entries import joined
from changelog.document.entry_history import open_entries
from changelog.document.group_names import group_kind
from changelog.document.markup import BLANK, Block, Markup, ended, text_of
from changelog.document.matching import EntryKey, Matches, holds_id, key_of, match
from changelog.document.outline import Document, Section
from changelog.document.pending import Pending
from changelog.document.placeholders import find_placeholders
from changelog.document.printed_entries import says_only
from changelog.document.style import follows_keep_a_changelog
from changelog.document.titles import remarks_in
from changelog.document.update_plan import Evidence, Work, oldest_first
from changelog.model.context import Commit, Release
from changelog.tag_names import by_version

_TAGS_TO_READ = 10


def has_content(draft: Section, markup: Markup) -> bool:
    blocks = markup.blocks(draft.body)
    return sum(map(body.is_content, blocks)) > len(find_placeholders(blocks))


def drop_placeholders(section: Section, markup: Markup) -> None:
    """Take the placeholders out of a planned section that is released as a whole."""
    blocks = markup.blocks(section.body)
    found = {index for index in find_placeholders(blocks) if not comparison_in(blocks[index])}
    if found:
        paths = body.groups_of(blocks)
        groups = {heading for index in found for heading in paths[index]}  # One that has entries left stays.
        section.body = text_of(body.without(blocks, found | groups))


def remove(draft: Section, document: Document, written: Collection[Section]) -> bool:
    """Remove an emptied draft. A rule below it passes to the release that took its place; without one, both stay."""
    _, closing = body.split_closing(document.markup.blocks(draft.body))
    if any(block.kind == "rule" for block in closing):
        position = document.sections.index(draft)
        heir = next(iter(document.sections[position + 1 :]), None)
        content, own_closing = body.split_closing(document.markup.blocks(heir.body if heir else ""))
        if all(block.kind != "rule" for block in own_closing):
            if heir is None or heir not in written:
                return False
            gap = [] if closing[0].kind == "blank" else [BLANK]
            heir.body = ended(text_of([*content, *own_closing]).rstrip("\n")) + text_of([*gap, *closing])
    document.sections.remove(draft)
    return True


def is_removable(draft: Section, document: Document, template_title: str) -> bool:
    """Whether the draft is an empty heading that no person worded, in a file that does not always keep one."""
    if draft.name or any(block.kind not in ("blank", "rule") for block in document.markup.blocks(draft.body)):
        return False
    usual = remarks_in(template_title).union(*(remarks_in(each.heading.title) for each in document.releases[:1]))
    if draft.heading.title == template_title:
        return not follows_keep_a_changelog(document.introduction, [])
    return remarks_in(draft.heading.title) <= usual and not follows_keep_a_changelog(document.introduction, [draft])


def take_released(
    draft: Section, document: Document, work: Work, pending: Pending, evidence: Evidence
) -> dict[Release, list[Block]]:
    """Take out of the draft what the new releases have shipped, and return it by release."""
    content, closing = body.split_closing(document.markup.blocks(draft.body))
    matches = pending.match(content)
    homes = {commit: home for commit, home in pending.homes.items() if home.version}
    sharing = {pending.homes[commit] for commits in matches.values() for commit in commits}
    newer = _newer_releases(document, work) if work.knows_unreleased and not draft.name else []
    is_all_matched = all(index in matches for index, block in enumerate(content) if body.is_content(block))
    staying = find_placeholders(content, evidence if work.adding and not is_all_matched else None)
    earlier = [release for release in newer if release is not work.coming]
    tagged = _first_tag_with(content, {*matches, *staying}, earlier, evidence)
    earlier_blocks = (block for each in document.releases[:2] for block in document.markup.blocks(each.body))
    usual = {block.title for block in earlier_blocks if block.kind == "heading"} if work.adding else set()
    shares = _blocks_by_release(content, matches, homes, tagged, staying, _default_release(newer, work, sharing), usual)
    released = {release: blocks for release, blocks in shares.items() if release}
    markup = document.markup
    for blocks in released.values():
        used = markup.labels_used(text_of(blocks)) - markup.labels_used(draft.heading.title + text_of(shares[None]))
        if leaving := [block for block in closing if used.intersection(definitions_in(block.text, markup))]:
            blocks += [BLANK, *leaving]
            closing = _without_definitions(closing, leaving)
    if released:
        draft.body = text_of([*shares[None], *closing])
    return released


def _without_definitions(closing: Sequence[Block], leaving: Sequence[Block]) -> list[Block]:
    rest = [block for block in closing if block not in leaving]
    return rest[1:] if rest[:2] == [BLANK, BLANK] else rest


def _newer_releases(document: Document, work: Work) -> list[Release]:
    """Return the releases to add, except for backports."""
    finished = [section for section in document.releases if section not in work.announced]
    highest = by_version(finished[0].name if finished else "")
    return [release for release in work.adding if by_version(release.version or "") >= highest]


def _first_tag_with(
    blocks: Sequence[Block], settled: Collection[int], releases: Sequence[Release], evidence: Evidence
) -> dict[int, Release]:
    """Find, for each entry that stands for no commit, the first release whose tag has it as unreleased."""
    unmatched = [index for index, block in enumerate(blocks) if block.kind == "entry" and index not in settled]
    if not (unmatched and releases):
        return {}
    releases = releases[-_TAGS_TO_READ:]
    first: dict[EntryKey, Release] = {}
    for release, tagged in zip(releases, evidence.as_tagged([each.version or "" for each in releases]), strict=True):
        first |= {key_of(entry.text): release for entry in open_entries(tagged)}
    return {index: first[key] for index in unmatched if (key := key_of(blocks[index].text)) in first}


def _default_release(newer: Sequence[Release], work: Work, sharing: set[Release]) -> Release | None:
    """Return the release that gets the draft's text which belongs to no commit."""
    for release in newer:
        if release in sharing or release is work.coming:
            return release
    has_unreleased = work.unreleased and work.unreleased.commits
    return newer[0] if newer and not has_unreleased else None


def _blocks_by_release(
    blocks: Sequence[Block],
    matches: Matches,
    homes: Mapping[Commit, Release],
    tagged: Mapping[int, Release],
    placeholders: Collection[int],
    default: Release | None,
    usual: Collection[str],
) -> dict[Release | None, list[Block]]:
    """Return the blocks that go to each release, and under None those that stay.

    An entry goes with its commit. What a person wrote goes to the release that was `tagged` with it, else with the
    entry above it in its group, else to `default`. Comments, placeholders and empty groups stay. Beside empty
    groups, so do the headings that name a kind of change or have one of the `usual` titles.
    """
    paths = body.groups_of(blocks)
    filled = {
        heading
        for index, block in enumerate(blocks)
        if block.kind not in ("heading", "blank")
        for heading in paths[index]
    }
    indexes: dict[Release | None, list[int]] = {None: []}
    current = default
    for index, block in enumerate(blocks):
        if block.kind == "heading":
            current = default
        if index in matches:
            # An entry for several commits is released with the last of them.
            current = homes.get(matches[index][-1])
            home = current
        elif index in tagged:
            home = tagged[index]
        elif block.kind == "blank" or index in filled:
            continue
        elif block.kind in ("heading", "comment") or index in placeholders:
            home = None
        else:
            home = current
        indexes.setdefault(home, []).append(index)
    # Groups that stand ready for entries are a form to fill in, and the next release needs all of it.
    # One empty group with a common name is more likely what a deleted entry left behind.
    empty = [blocks[index].title for index in indexes[None] if blocks[index].kind == "heading"]
    if len(empty) > 1 or any(title in usual and not group_kind(title) for title in empty):
        first = {(paths[at][:-1], blocks[at].title): at for at in sorted(filled, reverse=True)}
        indexes[None] += [at for (_, title), at in first.items() if group_kind(title) or title in usual]
    return {home: body.only(blocks, wanted) for home, wanted in indexes.items()}


def move_late_entries(draft: Section, document: Document, pending: Pending, evidence: Evidence) -> None:
    """Move entries into the file's latest release if its tag took their commits in after its section was written."""
    blocks = document.markup.blocks(draft.body)
    matches = pending.match(blocks)
    unmatched = [index for index, block in enumerate(blocks) if block.kind == "entry" and index not in matches]
    release = evidence.latest_listed() if unmatched else None
    section = document.section_named(release.version or "") if release else None
    if not release or not section or section is draft:
        return
    commits = oldest_first(release)
    released = document.markup.blocks(section.body)
    listed = {commit for found in match(released, commits, evidence.repositories).values() for commit in found}
    late, repeated = set(), set()
    for index, (commit, *_) in match(blocks, commits, evidence.repositories).items():
        is_verbatim, has_id = says_only(blocks[index], commit), holds_id(blocks[index], commit)
        if index in unmatched and commit not in listed and (is_verbatim or has_id):
            late.add(index)
        elif index in unmatched and is_verbatim and has_id:
            repeated.add(index)
    if late:
        section.body = text_of(joined(released, body.only(blocks, late)))
    if late or repeated:
        draft.body = text_of(body.without(blocks, late | repeated))
