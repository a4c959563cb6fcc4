"""Which releases a changelog lacks: the news, which `update` adds, and the older gaps."""

from collections.abc import Container, Iterable, Mapping, Sequence
from typing import NamedTuple

from changelog.document.outline import Document, Section
from changelog.document.titles import identity
from changelog.model.history import Tag
from changelog.tag_names import by_version, is_prerelease, parse_version


class Lacking(NamedTuple):
    news: list[Tag]
    gaps: list[Tag]
    announced: list[Section]
    """The sections on top whose tags are still to come, or are not in this clone."""
    latest_listed: Tag | None


def find_lacking(document: Document, tags: Iterable[Tag], marking: Container[Tag]) -> Lacking:
    """Find the releases without a section. `tags` are all the project's; `marking` are those that may get one."""
    tags_of: dict[object, list[Tag]] = {}
    for tag in tags:
        tags_of.setdefault(identity(tag.name), []).append(tag)
    sections = document.releases
    present = [identity(section.name) for section in sections]
    announced = sections[: next((index for index, key in enumerate(present) if key in tags_of), len(sections))]
    listed = set(present)
    lacking = [tag for key in tags_of.keys() - listed for tag in tags_of[key] if tag in marking]
    # A second tag on a release's commit ships nothing, unless it makes a candidate final.
    shipped = {tag.commit for key in listed for tag in tags_of.get(key, ()) if not is_prerelease(tag.name)}
    lacking = [tag for tag in lacking if tag.commit not in shipped and not _is_prerelease_of_listed(tag, listed)]
    newest = _newest_tag(present, tags_of)
    if not sections:
        return Lacking(lacking, [], announced, newest)
    # One section may be ahead of its tag. Several tell that the tags are not the whole story.
    if newest is None or len(announced) > 1:
        highest = max(by_version(section.name) for section in announced)
        news = {tag for tag in lacking if by_version(tag.name) > highest}
    else:
        news = {tag for tag in lacking if _is_newer(tag, newest)}
    return Lacking(list(news), sorted(set(lacking) - news, key=_release_order, reverse=True), announced, newest)


def _newest_tag(present: Sequence[object], tags_of: Mapping[object, Sequence[Tag]]) -> Tag | None:
    return max((tag for key in present for tag in tags_of.get(key, ())), key=_release_order, default=None)


def _release_order(tag: Tag) -> tuple[object, ...]:
    return by_version(tag.name), _made_at(tag), tag.name


def _made_at(tag: Tag) -> int:
    return tag.commit_time if tag.tagged_time is None else tag.tagged_time


def _is_newer(tag: Tag, newest: Tag) -> bool:
    if _made_at(tag) > _made_at(newest):
        return True
    # The file has passed over a candidate that is older than its newest release, such as one for the next major.
    is_passed_over = is_prerelease(tag.name) and _made_at(tag) < _made_at(newest)
    return _release_order(tag) > _release_order(newest) and not is_passed_over


def _is_prerelease_of_listed(tag: Tag, listed: set[object]) -> bool:
    version = parse_version(tag.name)
    return version is not None and is_prerelease(tag.name) and identity(version.core) in listed
