"""What the manifests have in common: a key whose whole value is the project's version."""

import re
from enum import Enum, auto

from changelog.config.release import Spelling
from changelog.ecosystems.spelling import spell_for
from changelog.ecosystems.structured import Keys, Structure
from changelog.ecosystems.target import Target
from changelog.support.errors import ChangelogError
from changelog.tag_names import by_version, parse_version


class Found(Enum):
    NOTHING = auto()
    DYNAMIC = auto()
    """The version is filled in elsewhere, so the file is left alone."""
    VERSION = auto()


def write_own_version(manifest: Structure, keys: Keys, target: Target, spelling: Spelling) -> Found:
    old = manifest.text(*keys)
    if old is None:
        return Found.NOTHING
    if _is_placeholder(old, target):
        return Found.DYNAMIC
    name = manifest.source.name
    new = spell_for(target.version, spelling, name)
    if not target.may_lower and old not in target.current and _is_later_release(old, new):
        raise ChangelogError(
            f"{name} has the version {old}, which comes after the next version, {new}; "
            f"tag the commit that was released as {old}, or name the version with --tag"
        )
    prefix = len(old) - len(old.lstrip("vV"))
    manifest.replace(keys, new, (prefix, len(old)))
    return Found.VERSION


def _is_placeholder(version: str, target: Target) -> bool:
    """Whether a build fills the version in, as with `${VERSION}`, or `0.0.0-development` in a released project."""
    if target.current and re.match(r"0\.0\.0-[A-Za-z]", version):
        return True
    return bool(version) and not re.match(r"[vV]?[0-9]", version)


def _is_later_release(old: str, new: str) -> bool:
    """A pre-release, such as 2.0.0-dev, only says what was planned. So does 2.0.0 before its own candidates."""
    parsed, coming = parse_version(old), parse_version(new)
    return bool(parsed and coming and not parsed.suffix and by_version(parsed.core) > by_version(coming.core))
