"""Writing a long changelog without holding it: each release is read, rendered and let go, on every core."""

from collections.abc import Sequence
from typing import NamedTuple

from changelog.config import Selection
from changelog.model.context import Release
from changelog.model.history import Revision
from changelog.model.journal import Journal
from changelog.pipeline.build import Pipeline
from changelog.releases.tags import is_skipped
from changelog.releases.visible import has_section
from changelog.support import progress
from changelog.support.workers import map_on_cores, share_out
from changelog.support.writing import encode

COMMITS_PER_WORKER = 1_500
"""Fewer are done before a worker would have paid for its start."""
_SAMPLE_COMMITS = 10


class Streamed(NamedTuple):
    text: bytes
    has_entries: bool
    unparsable: list[tuple[str, str]]
    unreleased: Sequence[Revision] = ()


def can_stream(pipeline: Pipeline, selection: Selection) -> bool:
    """Whether nothing needs to see all the entries, or the whole text, at once."""
    readers, config, options = pipeline.readers, pipeline.config, pipeline.config.git
    if len(readers) != 1 or selection.wants_version or selection.announces:
        return False
    if pipeline.renderer.frame_reads_releases() or config.changelog.format:
        return False
    if options.require_conventional or options.fail_on_unmatched_commit:
        return False  # Their message lists the commits of every release.
    # Which section follows a skipped one depends on the entries of the others.
    return not (options.skip_tags and any(is_skipped(tag.name, options) for tag in readers[0].history.tags()))


def stream(pipeline: Pipeline, selection: Selection) -> Streamed:
    config, renderer, journal = pipeline.config, pipeline.renderer, Journal()
    gathered = pipeline.gather(pipeline.readers[0], selection, journal)
    releases = gathered.commits.releases

    def write(unread: Release) -> Streamed:
        known = len(journal.unparsable)
        release = gathered.commits.read(unread)
        is_shown = has_section(release, unread is releases[0], len(releases) == 1, config)
        text = encode(renderer.section(release)) if is_shown else b""
        return Streamed(text, bool(release.commits), journal.unparsable[known:])

    frame = renderer.render([], gathered.hosting)
    progress.report("Parsing and rendering")
    # What a small release makes us load, such as the sizes of all diffs, the workers inherit.
    sample = min(releases, key=lambda release: abs(len(release.revisions) - _SAMPLE_COMMITS))
    batches = share_out(releases, [len(release.revisions) for release in releases], COMMITS_PER_WORKER)
    sampled = {sample: write(sample)} if len(batches) > 1 else {}
    written = map_on_cores(lambda release: sampled.get(release) or write(release), batches)
    return Streamed(
        b"".join([encode(frame.header), *(each.text for each in reversed(written)), encode(frame.footer)]),
        has_entries=any(each.has_entries for each in written),
        unparsable=[commit for each in written for commit in each.unparsable],
        unreleased=releases[-1].revisions,
    )
