"""A commit message that git has not stored yet."""

import re
from contextlib import suppress
from pathlib import Path

from changelog.support.files import decode_text
from changelog.support.git import Git, GitError

_AUTOMATIC_CHARACTERS = "#;@!$%^&|:"


def as_git_reads(data: bytes, path: Path, workdir: Path) -> tuple[str, str]:
    """Return a message file's text and the string that starts a comment in it, by git's settings."""
    try:
        listing = Git(workdir).run(
            "config", "-z", "--get-regexp", r"^(core\.comment(char|string)|i18n\.commitencoding)$"
        )
    except GitError:
        listing = ""  # Git exits with 1 when none of them is set.
    settings = dict(entry.replace("commentstring", "commentchar").partition("\n")[::2] for entry in listing.split("\0"))
    with suppress(LookupError, UnicodeError):
        data = data.decode(settings.get("i18n.commitencoding", "utf-8")).encode()
    text = decode_text(data, str(path), errors="replace")
    comment = settings.get("core.commentchar") or "#"
    if comment == "auto":
        # Git picked a character that no line of the message began with, and its own remarks come last.
        marks = re.findall(f"(?m)^([{re.escape(_AUTOMATIC_CHARACTERS)}])(?:[ \t]|$)", text.partition(" >8 ")[0])
        comment = marks[-1] if marks else "#"
    return text, comment
