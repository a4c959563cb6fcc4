"""Reading commits, tags and notes from git, each in a fixed number of calls."""

import codecs
import re
import sys
from collections.abc import Iterator, Sequence
from itertools import chain

from changelog.model.history import Revision, Span, Tag
from changelog.support.git import Git, GitProcess, as_lines
from changelog.support.text import WHITESPACE

# Git ends a message at its first zero byte, so no field can hold the separator.
_COMMIT_FIELDS = ("%H", "%P", "%B", "%an", "%ae", "%at", "%cn", "%ce", "%ct")
_MAILMAP_FIELDS = {"%an": "%aN", "%ae": "%aE", "%cn": "%cN", "%ce": "%cE"}
_TAG_FIELDS = ("refname", "objecttype", "objectname", "creatordate:unix", "*objecttype", "*objectname")
_TAG_FORMAT = "".join(f"%({field})%00" for field in (*_TAG_FIELDS, "*committerdate:unix")) + (
    "%(if)%(tag)%(then)%(contents)%(end)%00"
)
_SIGNATURE = r"(?s)-----BEGIN (?:PGP|SSH|SIGNED) (?:SIGNATURE|MESSAGE)-----.*?-----END \w+ \w+-----"


def start_walk(git: Git, span: Span, mailmap: bool, flags: Sequence[str]) -> GitProcess:
    fields = [_MAILMAP_FIELDS.get(field, field) if mailmap else field for field in _COMMIT_FIELDS]
    return git.start(
        "rev-list",
        "--encoding=UTF-8",
        "--format=%x00" + "%x00".join(fields) + "%x00",
        *flags,
        "--ignore-missing",  # A superproject may name commits that its submodule has not fetched.
        "--stdin",
        feed=as_lines([*span.tips, *(f"^{commit}" for commit in span.excluded)]),
    )


def read_walk(process: GitProcess) -> Iterator[Revision]:
    return chain.from_iterable(map(_revisions, _whole_records(process)))


_STRIDE = len(_COMMIT_FIELDS) + 1  # Each record begins with rev-list's own "commit ID" line.


def _whole_records(process: GitProcess) -> Iterator[list[str]]:
    decoder = codecs.getincrementaldecoder("utf-8")("replace")
    pending: list[str] = []
    for chunk in process.chunks():
        pending.append(decoder.decode(chunk))
        if b"\0" in chunk:
            fields = "".join(pending).split("\0")
            whole = (len(fields) - 1) // _STRIDE * _STRIDE
            pending = ["\0".join(fields[whole:])]
            yield fields[:whole]


def _revisions(fields: list[str]) -> Iterator[Revision]:
    ids, parents, messages, *people = (fields[column::_STRIDE] for column in range(1, _STRIDE))
    return map(
        Revision,
        ids,
        map(tuple, map(str.split, parents)),
        [message.lstrip("\n").rstrip(WHITESPACE) for message in messages],
        map(sys.intern, people[0]),
        map(sys.intern, people[1]),
        _times(people[2]),
        map(sys.intern, people[3]),
        map(sys.intern, people[4]),
        _times(people[5]),
    )


def _times(texts: list[str]) -> list[int]:
    """Git prints nothing for a date that it cannot read."""
    return [int(text) if 0 < len(text) < 19 else 0 for text in texts]


def start_tags(git: Git) -> GitProcess:
    return git.start("for-each-ref", f"--format={_TAG_FORMAT}", "refs/tags")


def read_tags(git: Git, process: GitProcess) -> list[Tag]:
    """Tags that do not lead to a commit are left out."""
    fields = iter(process.text().split("\0"))
    tags: list[Tag] = []
    nested: list[Tag] = []
    for ref, kind, id_, time, target_kind, target, target_time, message in zip(*[fields] * 8, strict=False):
        name = ref.lstrip("\n").removeprefix("refs/tags/")
        if kind == "commit":
            tags.append(Tag(name, id_, int(time or 0)))
        elif target_kind in ("commit", "tag"):
            if "-----BEGIN" in message:
                message = re.sub(_SIGNATURE, "", message, count=1)
            tag = Tag(name, target, int(target_time or 0), message.strip(WHITESPACE), int(time) if time else None)
            (tags if target_kind == "commit" else nested).append(tag)
    if nested:
        for tag, commit in zip(nested, git.read_objects(f"{tag.commit}^{{commit}}" for tag in nested), strict=True):
            if commit:
                time_found = re.search(rb"(?m)^committer .*> (\d+)", commit[1])
                tags.append(tag._replace(commit=commit[0], commit_time=int(time_found[1]) if time_found else 0))
    return tags


def start_notes(git: Git, ref: str) -> GitProcess:
    return git.start("notes", f"--ref={ref}", "list")


def read_notes(git: Git, process: GitProcess) -> dict[str, str]:
    notes = git.read_notes(process.text())
    return {commit: text.strip(WHITESPACE) for commit, text in notes.items() if text.encode().strip()}
