"""The plain requirements that Cargo and npm share, such as `^1.2`."""

import re

from changelog.tag_names import by_version

REQUIREMENT = re.compile(r"\s*([=^~]?)\s*(([0-9]+(?:\.[0-9]+){0,2})(-[0-9A-Za-z.-]+)?)\s*")


def allows(requirement: re.Match[str], version: str, default_operator: str) -> bool:
    """Tell whether a version meets a requirement. `default_operator` applies to a requirement that has none."""
    operator, lowest, core, prerelease = requirement.groups()
    operator = operator or default_operator
    new_core, _, new_prerelease = version.partition("-")
    if by_version(version) < by_version(lowest):
        return False
    if new_prerelease and not (prerelease and core == new_core):
        return False
    if operator == "=" and prerelease:
        return lowest == version
    numbers = core.split(".")
    if operator == "=":
        fixed = len(numbers)
    elif operator == "~":
        fixed = min(2, len(numbers))
    else:
        fixed = next((place + 1 for place, number in enumerate(numbers) if number != "0"), len(numbers))
    return numbers[:fixed] == new_core.split(".")[:fixed]
