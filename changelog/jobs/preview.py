"""The coming release under its computed version, or what a branch adds to it."""

from collections.abc import Sequence
from typing import NamedTuple

from changelog.config import Config, Selection
from changelog.jobs.build import Changelog, build, coming_release_only, new_renderer
from changelog.jobs.dropped import report_dropped
from changelog.jobs.next_version import next_bump
from changelog.jobs.sources import opened
from changelog.model.context import Release
from changelog.model.history import Span
from changelog.model.journal import Journal
from changelog.model.versions import Bump
from changelog.releases import WindowReader
from changelog.render.formatting import finished_text


class Preview(NamedTuple):
    markdown: str
    version: str
    bump: Bump

    def as_page(self) -> str:
        from changelog.render.page import render_page  # It loads markdown-it-py.

        return render_page(self.markdown or "There is nothing to release.", f"Release notes: {self.version}")


def preview_release(config: Config, selection: Selection, base: str | None = None) -> Preview:
    """With a `base`, show only what the current branch adds to it."""
    config, selection = coming_release_only(config, selection)
    config = config._replace(changelog=config.changelog._replace(header=None, footer=None))
    journal = Journal()
    with opened(config, selection) as readers:
        renderer = new_renderer(config)
        changelog = build(readers, config, selection, renderer.forges_asked_for(), journal)
        assert changelog.bump
        if base is None:
            releases = [release for release in changelog.releases if release.commits or changelog.bump.is_release]
            remark = ""
        else:
            releases, remark = _branch_only(changelog, base, readers, config, selection, journal)
        report_dropped(journal)
        markdown = finished_text(renderer.render(releases), config, None) if releases else ""
    markdown = "\n\n".join(filter(None, [markdown.rstrip("\n"), remark]))
    version = releases[0].version if releases else None
    return Preview(markdown, version or changelog.bump.version, changelog.bump)


def _branch_only(
    changelog: Changelog,
    base: str,
    readers: Sequence[WindowReader],
    config: Config,
    selection: Selection,
    journal: Journal,
) -> tuple[list[Release], str]:
    """Return the branch's own entries, and a sentence on what they do to the version."""
    history = readers[-1].history
    span = history.resolve(f"{base}..HEAD")
    own = {revision.id for revision in history.walk(span)}
    releases = [release.copy() for release in changelog.releases]
    for release in releases:
        release.commits = [
            commit for commit in release.commits if commit.id in own or not commit.revision.committer_time
        ]
    journal.unparsable = [(commit, subject) for commit, subject in journal.unparsable if commit in own]
    base_has_moved_on = any(history.walk(Span(span.excluded, span.tips)))
    if base_has_moved_on:
        at_base = selection._replace(head=span.excluded[0], with_commits=())
        without = next_bump(readers, config, at_base)
        added = [commit.raw_message for release in releases for commit in release.commits]
        merged = build(readers, config, at_base._replace(with_commits=tuple(added)))
        for release, coming in zip(releases[:1], merged.releases, strict=False):
            release.version, release.previous = coming.version, coming.previous
    else:
        without = next_bump(readers, config, selection._replace(with_commits=(), left_out=frozenset(own)))
        merged = changelog
    assert merged.bump
    return [release for release in releases if release.commits], _effect_on_version(without, merged.bump)


def _effect_on_version(without: Bump, merged: Bump) -> str:
    if not merged.is_release:
        return "This branch does not call for a release."
    if not without.is_release:
        return f"This branch calls for a release: {without.previous or 'none yet'} → {merged.version}."
    if without.version == merged.version:
        return f"This branch leaves the next version at {without.version}."
    return f"This branch moves the next version from {without.version} to {merged.version}."
