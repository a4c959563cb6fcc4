"""The version that a commit names with `Release-As:`."""

from collections.abc import Collection

from changelog.config import Selection
from changelog.config.schema import BumpSection
from changelog.model.bump import Bump, NamedVersion
from changelog.model.version import Version
from changelog.support.errors import ChangelogError
from changelog.tag_names import by_version, parse_version
from changelog.versions.bump import scheme_of


def bump_to(
    named: NamedVersion, previous: str | None, tags: Collection[str], rules: BumpSection, selection: Selection
) -> Bump:
    """Spell the named version as the previous tag is spelt, and check that it is still to come."""
    version = parse_version(named.version)
    if not version or " " in named.version:
        raise _refusal(named, "is no version such as 1.2.0")
    model = parse_version(previous or rules.initial_tag or "")
    if model and version.series not in ("", model.series):
        raise _refusal(named, f"is not of the series of {model}")
    if model:
        version = version._replace(prefix=model.prefix)
    if model and model.core.count(".") == 2 and not (rules.calver_format or rules.scheme == "calver"):
        version = version._replace(core=_three_numbers(named, version.core))
    if selection.final:
        version = version._replace(suffix="")
    name = str(version)
    if previous and by_version(name) <= by_version(previous):
        raise _refusal(named, f"is not above the current version, {previous}")
    if taken := next((tag for tag in (name, version.final) if tag in tags), None):
        raise _refusal(named, f"is already released as {taken}")
    if selection.pre is not None and not version.suffix:
        name = _free_prerelease(version, selection.pre, previous, tags, rules)
    return Bump(previous, name, version.level_above(model) if previous and model else None, is_release=True)


def _three_numbers(named: NamedVersion, core: str) -> str:
    """Complete `2.0`, which beside longer versions would pass for a floating tag."""
    numbers = core.split(".")
    if len(numbers) > 3 or any(number != str(int(number)) for number in numbers):
        raise _refusal(named, "is no version such as 1.2.0")
    return ".".join([*numbers, "0"][:3])


def _free_prerelease(
    version: Version, label: str, previous: str | None, tags: Collection[str], rules: BumpSection
) -> str:
    final = version.final
    scheme = scheme_of(previous or final, tags, rules)
    pre = scheme.first_pre(label)
    while final + pre in tags:
        pre = scheme.next_pre(pre)
    return final + pre


def _refusal(named: NamedVersion, problem: str) -> ChangelogError:
    source = f"commit {named.commit[:7]}" if named.commit else "--with-commit"
    return ChangelogError(
        f"`Release-As: {named.version:.60}` in {source} {problem}; "
        "name another version in a newer commit, revert that one, or pass --bump with a level"
    )
