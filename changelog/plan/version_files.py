"""Handing the versions of a plan to the files of their packages."""

from collections.abc import Sequence

from changelog.config import Config
from changelog.ecosystems import Sources, Target, inside, write_version
from changelog.model.actions import WriteFile
from changelog.model.plan import PackageRelease, ReleasePlan
from changelog.pipeline.build import Pipeline
from changelog.tag_names import bare_version
from changelog.updating.location import changelog_path


def with_version_edits(plan: ReleasePlan, pipeline: Pipeline) -> ReleasePlan:
    sources = Sources(pipeline.work_tree.root)
    edits = version_edits(plan.releases, pipeline.config, sources)
    return plan._replace(version_edits=tuple(edits), consulted=tuple(sources.looked_for()))


def are_committed(release: PackageRelease, pipeline: Pipeline) -> bool:
    """Whether the version files hold the release's version in the current commit."""
    tree = pipeline.work_tree
    edits = version_edits(
        [release._replace(is_named=True)], pipeline.config, Sources(tree.root, tree.committed_content)
    )
    return not any(edit.changes_file for edit in edits)


def version_edits(releases: Sequence[PackageRelease], config: Config, sources: Sources) -> list[WriteFile]:
    """Return an edit for each file that was read, whether or not it changes."""
    for release in releases:
        if release.tag and not release.commit:
            _put_version(release, release.tag, config, sources)
    return [WriteFile(source.path, source.old, source.new()) for source in sources.opened()]


def _put_version(release: PackageRelease, tag: str, config: Config, sources: Sources) -> None:
    package = release.package
    folder = inside(sources.root, sources.root / package.folder if package else config.workdir)
    entries, manifests = config.release.version_files, config.release.manifests
    if package and package.version_files is not None:
        entries = package.version_files
    if package and package.manifests is not None:
        manifests = package.manifests
    if manifests is None:
        manifests = entries is None
    current = tuple(bare_version(each) for each in (release.previous_tag, release.replaces) if each)
    target = Target(sources, folder, bare_version(tag), current, package.name if package else None, release.is_named)
    write_version(target, entries or (), manifests, changelog_path(config, package).resolve())
