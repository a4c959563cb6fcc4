"""A VCCP message as a history."""

import logging
from collections.abc import Mapping, Sequence
from functools import cached_property
from math import inf

from changelog.config.formats import VccpSection
from changelog.formats.common.memory_history import MemoryHistory, chosen_branch, parents_first
from changelog.formats.vccp import trees
from changelog.formats.vccp.codes import EXTENSION
from changelog.formats.vccp.message import VccpMessage, read_message
from changelog.formats.vccp.objects import CheckIn, Label
from changelog.model.history import DiffSize, RemoteUrl, Revision, Surroundings, Tag
from changelog.support.errors import ChangelogError
from changelog.support.text import WHITESPACE

log = logging.getLogger(__name__)


class VccpHistory(MemoryHistory):
    def __init__(self, surroundings: Surroundings, keys: VccpSection) -> None:
        path = surroundings.workdir / (keys.file or "")
        self._message = message = read_message(path, keys.names == "server")
        if not message.check_ins:
            raise ChangelogError(f"{path} holds no check-ins; ask for a message with some history in it")
        if message.description.data.get("more_available"):
            log.warning("%s says that more history is available; commits and releases may be missing", path)
        if message.complaints:
            log.warning("%s holds the server's error messages about %d objects", path, message.complaints)
        self._extension = message.description.child(EXTENSION)
        self._rows = {message.ids[row]: row for row in message.check_ins}
        commits = {commit: _revision(row, message) for commit, row in self._rows.items()}
        order = [self._rows[commit] for commit in parents_first(commits, lambda id_: f"{path}, row {self._rows[id_]}")]
        tips = _branch_tips(order, message)
        branches = {name: tip for name, tip in tips.items() if name is not None}
        stated = self._extension.get("head", str)
        if stated in commits and (name := self._extension.get("branch", str)):
            branches[name] = stated
        head = (
            (stated if stated in commits and keys.branch is None else None)
            or chosen_branch(branches, keys.branch, "vccp.branch")
            or next(iter(tips.values()))
        )
        super().__init__(str(path), commits, _tags(message), branches, head, surroundings.first_parent)
        if stated:
            self._trunk = trunk if (trunk := self._extension.get("trunk", str)) in commits else None
        self._join_previous_release()

    def _join_previous_release(self) -> None:
        """Connect an exported range to the release before it, which need not be a parent of any of its commits."""
        previous = self._extension.get("previous", str)
        if previous in self._placeholders:
            self._commits |= {commit: Revision(commit, [previous]) for commit in self._placeholders - {previous}}

    def _check_in(self, commit: str) -> CheckIn:
        return self._message.check_ins[self._rows[commit]]

    @cached_property
    def _paths(self) -> Mapping[str, Sequence[str]]:
        ids = self._message.ids
        paths = trees.changed_paths(self._message.check_ins, ids)
        return dict.fromkeys(self._placeholders, ()) | {ids[row]: changed for row, changed in paths.items()}

    def changed_paths(self, revisions: Sequence[Revision]) -> Mapping[str, Sequence[str]]:
        return self._paths

    def paths_at_hand(self, revisions: Sequence[Revision]) -> Mapping[str, Sequence[str]]:
        return self._paths if any(self._paths.values()) else {}

    def diff_sizes(self, revisions: Sequence[Revision]) -> Mapping[str, DiffSize]:
        return {
            commit: DiffSize(len(self._paths[commit]), *self._check_in(commit).extension.each("lines", int)[:2])
            for commit in self._rows
        }

    def _extension_texts(self, key: str) -> dict[str, str]:
        return {commit: text for commit in self._rows if (text := self._check_in(commit).extension.get(key, str))}

    def patch_ids(self, revisions: Sequence[Revision]) -> Mapping[str, str]:
        return self._extension_texts("patch")

    def notes(self) -> Mapping[str, str]:
        return self._extension_texts("note")

    def ignore_list(self, name: str) -> Sequence[str]:
        return self._extension.child("ignore").each(name, str)

    def cut_commits(self) -> frozenset[str]:
        shallow = frozenset(self._extension.each("cut", str))
        return shallow if self._extension.data.get("whole_releases") else shallow | super().cut_commits()

    def cure_for_cut(self) -> str:
        return f"{self.location} lacks the parents of some check-ins; use a message that goes back to a release"

    def remote_url(self) -> RemoteUrl | None:
        url = self._extension.get("remote", str)
        return RemoteUrl(url, bool(self._extension.data.get("tracked"))) if url else None


def _revision(row: int, message: VccpMessage) -> Revision:
    check_in = message.check_ins[row]
    parents = tuple(message.ids[parent] for parent in check_in.parents)
    text = check_in.comment.lstrip("\n").rstrip(WHITESPACE)
    return Revision(message.ids[row], parents, text, *check_in.author, *check_in.committer)


def _branch_tips(order: Sequence[int], message: VccpMessage) -> dict[str | None, str]:
    """The newest leaf of each branch, beginning with the oldest branch. `order` has parents first."""
    check_ins = message.check_ins
    branch_of: dict[int | None, str | None] = {}
    for row in order:
        branch_of[row] = check_ins[row].branch or branch_of.get(check_ins[row].primary)
    # A branch may leave its name and come back to it, so a leaf is what has no descendant of that name.
    below: dict[int, frozenset[str | None]] = {}
    for row in reversed(order):
        own = below.get(row, frozenset())
        names = own if branch_of[row] in own else own | {branch_of[row]}
        for parent in check_ins[row].parents:
            below[parent] = below[parent] | names if parent in below else names
    roots = sorted((row for row in order if check_ins[row].primary not in check_ins), key=message.time_of)
    tips: dict[str | None, str] = {branch_of[row]: "" for row in roots}
    for row in sorted(order, key=message.time_of):
        if branch_of[row] not in below.get(row, ()):
            tips[branch_of[row]] = message.ids[row]
    return tips


def _tags(message: VccpMessage) -> list[Tag]:
    """Return the tags that can name a release.

    On one check-in the last word on a name holds, inline tags coming first. Across check-ins the newest does.
    """

    def time_of(label: Label) -> int:
        return message.time_of(label.target) if label.time is None else label.time

    def sort_time(label: Label) -> float:
        """A removal without a time must still come after what it removes."""
        return inf if label.time is None and not label.is_plain else time_of(label)

    inline = [label for check_in in message.check_ins.values() for label in check_in.labels]
    standing = {(label.target, label.name): label for label in [*inline, *sorted(message.labels, key=sort_time)]}
    tags = {}
    for label in sorted(standing.values(), key=time_of):
        if label.is_plain:
            commit_time = message.time_of(label.target) if label.target in message.check_ins else time_of(label)
            comment = label.comment and label.comment.strip(WHITESPACE)
            tags[label.name] = Tag(label.name, message.ids[label.target], commit_time, comment, label.time)
    return list(tags.values())
