"""The coming release under its computed version, or what a branch adds to it."""

from collections.abc import Sequence
from typing import NamedTuple

from changelog.config import Config, Selection
from changelog.jobs.next_version import next_bump
from changelog.model.bump import Bump
from changelog.model.context import Release
from changelog.model.history import Span
from changelog.model.journal import Journal
from changelog.pipeline.build import Changelog, build, coming_release_only, new_renderer
from changelog.pipeline.dropped import report_dropped
from changelog.pipeline.sources import opened
from changelog.releases import WindowReader
from changelog.render.formatting import finished_text
from changelog.support.errors import ChangelogError


class Preview(NamedTuple):
    markdown: str
    version: str
    has_notes: bool
    remark: str | None
    """What to tell the user when there is nothing to release."""

    def as_page(self) -> str:
        from changelog.render.page import render_page  # It loads markdown-it-py.

        return render_page(self.markdown or "There is nothing to release.", f"Release notes: {self.version}")


def preview_release(config: Config, selection: Selection, base: str | None = None) -> Preview:
    """With a `base`, show only what the current branch adds to it."""
    with opened(config, selection) as readers:
        return _preview(readers, config, selection, base)


def preview_packages(configs: Sequence[Config], selection: Selection, base: str | None = None) -> Preview:
    """Show each package that has news, under its name. They share one walk of the history."""
    if selection.tag:
        raise ChangelogError("one --tag cannot serve all packages; use --package, or --bump")
    with opened(configs[0], selection) as readers:
        previews = [(config.provenance.package, _preview(readers, config, selection, base)) for config in configs]
    news = [(package.name, preview) for package, preview in previews if package and preview.has_notes]
    markdown = "\n\n".join(f"# {name}\n\n{preview.markdown}" for name, preview in news)
    if base is not None and not news:
        markdown = "This branch does not call for a release of any package."
    is_release = any(preview.remark is None for _, preview in previews)
    remark = None if is_release or base is not None else "No package has anything to release."
    return Preview(markdown, ", ".join(preview.version for _, preview in news), bool(news), remark)


def _preview(readers: Sequence[WindowReader], config: Config, selection: Selection, base: str | None) -> Preview:
    config, selection = coming_release_only(config, selection)
    config = config._replace(changelog=config.changelog._replace(header=None, footer=None))
    journal = Journal()
    renderer = new_renderer(config)
    changelog = build(readers, config, selection, renderer.forges_asked_for(), journal)
    bump, effect, remark = changelog.bump, "", None
    assert bump
    if base is not None:
        releases, effect = _branch_only(changelog, base, readers, config, selection, journal)
    elif bump.is_release:
        releases = changelog.releases
    else:
        releases = [release for release in changelog.releases if release.commits]
        remark = f"There is nothing to release after {bump.previous or 'the first commit'}."
    report_dropped(journal.unparsable)
    markdown = finished_text(renderer.render(releases), config, None) if releases else ""
    markdown = "\n\n".join(filter(None, [markdown.rstrip("\n"), effect]))
    version = releases[0].version if releases else None
    return Preview(markdown, version or bump.version, bool(releases), remark)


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
