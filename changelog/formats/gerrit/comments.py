"""Comment notes, in JSON and in the older text form."""

import json
from io import BytesIO

from changelog.formats.gerrit.people import Person, account, read_person


def comment_authors(note: bytes) -> list[Person | None]:
    """One item for each comment. Raises ValueError for a note of neither form."""
    return _of_json(note) if note.lstrip().startswith(b"{") else _of_text(note)


def _of_json(note: bytes) -> list[Person | None]:
    try:
        comments = json.loads(note.decode(errors="replace")).get("comments") or []
    except (ValueError, RecursionError):
        raise ValueError("is not valid JSON") from None
    if not isinstance(comments, list) or not all(isinstance(comment, dict) for comment in comments):
        raise ValueError("has no list of comments")
    authors = (comment.get("author") for comment in comments)
    return [account(str(author["id"])) if isinstance(author, dict) and "id" in author else None for author in authors]


def _of_text(note: bytes) -> list[Person | None]:
    authors: list[Person | None] = []
    author = None
    stream = BytesIO(note)
    for line in stream:
        key, _, value = line.decode(errors="replace").partition(":")
        if key.lower() == "author":
            author = read_person(value)
        elif key.lower() == "bytes":
            # The body is skipped by its length, since it may hold lines that look like headers.
            size = value.strip()
            if not size.isdecimal() or len(size) > 18 or int(size) > len(note) - stream.tell():
                raise ValueError("has a `Bytes` header that does not fit its text")
            stream.read(int(size))
            authors.append(author)
            author = None
    if author or (note.strip() and not authors and b"revision:" not in note.lower()):
        raise ValueError("has a comment without a `Bytes` header")
    return authors
