"""Requirements between the packages of one repository: finding them, raising them, and keeping the locks in step."""

import logging
from collections.abc import Mapping
from pathlib import Path

from changelog.ecosystems.editing import Sources
from changelog.ecosystems.evidence import is_same_version
from changelog.ecosystems.requirements.cargo import CargoLinker
from changelog.ecosystems.requirements.go import GoLinker
from changelog.ecosystems.requirements.helm import HelmLinker
from changelog.ecosystems.requirements.model import Changes, Move, Requirement
from changelog.ecosystems.requirements.npm import NpmLinker
from changelog.ecosystems.requirements.protocol import Linker
from changelog.ecosystems.requirements.python import PythonLinker
from changelog.ecosystems.requirements.ranges import spelled
from changelog.ecosystems.requirements.tree import Tree

__all__ = ["Requirement", "find_requirements", "write_requirements"]

log = logging.getLogger(__name__)

_LINKERS = (NpmLinker, CargoLinker, PythonLinker, HelmLinker, GoLinker)

Versions = Mapping[Path, tuple[str | None, str]]


def find_requirements(sources: Sources) -> list[Requirement]:
    """Return each requirement of one manifest on another manifest of the repository, and change nothing."""
    return [requirement for linker in _linkers(sources) for requirement in linker.find()]


def write_requirements(sources: Sources, moves: Versions, always: bool) -> None:
    """Raise the requirements that refuse a new version, or with `always` each one on it, and edit the locks.

    `moves` has the old and new version of each released folder. Their versions must be in `sources` already.
    """
    for linker in _linkers(sources) if moves else ():
        folders = linker.tree.folders_with(linker.manifest_name)
        moved = {folder: move for folder in folders if (move := _move_of(linker, folder, moves))}
        if not moved:
            continue
        changes = Changes(list(linker.find()), moved, {})
        _require_readable_members(linker, changes)
        for requirement in changes.requirements:
            move = moved.get(requirement.dependency)
            if move and (always or not requirement.accepts(move.new, move.old)):
                text = requirement.raise_to(move.new)
                if text != requirement.text:
                    changes.raised.setdefault(requirement.folder, []).append((requirement, text))
        linker.write_locks(changes)
        _warn_of_malformed_locks(linker, changes)


def _linkers(sources: Sources) -> list[Linker]:
    names = [name for kind in _LINKERS for name in (kind.manifest_name, *kind.lock_names, *kind.other_names)]
    tree = Tree(sources, names)
    return [kind(tree) for kind in _LINKERS]


def _move_of(linker: Linker, folder: Path, moves: Versions) -> Move | None:
    """Tell how the version of a folder's manifest moves, whichever release writes it."""
    manifest, stating = linker.manifest(folder), linker.versioned_manifest(folder)
    old, new = linker.stated_version(folder), None
    place = stating.places[0] if stating and old else None
    if place and place.source.has_edits and place.source.is_edited(span := place.find_span()):
        new = place.source.new_text(span).lstrip("vV")
    elif folder in moves:
        version = moves[folder][1]
        is_stated = old and any(is_same_version(old, each or "") for each in (version, spelled(version, "npm")))
        if is_stated or linker.takes_version_from_tag(folder, version):
            new = version
    if new is None:
        return None
    released = next((each for each in (folder, *folder.parents) if each in moves), None)
    is_listed = released is None or released in linker.tree.sources.listed_only
    own_lock = linker.tree.nearest(folder, *linker.lock_names) if is_listed else None
    return Move(manifest.name if manifest else None, old, new, own_lock)


def _warn_of_malformed_locks(linker: Linker, changes: Changes) -> None:
    for path, error in linker.tree.errors.items():
        if path.name in linker.lock_names and any(folder.is_relative_to(path.parent) for folder in changes.raised):
            log.warning("a lock does not get the raised requirements: %s", error)


def _require_readable_members(linker: Linker, changes: Changes) -> None:
    """Refuse a malformed member of a workspace that is being released, since its requirements are unknown."""
    malformed = {path.parent: error for path, error in linker.tree.errors.items() if path.name == linker.manifest_name}
    for root, members in linker.workspaces().items() if malformed else ():
        if any(folder in changes.moves for folder in (root, *members)):
            for folder in members:
                if folder in malformed:
                    raise malformed[folder]
