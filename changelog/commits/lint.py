"""Checking one commit message as `generate` would read it."""

import re

from changelog.commits.diagnose import Fault, diagnose
from changelog.commits.grammar import parse_message
from changelog.commits.lenient import UNTYPED, mend
from changelog.commits.squashes import squashed_messages
from changelog.config import Config
from changelog.config.text_processors import rewrite
from changelog.support.text import WHITESPACE, first_line, nearest

_WRITTEN_BY_GIT = r"(?:Merge|Merged PR|Revert|Reapply|fixup!|squash!|amend!|Squashed commit of) "
_SCISSORS = " ------------------------ >8 ------------------------"


def as_git_would_store(text: str, comment: str | None) -> str:
    """Cut at the scissors line, drop comments, and tidy blank space, as `git commit` does after the editor."""
    lines = text.split("\n")
    if comment and comment + _SCISSORS in lines:
        lines = lines[: lines.index(comment + _SCISSORS)]
    kept = "\n".join(line.rstrip(" \t\r") for line in lines if not (comment and line.startswith(comment)))
    return re.sub(r"\n{3,}", "\n\n", kept).strip("\n")


def lint_message(message: str, config: Config) -> tuple[str, Fault] | None:
    """Return the text that the grammar saw, and its fault, if it has one."""
    if re.match(_WRITTEN_BY_GIT, message):
        return None
    message = message.rstrip(WHITESPACE)
    if config.git.lenient and not (mended := mend(message)).startswith(f"{UNTYPED}: "):
        message = mended
    for processor in config.git.commit_preprocessors:
        message = rewrite(message, processor, "")
    if config.git.expand_squashes and squashed_messages(message, config.git.lenient):
        return None
    if config.git.split_commits and parse_message(first_line(message)):
        message = first_line(message)
    fault = diagnose(message) or _disallowed(message, config)
    return (message, fault) if fault else None


def _disallowed(message: str, config: Config) -> Fault | None:
    parsed = parse_message(message)
    assert parsed
    words = [("type", parsed.type, 0, None if parsed.type == "revert" else config.lint.types)]
    if parsed.scope and parsed.scope not in (config.lint.scopes or ()):
        scopes = re.finditer(r"[^,\s](?:[^,]*[^,\s])?", parsed.scope)
        words += [("scope", scope[0], len(parsed.type) + 1 + scope.start(), config.lint.scopes) for scope in scopes]
    for what, word, offset, allowed in words:
        if allowed is not None and word not in allowed:
            meant = nearest(word.lower(), allowed)
            correction = message[:offset] + meant + message[offset + len(word) :] if meant else None
            cure = f"use one of {', '.join(allowed)}" if allowed else "leave it out"
            return Fault(f"the {what} `{word}` is not in lint.{what}s; {cure}", offset, correction)
    return None
