"""Which paths each check-in changes."""

from collections.abc import Mapping

from changelog.formats.vccp.objects import CheckIn
from changelog.support.grouping import grouped

_Entry = tuple[object, str] | None
"""A file's content and mode, or None where there is no file."""
_Tree = dict[str, _Entry]


def changed_paths(check_ins: Mapping[int, CheckIn], names: Mapping[int, str]) -> dict[int, list[str]]:
    """Return the paths that each check-in changes. One pass down the graph keeps the parent's tree to compare."""
    children = grouped(check_ins, lambda row: parent if (parent := check_ins[row].primary) in check_ins else None)
    paths = {}
    tree: _Tree = {}
    pending: list[int | _Tree] = [*children.get(None, ())]
    while pending:
        step = pending.pop()
        if isinstance(step, int):
            edits = _edits(check_ins[step], tree, names)
            paths[step] = list(edits)
            pending += [{path: tree.get(path) for path in edits}, *children.get(step, ())]
        else:
            edits = step  # Back to the parent's tree.
        for path, entry in edits.items():
            if entry:
                tree[path] = entry
            else:
                tree.pop(path, None)
    return paths


def _edits(check_in: CheckIn, tree: _Tree, names: Mapping[int, str]) -> _Tree:
    listed: _Tree = {
        file.path: None if file.content is None else (names.get(file.content, file.content), file.mode)
        for file in check_in.files
    }
    if check_in.lists_whole_tree:
        return {path: listed.get(path) for path in tree | listed if listed.get(path) != tree.get(path)}
    renamed: _Tree = {file.old_path: None for file in check_in.files if file.old_path}
    return renamed | listed
