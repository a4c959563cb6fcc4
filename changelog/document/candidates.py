"""A final release repeats the entries of its candidates in the words that people gave them."""

from collections.abc import Sequence

from changelog.document import body
from changelog.document.markup import Block, ended
from changelog.document.matching import match
from changelog.document.outline import Document, Section
from changelog.document.printed_entries import match_printed
from changelog.document.update_plan import oldest_first
from changelog.model.context import Commit, Release
from changelog.tag_names import parse_version


def prereleases_by_version(document: Document) -> dict[str, list[Section]]:
    """Return the sections of pre-releases, oldest first, by the numbers of the version that they lead to."""
    found: dict[str, list[Section]] = {}
    for section in reversed(document.releases):
        if section.title and (version := section.title.version) and version.suffix:
            found.setdefault(version.core, []).append(section)
    return found


def with_prerelease_wording(
    rendered: Sequence[Block], release: Release, candidates: dict[str, list[Section]], document: Document
) -> list[Block]:
    """Replace each rendered entry with the one that a pre-release's section has for the same commit."""
    version = parse_version(release.version or "")
    if not version or version.suffix or version.core not in candidates:
        return list(rendered)
    commits = oldest_first(release)
    worded: dict[Commit, Block] = {}
    for section in candidates[version.core]:
        blocks = document.markup.blocks(section.body)
        for index, found in match(blocks, commits).items():
            if blocks[index].kind == "entry" and len(found) == 1:
                worded[found[0]] = Block("entry", ended(blocks[index].text))
    result = list(rendered)
    for index, found in match_printed(rendered, commits).items():
        if len(found) == 1 and found[0] in worded and rendered[index].kind == "entry":
            result[index] = body.with_bullet(worded.pop(found[0]), body.bullet_of(rendered[index]))
    return result
