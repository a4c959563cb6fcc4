"""yarn.lock. It is edited by lines, since Yarn's check compares the whole text, and Yarn 1's format is not YAML."""

import re
from pathlib import Path
from urllib.parse import unquote

from changelog.ecosystems.editing import Source
from changelog.ecosystems.requirements.model import Changes
from changelog.ecosystems.requirements.tree import folder_at

_ENTRY = re.compile(r'(?m)^(?:\? )?"?(?P<key>[^\s#"][^\n]*?)"?\n?:(?P<body>(?: .*)?\n(?:  .*\n?)+)')
_TABLE = re.compile(r"(?m)^  (dependencies|peerDependencies):\n(?:    .*\n?)+")
_DEPENDENCY = re.compile(r'(?m)^    "?(?P<name>[^\s"]+?)"?:? "?(?P<range>[^"\n]*)"?$')
_RESOLUTION = re.compile(r'(?m)^  resolution: "@?[^@]+@(workspace|portal|file):([^#":]*)(?:.*locator=([^"&]*))?')
_LONGEST_PLAIN_KEY = 1024


def write_yarn_lock(lock: Source, changes: Changes) -> bool:
    """Edit the lock, and tell whether it is then up to date."""
    if "\n__metadata:" not in f"\n{lock.text}":
        _write_classic(lock, changes)
        return True
    is_current = True
    entries = list(_ENTRY.finditer(lock.text))
    renamed: dict[str, set[str]] = {}
    used = set()
    for entry in entries:
        protocol, folder = _resolution(entry, lock.path.parent)
        if protocol == "file" and (folder in changes.moves or folder in changes.raised):
            is_current = False  # The entry has a hash of the folder's files.
        for table in _TABLE.finditer(lock.text, *entry.span("body")):
            for line in _DEPENDENCY.finditer(lock.text, *table.span()):
                new = _write_dependency(lock, line, folder, changes)
                if table[1] == "dependencies":
                    used.add(f"{line['name']}@{new}")
                    if new != line["range"]:
                        renamed.setdefault(f"{line['name']}@{line['range']}", set()).add(f"{line['name']}@{new}")
    # An entry's key lists each requirement that resolves to it.
    for entry in entries:
        old = set(entry["key"].split(", "))
        if replaced := old & renamed.keys():
            key = ", ".join(sorted((old - (replaced - used)).union(*(renamed[each] for each in replaced))))
            lock.replace(entry.span("key"), key)
            is_current &= (len(key) + 2 > _LONGEST_PLAIN_KEY) == entry[0].startswith("? ")
    return is_current


def _resolution(entry: re.Match[str], top: Path) -> tuple[str | None, Path | None]:
    """Return the protocol and folder of an entry that comes from the repository."""
    found = _RESOLUTION.search(entry["body"])
    if not found:
        return None, None
    parent = unquote(found[3] or "").partition("@workspace:")[2]
    return found[1], folder_at(top / parent, found[2])


def _write_dependency(lock: Source, line: re.Match[str], folder: Path | None, changes: Changes) -> str:
    """Raise the range in a line if the manifest's was raised, and return the range that the line then has."""
    for requirement, text in changes.raised.get(folder, ()) if folder else ():
        is_named = line["name"] == requirement.name or f"{requirement.name}@" in requirement.text
        if is_named and line["range"] in (requirement.text, f"npm:{requirement.text}"):
            new = line["range"].removesuffix(requirement.text) + text
            lock.replace(line.span("range"), new)
            return new
    return line["range"]


def _write_classic(lock: Source, changes: Changes) -> None:
    """Yarn 1 records no members, only the packages that a `file:` path leads to."""
    for entry in _ENTRY.finditer(lock.text) if "@file:" in lock.text else ():
        path = re.search(r'@file:([^",]*)', entry["key"])
        stated = re.compile(r'(?m)^  version "(.*)"').search(lock.text, *entry.span("body"))
        if path and stated and (version := changes.version_in(lock.path, folder_at(lock.path.parent, path[1]))):
            lock.replace(stated.span(1), version)
