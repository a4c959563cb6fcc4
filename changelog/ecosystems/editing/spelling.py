"""One version as each ecosystem spells it."""

import re

from changelog.model.package import Spelling
from changelog.tag_names import readings

_SEMVER_LABELS = {"a": "alpha", "b": "beta"}


def spell(version: str, spelling: Spelling) -> str | None:
    """Respell a version that has no prefix. None means that the ecosystem has no such version."""
    if spelling == "tag":
        return version
    parsed = next(readings(version), None)
    if not parsed or parsed.prefix:
        return None
    if spelling == "semver":
        return _semver(parsed.core, parsed.suffix, parsed.build)
    return _pep440(parsed.core, parsed.suffix, parsed.build)


def spellings_of(version: str) -> set[str]:
    """Return the version as the tag and as each ecosystem spells it."""
    return {text for text in (version, spell(version, "semver"), spell(version, "pep440")) if text}


def _semver(numbers: str, suffix: str, build: str) -> str | None:
    core = [str(int(number)) for number in numbers.split(".")]
    if len(core) > 3:
        return None
    core += ["0"] * (3 - len(core))
    if suffix and not suffix.startswith("-"):
        words = [_SEMVER_LABELS.get(word, word) for word in re.findall(r"[A-Za-z]+|[0-9]+", suffix)]
        if "post" in words:  # After a hyphen, it would sort before the release that it follows.
            return None
        suffix = "-" + ".".join(words)
    return ".".join(core) + suffix + build


def _pep440(numbers: str, suffix: str, build: str) -> str | None:
    if not suffix and not build:
        return numbers
    from packaging.version import InvalidVersion, Version

    try:
        parsed = Version(numbers + suffix + build)
    except InvalidVersion:
        return None
    if re.fullmatch(r"-[0-9]+", suffix):  # A pre-release in SemVer, which PEP 440 would read as a post-release.
        return None
    return numbers + str(parsed).removeprefix(parsed.base_version)
