"""Writing a long changelog without holding it: each release is read, rendered and let go, on every core."""

from collections.abc import Sequence
from typing import NamedTuple

from changelog.config import Config, Selection
from changelog.model.context import Release
from changelog.model.journal import Journal
from changelog.pipeline.build import Gathered
from changelog.releases import WindowReader
from changelog.releases.tags import is_skipped
from changelog.releases.visible import has_section
from changelog.render.renderer import Renderer
from changelog.support import progress
from changelog.support.workers import map_on_cores, usable_cores
from changelog.support.writing import encode

COMMITS_PER_WORKER = 1_500
"""Fewer are done before a worker would have paid for its start."""
_SAMPLE_COMMITS = 10


class Streamed(NamedTuple):
    text: bytes
    has_entries: bool
    unparsable: list[tuple[str, str]]


def can_stream(readers: Sequence[WindowReader], config: Config, selection: Selection, renderer: Renderer) -> bool:
    """Whether nothing needs to see all the entries, or the whole text, at once."""
    options = config.git
    if len(readers) != 1 or selection.wants_version or selection.announces:
        return False
    if renderer.frame_reads_releases() or config.changelog.format:
        return False
    if options.require_conventional or options.fail_on_unmatched_commit:
        return False  # Their message lists the commits of every release.
    # Which section follows a skipped one depends on the entries of the others.
    return not (options.skip_tags and any(is_skipped(tag.name, options) for tag in readers[0].history.tags()))


def stream(gathered: Gathered, config: Config, renderer: Renderer, journal: Journal) -> Streamed:
    releases = gathered.commits.releases

    def write(unread: Release) -> Streamed:
        known = len(journal.unparsable)
        release = gathered.commits.read(unread)
        is_shown = has_section(release, unread is releases[0], len(releases) == 1, config)
        text = encode(renderer.section(release)) if is_shown else b""
        return Streamed(text, bool(release.commits), journal.unparsable[known:])

    frame = renderer.render([], gathered.hosting)
    progress.report("Parsing and rendering")
    batches = [list(releases)] if _runs_commands(config) else _batches(releases)
    if len(batches) > 1:
        # What a small release makes us load, such as the sizes of all diffs, the workers inherit.
        write(min(releases, key=lambda release: abs(len(release.revisions) - _SAMPLE_COMMITS)))
    written = map_on_cores(write, batches)
    return Streamed(
        b"".join([encode(frame.header), *(each.text for each in reversed(written)), encode(frame.footer)]),
        has_entries=any(each.has_entries for each in written),
        unparsable=[commit for each in written for commit in each.unparsable],
    )


def _batches(releases: Sequence[Release]) -> list[list[Release]]:
    """Cut the releases into one run for each worker, with about as many commits in each."""
    total = sum(len(release.revisions) for release in releases)
    count = min(usable_cores(), total // COMMITS_PER_WORKER)
    if count < 2:
        return [list(releases)]
    batches: list[list[Release]] = [[] for _ in range(count)]
    passed = 0
    for release in releases:
        middle = passed + len(release.revisions) // 2
        batches[middle * count // (total + 1)].append(release)
        passed += len(release.revisions)
    return [batch for batch in batches if batch]


def _runs_commands(config: Config) -> bool:
    """A user's command may not bear running twice, or beside itself."""
    processors = (*config.git.commit_preprocessors, *config.changelog.postprocessors)
    return any(processor.replace_command for processor in processors)
