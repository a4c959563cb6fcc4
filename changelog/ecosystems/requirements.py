"""The plain requirements that Cargo and npm share, such as `^1.2`."""

import re

from changelog.tag_names import by_version

REQUIREMENT = re.compile(r"\s*([=^~]?)\s*(([0-9]+(?:\.[0-9]+){0,2})(-[0-9A-Za-z.-]+)?)\s*")


def admits(requirement: re.Match[str], version: str, bare: str) -> bool:
    """`bare` is the operator that a requirement without one stands for."""
    operator, lowest, core, pre_release = requirement.groups()
    operator = operator or bare
    new_core, _, new_pre_release = version.partition("-")
    if by_version(version) < by_version(lowest):
        return False
    if new_pre_release and not (pre_release and core == new_core):
        return False
    if operator == "=" and pre_release:
        return lowest == version
    numbers = core.split(".")
    if operator == "=":
        fixed = len(numbers)
    elif operator == "~":
        fixed = min(2, len(numbers))
    else:
        fixed = next((place + 1 for place, number in enumerate(numbers) if number != "0"), len(numbers))
    return numbers[:fixed] == new_core.split(".")[:fixed]
