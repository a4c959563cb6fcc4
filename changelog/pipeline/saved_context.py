"""The context as JSON: what `--context` prints and `--from-context` reads."""

import json
import re
from collections.abc import Sequence
from contextlib import closing, suppress
from dataclasses import fields
from pathlib import Path

from changelog.commits.grammar import parse_message
from changelog.config import Config
from changelog.forges.hosting import find_hosting
from changelog.history.git import GitHistory
from changelog.model.context import FORGES, Commit, Contributor, Link, Release, Review, Vote, fields_of
from changelog.model.history import COMMIT_ID, DiffSize, Revision
from changelog.support.errors import ChangelogError
from changelog.support.files import read_text
from changelog.support.json_fields import Fields, MalformedError


def dump_context(releases: Sequence[Release]) -> str:
    return json.dumps(releases, default=fields_of, ensure_ascii=False, separators=(",", ":")) + "\n"


def load_context(path: Path) -> list[Release]:
    try:
        data = json.loads(read_text(path, "the context"))
        if not isinstance(data, list):
            raise ValueError("it must be a list of releases")
        return [_release(Fields(item, str(path), f"[{index}].")) for index, item in enumerate(data)]
    except MalformedError as error:
        problem = error.problem
    except (ValueError, RecursionError) as error:
        problem = str(error)
    raise ChangelogError(f"{path} is not a changelog context: {problem}; make one with --context")


def add_local_hosting(releases: Sequence[Release], config: Config) -> None:
    """Let saved releases link to the forge of the repository that we run in, if their commits are its own."""
    ids = [commit.id for release in releases for commit in release.commits[:1] if re.fullmatch(COMMIT_ID, commit.id)]
    with suppress(ChangelogError), closing(GitHistory(config.workdir, config.git)) as history:
        if ids and history.revisions(ids):
            origin = find_hosting(config.remote, history.remote_url()).origin
            for release in releases:
                release.hosting = find_hosting(config.remote, None)._replace(origin=origin)


def _release(saved: Fields) -> Release:
    release = Release(saved.text("version"), saved.text("message"), saved.text("commit_id"))
    release.timestamp = saved.get("timestamp", int)
    release.repository = saved.text("repository")
    saved.need("commits", list)
    release.commits = [_commit(commit) for commit in saved.children("commits")]
    release.previous = _release(saved.child("previous")) if saved.get("previous", dict) else None
    release.commit_range = saved.get("commit_range", dict)
    for path, commits in saved.child("submodule_commits").data.items():
        submodule = Fields({"commits": commits}, saved.place, f"submodule_commits.{path}.")
        release.submodule_commits[path] = [_commit(commit) for commit in submodule.children("commits")]
    statistics = saved.get("statistics", dict)
    release.summarize = lambda _: statistics
    release.extra = saved.data.get("extra")
    release.bump_type = saved.text("bump_type")
    for forge in FORGES:
        release.contributors[forge] = [_contributor(each) for each in saved.child(forge).children("contributors")]
    return release


def _revision(saved: Fields) -> Revision:
    return Revision(
        id=saved.need("id", str),
        parents=("", "") if saved.get("merge_commit", bool) else (),
        message=saved.need("message", str),
        author_name=saved.text("author.name"),
        author_email=saved.text("author.email"),
        author_time=saved.get("author.timestamp", int) or 0,
        committer_name=saved.text("committer.name"),
        committer_email=saved.text("committer.email"),
        committer_time=saved.get("committer.timestamp", int) or 0,
    )


def _commit(saved: Fields) -> Commit:
    size = DiffSize(*(saved.get(f"statistics.{key}", int) or 0 for key in DiffSize._fields))
    commit = Commit(_revision(saved), lambda _: size)
    # As in git-cliff, the conventional fields are read anew from `raw_message`.
    commit.raw_message = saved.text("raw_message") or commit.message
    if parsed := parse_message(commit.raw_message):
        commit.read_as(parsed)
    commit.assigned_group = saved.text("group")
    commit.assigned_scope = saved.text("scope")
    commit.links = [Link(link.need("text", str), link.need("href", str)) for link in saved.children("links")]
    commit.extra = saved.data.get("extra")
    commit.remote = _contributor(saved.child("remote")) if saved.get("remote", dict) else None
    commit.forges = {forge: _contributor(saved.child(forge)) for forge in FORGES}
    return commit


def _contributor(saved: Fields) -> Contributor:
    kind = Review if "approvals" in saved.data else Contributor
    known = {field.name: value for field in fields(kind) if (value := saved.data.get(field.name)) is not None}
    for votes in known.keys() & {"reviewers", "approvals"}:
        known[votes] = [_vote(vote) for vote in saved.children(votes)]
    return kind(**known)


def _vote(saved: Fields) -> Vote:
    return Vote(saved.text("name") or "", saved.text("label"), saved.get("value", int))
