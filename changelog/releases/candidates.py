"""Folding pre-releases into the final release that follows them."""

from collections.abc import Collection

from changelog.model.history import Tag
from changelog.tag_names import is_prerelease, parse_version


def without_finished_candidates(tags: Collection[Tag], coming: str | None) -> list[Tag]:
    """Leave out each pre-release after which a higher final version was made, or is `coming` now."""
    candidates = [tag for tag in tags if is_prerelease(tag.name)]
    if not candidates:
        return list(tags)
    made_at: dict[str, float] = {tag.name: tag.commit_time for tag in tags}
    if coming:
        made_at.setdefault(coming, float("inf"))
    versions = [(version, name) for name in made_at if (version := parse_version(name))]
    finals: dict[tuple[str, str], float] = {}
    newest_final: dict[str, float] = {}
    finished = set()
    for version, name in sorted(versions, key=lambda pair: pair[0].precedence, reverse=True):
        time, final = made_at[name], (version.prefix, version.core)
        if not is_prerelease(name):
            finals[final] = time
            newest_final[version.series] = max(time, newest_final.get(version.series, time))
        # A `1.0.0-1` that was made after `1.0.0` is a revision of it, and no candidate.
        elif time <= finals.get(final, newest_final.get(version.series, -1)):
            finished.add(name)
    return [tag for tag in tags if tag.name not in finished]


def continued_version(latest: Tag, tags: Collection[Tag]) -> str:
    """Return the name that the next version follows: `1.0.0` for a revision of it, such as a later `1.0.0-1`."""
    version = parse_version(latest.name)
    if not version or not is_prerelease(latest.name):
        return latest.name
    final = version.final
    is_revision = any(tag.name == final and tag.commit_time < latest.commit_time for tag in tags)
    return final if is_revision else latest.name
