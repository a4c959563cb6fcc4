"""Git history as a VCCP message."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from changelog.formats.vccp.codes import CHECK_IN, EXTENSION, FILE, TAG
from changelog.formats.vccp.writer import MessageWriter
from changelog.model.formats import Extract
from changelog.model.history import BLAME_IGNORE_FILE, CLIFF_IGNORE_FILE, FileChange, History, Revision
from changelog.remotes.urls import parse_origin
from changelog.support.grouping import grouped

_IGNORE_LISTS = (CLIFF_IGNORE_FILE, BLAME_IGNORE_FILE)
_MODES = {"100755": "x", "120000": "l"}


def vccp_message(history: History, extract: Extract, count_lines: bool) -> bytes:
    revisions = extract.revisions
    inside = {revision.id for revision in revisions}
    writer = MessageWriter({"version": 1, "client_vcs": "git", EXTENSION: _description(history, extract, inside)})
    tags = [tag for tag in history.tags() if tag.commit in inside]
    lightweight = grouped((tag for tag in tags if tag.message is None), lambda tag: tag.commit)
    changes = history.file_changes(revisions)
    extensions = _extensions(history, revisions, count_lines)
    for revision in reversed(revisions):
        more = {
            "tag": [{"name": tag.name} for tag in lightweight.get(revision.id, ())],
            "file": [_file(change, writer) for change in changes.get(revision.id, ())],
            EXTENSION: extensions.get(revision.id),
        }
        writer.add(CHECK_IN, revision.id, _check_in(revision, writer) | _nonempty(more))
    for tag in [tag for tag in tags if tag.message is not None] + ([extract.previous] if extract.previous else []):
        time = tag.commit_time if tag.tagged_time is None else tag.tagged_time
        content = {"time": time, "name": tag.name, "from": writer.id_of(CHECK_IN, tag.commit)}
        writer.add(TAG, tag.name, content if tag.message is None else content | {"comment": tag.message})
    return writer.to_bytes()


def _nonempty(fields: Mapping[str, object]) -> dict[str, object]:
    return {key: value for key, value in fields.items() if value}


def _description(history: History, extract: Extract, inside: set[str]) -> dict[str, object]:
    remote = history.remote_url()
    origin = parse_origin(remote.url) if remote else None
    return _nonempty(
        {
            "head": extract.revisions[0].id,
            "branch": extract.revisions[0].id == history.head() and history.branch(),
            "trunk": (trunk := history.trunk()) in inside and trunk,
            "previous": extract.previous and extract.previous.commit,
            "whole_releases": extract.whole_releases,
            "cut": sorted(history.cut_commits() & inside),
            "remote": origin and origin.url,  # The remote's own URL may hold a password.
            "tracked": remote and origin and remote.tracked,
            "ignore": _nonempty({name: list(history.ignore_list(name)) for name in _IGNORE_LISTS}),
        }
    )


def _check_in(revision: Revision, writer: MessageWriter) -> dict[str, object]:
    committer: dict[str, object] = {"name": revision.committer_name, "email": revision.committer_email}
    author: dict[str, object] = {"name": revision.author_name, "email": revision.author_email}
    if revision.author_time != revision.committer_time:
        author["time"] = revision.author_time
    parents = [writer.id_of(CHECK_IN, parent) for parent in revision.parents]
    optional = {"author": author != committer and author, "from": parents and parents[0], "merge": parents[1:]}
    return {
        "time": revision.committer_time,
        "comment": revision.message,
        "committer": committer,
        **_nonempty(optional),
    }


def _file(change: FileChange, writer: MessageWriter) -> dict[str, object]:
    """Describe a changed file. Its id has a name but no row, which leaves the body out; a deletion has no id."""
    content = change.blob and writer.id_of(FILE, change.blob)
    return _nonempty({"fname": change.path, "id": content, "mode": _MODES.get(change.mode)})


def _extensions(history: History, revisions: Sequence[Revision], count_lines: bool) -> dict[str, dict[str, object]]:
    extensions: dict[str, dict[str, object]] = defaultdict(dict)
    for commit, size in history.diff_sizes(revisions).items() if count_lines else ():
        extensions[commit]["lines"] = [size.additions, size.deletions]
    for commit, note in history.notes().items():
        extensions[commit]["note"] = note
    # Only commits that look alike are ever told apart by their diffs.
    counts = Counter(revision.likeness for revision in revisions)
    if alike := [revision for revision in revisions if counts[revision.likeness] > 1]:
        for commit, patch in history.patch_ids(alike).items():
            extensions[commit]["patch"] = patch
    return extensions
