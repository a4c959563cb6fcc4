"""The meta refs and their notes, in a number of git calls that does not depend on how many there are."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

from changelog.model.history import COMMIT_ID
from changelog.support.git import Git, GitError, as_lines

_META_REF = re.compile(r"refs/.+/[^/]+/meta")
# An ordinary branch may end in /meta too, so among branches and tags the shard has to be there.
_ORDINARY_REF = re.compile(r"refs/(?:heads|tags|remotes)/")
_SHARDED = re.compile(r".*/(?:[0-9]{2}/[0-9]+|([^/]{2})/\1[^/]*)/meta")
_COMMIT = re.compile(
    r"tree (\w+)\n(?:parent (\w+)\n)?(?:parent .*\n)*author (.*>).*\ncommitter (.*>).*\n(?:.+\n)*\n?((?s:.*))"
)
_OBJECT_ID = re.compile(COMMIT_ID)


class Action(NamedTuple):
    """One commit of a meta ref."""

    id: str
    tree: str
    parent: str | None
    author: str
    committer: str
    message: str


def read_chains(git: Git) -> Iterator[tuple[str, list[Action]]]:
    """Each meta ref with as many of its actions as the repository has, oldest first."""
    listing = git.run("for-each-ref", "--format=%(objectname) %(refname)", "refs/**/meta")
    pairs = (line.partition(" ")[::2] for line in listing.split("\n"))
    tips = {ref: tip for tip, ref in pairs if (_SHARDED if _ORDINARY_REF.match(ref) else _META_REF).fullmatch(ref)}
    actions = _actions(git, set(tips.values())) if tips else {}
    for ref, tip in tips.items():
        chain: dict[str, Action] = {}
        action = actions.get(tip)
        while action and action.id not in chain:
            chain[action.id] = action
            action = actions.get(action.parent or "")
        yield ref, list(reversed(chain.values()))


def _actions(git: Git, wanted: set[str]) -> dict[str, Action]:
    # A lost object stops rev-list. Only then does the loop below take a call for each generation.
    with suppress(GitError):
        wanted.update(git.run("rev-list", "--ignore-missing", "--stdin", feed=as_lines(wanted)).split())
    actions: dict[str, Action] = {}
    asked: set[str] = set()
    while wanted:
        asked |= wanted
        for id_, content in filter(None, git.read_objects(wanted)):
            if found := _COMMIT.match(content.decode(errors="replace")):
                actions[id_] = Action(id_, *found.groups())
        wanted = {action.parent for action in actions.values() if action.parent} - asked
    return actions


def read_comment_notes(git: Git, trees: Collection[str]) -> Mapping[str, list[bytes]]:
    """The notes in each tree, however they fan out into folders."""
    if not trees:
        return {}
    empty = git.run("hash-object", "-t", "tree", "--stdin", feed=b"").strip()
    listing = git.run("diff-tree", "--stdin", "-r", "--raw", feed=as_lines(f"{empty} {tree}" for tree in trees))
    blobs: list[tuple[str, str]] = []
    tree = ""
    for line in listing.split("\n"):
        status, _, path = line.partition("\t")
        if not line.startswith(":"):
            tree = line.partition(" ")[2]
        elif _OBJECT_ID.fullmatch(path.replace("/", "")):
            blobs.append((tree, status.split()[3]))
    notes: dict[str, list[bytes]] = defaultdict(list)
    for (tree, _), blob in zip(blobs, git.read_objects(blob for _, blob in blobs), strict=True):
        notes[tree] += [blob[1]] if blob else []
    return notes


def read_review_notes(git: Git, commits: Collection[str]) -> dict[str, str]:
    """What the reviewnotes plugin wrote about these commits."""
    return git.read_notes(git.run("notes", "--ref=refs/notes/review", "list"), commits)
