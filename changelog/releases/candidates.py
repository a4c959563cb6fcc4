"""Folding pre-releases into the final release that follows them."""

from collections.abc import Collection

from changelog.model.history import Tag
from changelog.releases.graph import Graph
from changelog.releases.tags import tag_order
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


def continued_version(latest: Tag, tags: Collection[Tag], label: str | None, graph: Graph) -> str:
    """Return the name that the next version follows, when a prerelease with this label, if any, is asked for.

    That is the latest tag, but `1.0.0` for a later revision such as `1.0.0-1`. A label also keeps counting when
    a later one is only on the same commit, or was given on another branch.
    """
    version = parse_version(latest.name)
    if not version or not version.is_prerelease:
        return latest.name
    if any(tag.name == version.final and tag.commit_time < latest.commit_time for tag in tags):
        return version.final
    own = max((tag for tag in tags if _is_labelled(tag, version.final, label)), key=tag_order, default=None)
    if own is None or tag_order(own) >= tag_order(latest):
        return latest.name
    line = {revision.id for revision in graph.first_parents(graph.revisions[0].id)}
    has_moved_on = latest.commit != own.commit and latest.commit in line
    return latest.name if has_moved_on else own.name


def _is_labelled(tag: Tag, final: str, label: str | None) -> bool:
    version = parse_version(tag.name)
    return bool(label and version and version.final == final and version.label == label)
