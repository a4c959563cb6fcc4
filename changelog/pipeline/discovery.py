"""The packages of a repository that has no [[package]] table, from its manifests and its tags."""

import os
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from changelog.config import Config, Selection
from changelog.config.packages import work_tree_root
from changelog.ecosystems import Sources
from changelog.ecosystems.members.survey import Member, find_members, lerna_version
from changelog.model.history import Tag
from changelog.model.package import Package, PackageBump, VersionFile
from changelog.pipeline.build import open_pipeline
from changelog.pipeline.member_tags import has_version_of, tags_by_member
from changelog.releases.moving_tags import only_versions, without_floating
from changelog.releases.package_tags import first_prefix, is_plain, tags_by_package
from changelog.releases.tags import clock_order, counted_tags, tag_order
from changelog.support.git import Git
from changelog.support.patterns import Glob, Pattern, escaped
from changelog.tag_names import by_numbers, parse_version


class Workspace(NamedTuple):
    packages: tuple[Package, ...] = ()
    together: tuple[str, ...] = ()
    """The packages that have tags of their own, but inherit one version."""
    is_one_project: bool = False
    followers: tuple[str, ...] = ()
    """The folders of the members that take the version of the whole repository."""
    has_member_tags: bool = False
    has_lerna_version: bool = False

    def applied_to(self, config: Config) -> Config:
        release = config.release
        if self.together and not release.together:
            release = release._replace(together=(self.together,))
        return config._replace(package=self.packages, release=release)

    def at_root(self, config: Config) -> Config:
        """Return the configuration of a run for the whole repository."""
        return config._replace(provenance=config.provenance._replace(workdir=work_tree_root(config)))


def discover(config: Config, strict: bool = True) -> Workspace:
    """Find the packages. Unless `strict`, a malformed manifest that no workspace lists is passed over."""
    root = work_tree_root(config).resolve()
    if not (root / ".git").exists():
        return Workspace()
    sources = Sources(root)
    members = find_members(sources, os.fsdecode(Git(root).start("ls-files", "-z").read()).split("\0"), strict)
    if all(member.folder == "." for member in members):
        return Workspace()
    with open_pipeline(config, Selection()) as pipeline:
        tags = only_versions(without_floating(counted_tags(pipeline.history.tags(), config.git, None)))
        owned = tags_by_member(members, tags, pipeline.history)
    workspace = _arrange(owned, tags, root, config)
    return workspace._replace(has_lerna_version=bool(lerna_version(sources)))


def _arrange(owned: dict[Member, list[Tag]], tags: Sequence[Tag], root: Path, config: Config) -> Workspace:
    """Decide which members are packages, and who has the tags without a name."""
    plain = [tag for tag in tags if is_plain(tag)]
    top = next((member for member in owned if member.folder == "."), None)
    below = [member for member in owned if member is not top]
    sharing = [member for member in below if _shares_version(member, owned[member], plain)]
    apart = [member for member in below if member not in sharing and (owned[member] or not member.is_private)]
    inheriting = [member for member in apart if member.inherits_version]
    if inheriting and sum(bool(owned[member]) for member in owned if member.inherits_version) < 2:
        sharing += inheriting  # One series of tags serves them all, whatever it is called.
        apart = [member for member in apart if member not in inheriting]
    elif inheriting:
        apart += [member for member in sharing if member.inherits_version and not member.is_private]
        sharing = [member for member in sharing if not member.inherits_version]
    followers = tuple(each.folder for each in sharing if each.version and (each.is_listed or not each.is_private))
    public = [member for member in sharing if not member.is_private]
    if not apart:
        is_workspace = bool(public) or any(member.is_listed for member in below)
        return Workspace(is_one_project=is_workspace, followers=followers)

    chosen = {member: owned[member] for member in apart}
    if top and (not top.is_private or owned[top] or any(has_version_of(top, tag) for tag in _latest(plain))):
        chosen[top] = owned[top] if _last_time(owned[top]) >= _last_time(plain) else [*owned[top], *plain]
    elif len(public) == 1 and not public[0].inherits_version:
        chosen[public[0]] = plain
        sharing = []
    elif public:
        whole = top or Member(".", "", root.name, None, is_private=False, is_listed=False)
        chosen[whole] = plain or [tag for member in sharing for tag in owned[member]]
    separate = [member for member in below if member in chosen or (member.is_listed and member not in sharing)]
    packages = _packages(chosen, separate, [each for each in sharing if each.folder in followers], tags, config)
    together = tuple(package.name for member, package in packages.items() if member.inherits_version)
    return Workspace(
        tuple(sorted(packages.values(), key=lambda package: package.folder)),
        together if len(together) > 1 else (),
        has_member_tags=any(owned[member] for member in apart),
    )


def _shares_version(member: Member, own: Sequence[Tag], plain: Sequence[Tag]) -> bool:
    """Whether the member is released by the tags of the whole repository."""
    if member.go_module or (own and _last_time(own) >= _last_time(plain)):
        return False
    if member.inherits_version:
        return True
    if member.version is None:
        return bool(plain) and not own
    is_at_own_tag = any(has_version_of(member, tag) for tag in _latest(own))
    return not is_at_own_tag and any(has_version_of(member, tag) for tag in _latest(plain))


def _latest(tags: Sequence[Tag]) -> list[Tag]:
    """Return the highest tag and the newest, which differ where an older line is still maintained."""
    return [max(tags, key=tag_order), max(tags, key=clock_order)] if tags else []


def _last_time(tags: Sequence[Tag]) -> int:
    return max((tag.commit_time for tag in tags), default=0)


def _packages(
    chosen: dict[Member, list[Tag]],
    separate: Sequence[Member],
    followers: Sequence[Member],
    tags: Sequence[Tag],
    config: Config,
) -> dict[Member, Package]:
    """Describe each chosen member. The files of a `separate` one do not count for a package around it."""
    uses = Counter(member.name for member in chosen)
    packages = {
        member: Package(member.name if uses[member.name] == 1 or member.folder == "." else member.folder, member.folder)
        for member in chosen
    }
    config = config._replace(package=tuple(packages.values()))
    named = tags_by_package(config.package, tags)
    for member, package in packages.items():
        own, is_root = chosen[member], member.folder == "."
        inner = [each for each in separate if is_root or each.folder.startswith(f"{member.folder}/")]
        package = package._replace(exclude_paths=tuple(Glob.below(each.folder) for each in inner))
        pattern = config.git.tag_pattern
        found = named[package.name] or ([tag for tag in tags if is_plain(tag)] if is_root else [])
        if not own:
            package = _before_first_release(package, member, tags, config)
        elif set(own) != set(found) or (pattern and not any(pattern.search(tag.name) for tag in own)):
            package = package._replace(tag_pattern=_pattern_of(own))
        if files := _shared_files(member, followers):
            package = package._replace(version_files=(*(config.release.version_files or ()), *files), manifests=True)
        packages[member] = package
    return packages


def _shared_files(member: Member, followers: Sequence[Member]) -> list[VersionFile]:
    """Return the files outside a member's own manifests that get its version."""
    if member.folder == ".":
        return [VersionFile(each.manifest) for each in followers]
    if member.inherits_version and member.manifest.endswith("Cargo.toml"):
        return [VersionFile("/Cargo.toml")]
    return []


def _pattern_of(tags: Sequence[Tag]) -> Pattern:
    prefixes = sorted({escaped(version.prefix) for tag in tags if (version := parse_version(tag.name))})
    return Pattern(f"^{prefixes[0]}[0-9]" if len(prefixes) == 1 else f"^({'|'.join(prefixes)})[0-9]")


def _before_first_release(package: Package, member: Member, tags: Sequence[Tag], config: Config) -> Package:
    """Give a member without tags a pattern, so that it takes no other's, and start it at its manifest's version."""
    version, numbers = member.version, r"[0-9]+\."
    if module := member.go_module:
        prefix = module.tag_prefix
        if module.major:
            version, numbers = f"{module.major}.0.0", rf"[{module.major}]\." if module.major < 10 else numbers
    else:
        prefix = first_prefix(config, package, tags) or ("v" if member.folder == "." else f"{package.name}-v")
    is_usable = version and parse_version(version) and any(by_numbers(version)) and not config.bump.initial_tag
    bump = PackageBump(initial_tag=version if is_usable else None)
    return package._replace(tag_pattern=Pattern(f"^{escaped(prefix)}{numbers}"), bump=bump)
