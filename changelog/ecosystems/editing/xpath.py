"""The part of XPath that names a place in an XML file."""

import re

from changelog.ecosystems.editing.place import Place
from changelog.ecosystems.editing.source import Source
from changelog.ecosystems.editing.xml_file import Element, local_name, parse_xml
from changelog.support.errors import ChangelogError

_NAME = r"[^\W\d][\w.-]*(?::[\w.-]+)?"
_CONDITION = re.compile(
    rf"""\[\s*(?:(?P<number>[0-9]{{1,9}})|(?P<left>@?{_NAME}|(?:local-)?name\(\))\s*=\s*(?P<right>'[^']*'|"[^"]*"))\s*\]"""
)
_STEP = re.compile(rf"(?P<axis>//?)(?P<name>\*|{_NAME})(?P<conditions>(?:{_CONDITION.pattern})*)")
_ENDING = re.compile(rf"(?:/@(?P<attribute>{_NAME})|/text\(\))?")


def is_xpath(path: str) -> bool:
    """Whether `select` understands this path."""
    steps, position = _steps(path)
    return bool(steps and _ENDING.fullmatch(path, position))


def _steps(path: str) -> tuple[list[re.Match[str]], int]:
    """Return the steps from element to element, and where they end."""
    steps, position = [], 0
    while (step := _STEP.match(path, position)) and path[position:] != "/text()":
        steps.append(step)
        position = step.end()
    return steps, position


def select(source: Source, path: str) -> list[Place | None]:
    """Return the place of each value that `path` selects. None stands for an element that has no plain text."""
    elements = [parse_xml(source)]
    steps, position = _steps(path)
    for step in steps:
        elements = _follow(step, elements)
    ending = _ENDING.fullmatch(path, position)
    if not (position and ending):
        raise ChangelogError(
            f"bad key `{path}` for {source.name}: `{path[position:]}` is not understood; write it like `/a/b`, "
            "`//b[2]`, `/a/*[@id='x']/@version` or `/a/b[name='x']/version`"
        )
    if ending["attribute"]:
        name = local_name(ending["attribute"])
        return [each.attributes[name] for each in elements if name in each.attributes]
    return [each.place for each in elements]


def _follow(step: re.Match[str], parents: list[Element]) -> list[Element]:
    if step["axis"] == "//":
        parents = list(dict.fromkeys(each for parent in parents for each in parent.walk()))
    found = []
    for parent in parents:
        children = parent.find_all(local_name(step["name"]))
        for condition in _CONDITION.finditer(step["conditions"]):
            children = [child for number, child in enumerate(children, 1) if _holds(condition, child, number)]
        found += children
    return found


def _holds(condition: re.Match[str], element: Element, number: int) -> bool:
    if condition["number"]:
        return number == int(condition["number"])
    left, value = condition["left"], condition["right"][1:-1]
    if left.endswith("()"):
        return element.name == local_name(value)
    if left.startswith("@"):
        return element.attribute(local_name(left[1:])) == value
    return any(child.text == value for child in element.find_all(local_name(left)))
