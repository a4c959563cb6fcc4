"""Version ranges: whether one accepts a version, and how it is raised to one."""

import re
from functools import lru_cache
from typing import Literal

from changelog.ecosystems.editing.spelling import spell

Syntax = Literal["npm", "cargo", "helm", "go", "pep440", "poetry"]

_COMPARATOR = re.compile(
    r"(?P<operator>===|[=!<>~]=|~>|[=<>^~]|)(?P<gap>\s*v?)(?P<numbers>[0-9]+(?:\.[0-9]+)*)"
    r"(?P<wildcard>(?:\.[xX*])*)(?P<label>[-.+A-Za-z][0-9A-Za-z.+-]*)?"
)


def spelled(version: str, syntax: Syntax) -> str | None:
    """Return a version as a range would state it, without build metadata."""
    return spell(version.lstrip("vV").partition("+")[0], "pep440" if syntax in ("pep440", "poetry") else "semver")


@lru_cache(maxsize=4096)
def allows(text: str, version: str, syntax: Syntax) -> bool:
    """Whether the package manager would take this version for the range."""
    new = spelled(version, syntax)
    if new is None:
        return False
    if syntax in ("pep440", "poetry"):
        return any(_python_allows(each, new, syntax) for each in re.split(r"\|\|?", text))
    return any(_semver_allows(each.strip(), new, syntax) for each in text.split("||"))


def is_satisfied(text: str, version: str, syntax: Syntax) -> bool:
    """Whether a range can stay: it allows the version, and does not name a pre-release of that final version."""
    new = spelled(version, syntax)
    if new is None:
        return True  # No manifest of this ecosystem gets such a version.
    names_its_prerelease = any(
        re.search("[A-Za-z]", found["label"] or "")
        and not re.match(r"\+|\.?post", found["label"])
        and not found["operator"].startswith(("<", "!"))
        and _padded(_numbers(found["numbers"])) == _padded(_numbers(new))
        for found in _COMPARATOR.finditer(text)
    )
    is_final = bool(re.fullmatch(r"[0-9.]+", new))
    return allows(text, version, syntax) and not (is_final and names_its_prerelease)


def raised(text: str, version: str, syntax: Syntax) -> str:
    """Return the range that starts at this version, with the operators and, if possible, the precision of `text`."""
    new = spelled(version, syntax)
    if new is None:
        return text
    if "||" in text:
        return _raised_alternatives(text, version, syntax)
    for is_exact in (False, True):
        candidate = _with_raised_comparators(text, new, syntax, is_exact)
        if allows(candidate, version, syntax):
            return candidate
    return f">={new}"


def _raised_alternatives(text: str, version: str, syntax: Syntax) -> str:
    """Raise the alternative that allows the version, or add one, since the others were kept on purpose."""
    alternatives = text.split("||")
    for index, each in enumerate(alternatives):
        if allows(each, version, syntax):
            alternatives[index] = raised(each, version, syntax)
            return "||".join(alternatives)
    return f"{text} || {raised(alternatives[-1].strip(), version, syntax)}"


def _with_raised_comparators(text: str, new: str, syntax: Syntax, is_exact: bool) -> str:
    numbers = _numbers(new)
    label = re.sub(r"^[0-9]+(\.[0-9]+)*", "", new)

    def raise_one(found: re.Match[str]) -> str:
        operator, bound = found["operator"], _numbers(found["numbers"])
        start = (">=" if operator == ">" else operator) + found["gap"]
        is_upper = operator == "<=" or text[: found.start()].rstrip().endswith(" -")
        if operator == "!=" or (is_upper and _padded(numbers) <= _padded(bound) and not found["label"]):
            return found[0]
        if operator == "<":
            if _padded(numbers) < _padded(bound):
                return found[0]
            return start + _joined(_next_bound(bound, numbers)) + found["wildcard"] + (found["label"] or "")
        short = _padded(numbers)[: len(bound)]
        if not is_exact:
            return start + _joined(short) + found["wildcard"]
        if syntax in ("pep440", "poetry") and _padded(short) == _padded(numbers) and not found["wildcard"]:
            return start + _joined(short) + label  # The precision of `~=` decides what it allows.
        return start + new

    return _COMPARATOR.sub(raise_one, text)


def _next_bound(bound: list[int], numbers: list[int]) -> list[int]:
    """Return the first upper bound above `numbers` that is as coarse as `bound`: 3.0 for 2.0, and 0.5 for 0.4."""
    last = max((place for place, number in enumerate(bound) if number), default=0)
    numbers = _padded(numbers)
    return [*numbers[:last], numbers[last] + 1] + [0] * (len(bound) - last - 1)


def _numbers(version: str) -> list[int]:
    return [int(number) for number in re.split(r"[^0-9.]", version)[0].split(".") if number]


def _padded(numbers: list[int]) -> list[int]:
    return numbers + [0] * (8 - len(numbers))


def _joined(numbers: list[int]) -> str:
    return ".".join(map(str, numbers))


def _semver_allows(text: str, version: str, syntax: Syntax) -> bool:
    from nodesemver import satisfies

    if syntax == "npm" and text in ("", "*"):  # npm links a member for these, even at a pre-release.
        return True
    if syntax == "go":
        text = f">={text}"
    elif syntax == "cargo":
        parts = [part.strip() for part in text.split(",")]
        text = " ".join(f"^{part}" if re.fullmatch(r"[0-9.]*[0-9]([-+].*)?", part) else part for part in parts)
    elif syntax == "helm":
        if any(satisfies(version, excluded) for excluded in re.findall(r"!=\s*([^\s,]+)", text)):
            return False
        text = re.sub(r"!=\s*[^\s,]+|,", " ", text).strip()
    takes_prereleases = syntax == "go" or (syntax == "helm" and bool(re.search(r"[0-9]-\w", text)))
    try:
        return bool(satisfies(version, text, include_prerelease=takes_prereleases))
    except ValueError:
        return False


def _python_allows(text: str, version: str, syntax: Syntax) -> bool:
    from packaging.specifiers import InvalidSpecifier, SpecifierSet

    if syntax == "poetry":
        text = ",".join(map(_as_pep440, _COMPARATOR.finditer(text)))
    try:
        return SpecifierSet(text).contains(version, prereleases=True)
    except InvalidSpecifier:
        return False


def _as_pep440(found: re.Match[str]) -> str:
    """Translate one of Poetry's comparators."""
    operator, numbers = found["operator"], _numbers(found["numbers"])
    version = found["numbers"] + (".*" if found["wildcard"] else found["label"] or "")
    if operator == "^":
        fixed = next((place for place, number in enumerate(numbers) if number), len(numbers) - 1)
    elif operator == "~":
        fixed = min(1, len(numbers) - 1)
    else:
        return ("==" if operator in ("", "=") else operator) + version
    return f">={version.removesuffix('.*')},<{_joined([*numbers[:fixed], numbers[fixed] + 1])}"
