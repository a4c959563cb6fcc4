"""Checking one commit message as `generate` would read it."""

import re

from changelog.commits.diagnose import Fault, diagnose
from changelog.commits.grammar import Message, parse_message
from changelog.commits.lenient import UNTYPED, mend
from changelog.commits.squashes import squashed_messages
from changelog.commits.weight import has_type
from changelog.config import Config
from changelog.config.schema import GitSection
from changelog.config.text_processors import rewrite
from changelog.messages.forge_wordings import (
    AUTOSQUASH,
    REVERT_OF_ID,
    REVERT_SUBJECT,
    read_forge_message,
    split_reference,
    unwrapped,
)
from changelog.messages.quoted_notes import without_quoted_notes
from changelog.support.text import WHITESPACE, first_line, is_one_slip, nearest

_KNOWN_TYPES = ("feat", "fix", "perf", "refactor", "docs", "test", "build", "chore", "style", "revert", "feature")
_SCISSORS = " ------------------------ >8 ------------------------"


def as_git_would_store(text: str, comment: str | None) -> str:
    """Cut at the scissors line, drop comments, and tidy blank space, as `git commit` does after the editor."""
    lines = text.split("\n")
    if comment and comment + _SCISSORS in lines:
        lines = lines[: lines.index(comment + _SCISSORS)]
    kept = "\n".join(line.rstrip(" \t\r") for line in lines if not (comment and line.startswith(comment)))
    return re.sub(r"\n{3,}", "\n\n", kept).strip("\n")


def lint_message(
    message: str, config: Config, strict: bool = False, is_merge: bool | None = None
) -> tuple[str, Fault] | None:
    """Return the text that the grammar saw, and its fault, if it has one.

    `is_merge` is None for a message that is no commit yet.
    """
    message = message.rstrip(WHITESPACE)
    if message.startswith(AUTOSQUASH):
        leftover = f"this `{message.split()[0]}` commit is left over; fold it in with `git rebase -i --autosquash`"
        return (message, Fault(leftover, 0)) if strict else None
    if _is_exempt_merge(message, is_merge):
        return None
    if (forged := read_forge_message(message)) and forged.title:
        message = f"{forged.title}\n\n{forged.body}".rstrip()
    if re.fullmatch(f"{REVERT_SUBJECT}|{REVERT_OF_ID}", split_reference(first_line(message))[0]):
        return None
    return _check(without_quoted_notes(message), config)


def _is_exempt_merge(message: str, is_merge: bool | None) -> bool:
    """Whether the subject is a merge's, and holds no title that could become an entry."""
    forged = read_forge_message(message)
    if is_merge:
        return bool(forged) or message.startswith("Merge ")
    if not forged or not forged.title:
        return bool(forged)
    # A subject that says "Merge" and hides its title may well be a true merge's, unless the commit shows otherwise.
    return is_merge is None and not first_line(message).rstrip().endswith(f": {forged.title}")


def _check(message: str, config: Config) -> tuple[str, Fault] | None:
    options = config.git
    if options.lenient and not (mended := mend(message)).startswith(f"{UNTYPED}: "):
        message = mended
    for processor in options.commit_preprocessors:
        message = rewrite(message, processor, "")
    if options.split_commits and parse_message(first_line(message)):
        message = first_line(message)
    if parsed := parse_message(message):
        fault = _disallowed_type_or_scope(message, parsed, config)
    elif not _wants_grammar(options):
        fault = None if message.strip() else Fault("the message is empty; say what the commit changes", 0)
    elif options.expand_squashes and any(map(parse_message, squashed_messages(message, options.lenient))):
        fault = None
    else:
        fault = diagnose(message)
    return (message, fault) if fault else None


def mistyped_type(message: str, config: Config) -> tuple[str, str] | None:
    """Return the message's type and the known one that it is one slip from, unless it names a scope or a folder."""
    parsed = parse_message(first_line(unwrapped(message)))
    if not parsed or config.lint.types is not None or not _wants_grammar(config.git):
        return None
    word, known = parsed.type.lower(), (*_KNOWN_TYPES, *(config.bump.release_types or ()))
    if word in known or has_type(f"{word}:") or word in (config.lint.scopes or ()) or (config.workdir / word).exists():
        return None
    return next(((parsed.type, each) for each in known if len(each) > 2 and is_one_slip(word, each)), None)


def _wants_grammar(options: GitSection) -> bool:
    order = options.processing_order
    return options.conventional_commits and (order is None or "conventional_commits" in order)


def _disallowed_type_or_scope(message: str, parsed: Message, config: Config) -> Fault | None:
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
