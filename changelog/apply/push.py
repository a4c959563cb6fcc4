"""Pushing a release: where to, and in one atomic step."""

import logging
import shlex
from collections.abc import Sequence
from typing import NamedTuple

from changelog.history.work_tree import WorkTree
from changelog.support.errors import ChangelogError
from changelog.support.porcelain import run_as_user

log = logging.getLogger(__name__)

_SECONDS_TO_ASK = 15


class Destination(NamedTuple):
    remote: str
    branch: str | None
    """None when only tags are to be pushed."""


def find_destination(tree: WorkTree, remote: str | None, branch: str | None, commits: bool) -> Destination:
    """Fill in what the user did not name from git's own settings. `commits` tells whether the release makes one."""
    remote = remote or _default_remote(tree)
    branch = branch or _default_branch(tree, remote)
    if branch is None:
        if commits:
            raise ChangelogError("HEAD is on no branch, so there is none to push; check one out, or pass --branch NAME")
        return Destination(remote, None)
    if not tree.ask("check-ref-format", "--normalize", f"refs/heads/{branch}"):
        raise ChangelogError(f"`{branch}` cannot be the name of a branch; check --branch")
    # A merged release is on the remote already, and the branch there may have moved on.
    tracking = f"refs/remotes/{remote}/{branch}"
    if not commits and tree.ask("for-each-ref", "--contains", tree.head, tracking):
        return Destination(remote, None)
    return Destination(remote, branch)


def _default_remote(tree: WorkTree) -> str:
    for key in (f"branch.{tree.branch}.pushRemote", "remote.pushDefault", f"branch.{tree.branch}.remote"):
        remote = tree.ask("config", "--get", key)
        if remote and remote != ".":
            return remote
    remotes = tree.ask("remote").split()
    if "origin" in remotes:
        return "origin"
    if len(remotes) == 1:
        return remotes[0]
    raise ChangelogError("cannot tell which remote to push to; add one named origin, or pass --remote")


def _default_branch(tree: WorkTree, remote: str) -> str | None:
    """A branch started from origin/main has that as its upstream, so only push.default may send it there."""
    follows_upstream = tree.ask("config", "--get", "push.default") in ("upstream", "tracking")
    if follows_upstream and tree.ask("config", "--get", f"branch.{tree.branch}.remote") == remote:
        return tree.ask("config", "--get", f"branch.{tree.branch}.merge").removeprefix("refs/heads/") or tree.branch
    return tree.branch


def warn_of_unpushed_tags(tree: WorkTree, remote: str | None) -> None:
    """Say how to push a release that an earlier run made without --push."""
    tags = tree.ask("tag", "--points-at", tree.head).split()
    if not tags or not tree.branch or not tree.ask("remote"):
        return
    remote = remote or _default_remote(tree)
    # Only a named remote leaves a record of what it has.
    known = f"refs/remotes/{remote}"
    if tree.ask("for-each-ref", known) and not tree.ask("for-each-ref", "--contains", tree.head, known):
        command = shlex.join(["git", "push", "--atomic", remote, tree.branch, *tags])
        log.warning("%s was made earlier and is not pushed; `%s` pushes it", ", ".join(tags), command)


def push(tree: WorkTree, destination: Destination, tags: Sequence[str]) -> None:
    sources = {f"refs/tags/{tag}": f"refs/tags/{tag}" for tag in tags}
    if destination.branch:
        sources[f"refs/heads/{destination.branch}"] = "HEAD"
    if not sources:
        return
    specs = [f"{source}:{ref}" for ref, source in sources.items()]
    try:
        tree.run(
            *("push", "--quiet", "--atomic", "--no-follow-tags", "--", destination.remote, *specs),
            failure="the push failed",
            cure="if the remote has moved on, pull and run this again",
        )
    except (ChangelogError, KeyboardInterrupt, SystemExit):
        # The remote may have taken it all before the line broke. Undoing the release here would then split the two.
        if not _has_arrived(tree, destination.remote, sources):
            raise


def _has_arrived(tree: WorkTree, remote: str, sources: dict[str, str]) -> bool:
    words = ["ls-remote", "--", remote, *sources]
    _, listing = run_as_user(words, tree.root, tree.git_directory, timeout=_SECONDS_TO_ASK)
    wanted = {f"{tree.ask('rev-parse', source)}\t{ref}" for ref, source in sources.items()}
    return wanted <= set(listing.splitlines())
