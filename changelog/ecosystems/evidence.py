"""Telling a version that a project maintains from one that it has forgotten, or that its build generates."""

import re

from changelog.ecosystems.editing import Source, Sources
from changelog.support.git import Git

_SHORT_LABELS = {"a": "alpha", "b": "beta", "c": "rc"}


def is_same_version(one: str, other: str) -> bool:
    """Compare two versions in any spelling, without their build metadata: `1.3.0rc1` is `v1.3.0-rc.1+7`."""
    return (numbers_of(one), label_of(one)) == (numbers_of(other), label_of(other))


def numbers_of(version: str) -> tuple[int, ...]:
    """Return the leading numbers, without the zeros at their end."""
    numbers = [int(number) for number in re.findall(r"[0-9]{1,99}", _split(version)[0])]
    while numbers and numbers[-1] == 0:
        numbers.pop()
    return tuple(numbers)


def label_of(version: str) -> list[str]:
    """Return the words and numbers that mark a pre-release."""
    return [_SHORT_LABELS.get(word, word) for word in re.findall(r"[a-z]+|[0-9]+", _split(version)[1])]


def _split(version: str) -> tuple[str, str]:
    bare = version.lower().lstrip("v").partition("+")[0]
    label = re.sub(r"^[0-9.]+", "", bare)
    return bare.removesuffix(label), label


def is_ignored(source: Source, sources: Sources) -> bool:
    """Whether git ignores the file, as it does one that the build generates."""
    if not (sources.root / ".git").exists():
        return False
    git = Git(sources.root, {"GIT_LITERAL_PATHSPECS": "1"})
    return bool(git.start("ls-files", "--others", "--ignored", "--exclude-standard", "--", source.name).read())
