"""The text that `git format-patch` writes."""

import codecs
import re
from contextlib import suppress
from datetime import UTC
from email.errors import MessageError
from email.header import decode_header, make_header
from email.parser import HeaderParser
from email.utils import parsedate_to_datetime
from typing import NamedTuple

from changelog.model.history import DiffSize
from changelog.support.json_fields import well_formed

_LONGEST_HEADER = 10_000
_END_OF_MESSAGE = re.compile(r"^(?:---[ \t]*$|diff --git )", re.MULTILINE)
_PREFIX = re.compile(r"\A(?:\[[^\]]*\b(?:PATCH|RFC)[^\]]*\]\s*)+", re.IGNORECASE)
_SAME_PATH = re.compile(r'("?)a/(.*)\1 \1b/\2\1')


class Identity(NamedTuple):
    name: str | None = None
    email: str | None = None
    time: int | None = None


class Patch(NamedTuple):
    commit: str | None
    subject: str
    body: str
    author: Identity
    is_cover_letter: bool
    diff: str

    @property
    def message(self) -> str:
        return f"{self.subject}\n\n{self.body}".strip()


def read_patch(text: str) -> Patch:
    head, _, rest = text.lstrip().partition("\n\n")
    if "\r\n" in head:
        head, _, rest = text.lstrip().replace("\r\n", "\n").partition("\n\n")
    headers = HeaderParser().parsestr(head)
    subject, sender = (_decoded(headers.get(name, "")) for name in ("Subject", "From"))
    end = found.start() if (found := _END_OF_MESSAGE.search(rest)) else len(rest)
    body = rest[:end]
    if found := re.match(r"From: ([^<\n]*<[^>\n]*>)\n\n", body):  # Someone sent another's commit.
        sender, body = found[1], body[found.end() :]
    commit = re.match(r"From ([0-9a-f]{40,64}) ", head)
    return Patch(
        commit[1] if commit else None,
        _PREFIX.sub("", subject),
        body.strip("\n"),
        read_identity(sender, headers.get("Date", "")),
        bool(re.match(r"\[[^\]]*\b0+/[0-9]+\]", subject)),
        rest[end:],
    )


def _decoded(header: str) -> str:
    text = " ".join(line.strip() for line in header[:_LONGEST_HEADER].split("\n")).strip()
    with suppress(MessageError, LookupError, ValueError):
        return well_formed(str(make_header(decode_header(text)))) if text.isascii() else text
    return text


def read_identity(person: str, date: str) -> Identity:
    """From `Name <address>` and an RFC 2822 date, which may also follow the address."""
    name, _, rest = person.partition("<")
    address, _, trailing = rest.partition(">")
    time = None
    with suppress(ValueError, OverflowError):
        moment = parsedate_to_datetime(date or trailing.strip(" ,"))
        time = int(moment.replace(tzinfo=moment.tzinfo or UTC).timestamp())
    return Identity(re.sub(r"\\(.)", r"\1", name.strip().strip('"')) or None, address.strip() or None, time)


def _files(diff: str) -> list[tuple[str, str]]:
    """The header and the hunks of each file."""
    unsigned = re.sub(r"\n-- \n[^-+ @\\].*\s*\Z", "\n", diff)
    return [part.partition("\n@@ ")[::2] for part in re.split("(?m)^diff --git ", unsigned)[1:]]


def changed_paths(diff: str) -> list[str]:
    paths: list[str] = []
    for header, _ in _files(diff):
        same = _SAME_PATH.fullmatch(header.partition("\n")[0][:_LONGEST_HEADER])
        paths += [same[1] + same[2] + same[1]] if same else re.findall("(?m)^(?:rename from|\\w+ to) (.*)", header)
    return list(dict.fromkeys(map(_unquoted, paths)))


def _unquoted(path: str) -> str:
    if not path.startswith('"'):
        return path
    with suppress(UnicodeError):
        return codecs.decode(path[1:-1].encode(), "unicode_escape").encode("latin-1").decode(errors="replace")
    return path


def diff_size(diff: str) -> DiffSize:
    hunks = "\n".join(hunks for _, hunks in _files(diff))
    return DiffSize(len(changed_paths(diff)), hunks.count("\n+"), hunks.count("\n-"))
