"""Entries as the conventional-changelog libraries word and order them for three tools.

Those are release-please, semantic-release and standard-version.
"""

import re
import unicodedata
from collections.abc import Iterator

from changelog.model.context import Commit, member
from changelog.render.layouts.common import group_titles, shown_commits
from changelog.render.layouts.raw_html import escape_html
from changelog.render.markdown import link_references
from changelog.render.values import TemplateFault
from changelog.support.grouping import grouped
from changelog.support.text import first_line

_STYLES = ("conventionalcommits", "angular", "release-please", "standard-version")
_USUAL_ORDER = ("Features", "Bug Fixes", "Performance Improvements", "Reverts")
_PUNCTUATION_ORDER = " _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$"

_NOTE_START = re.compile(r"(?m)^BREAKING[ -]CHANGE: *")
_REFERENCE = re.compile(r"(?<![\w./&-])(?P<repository>[\w.-]+/[\w.-]+)?#(?P<number>\d+)\b")
_CLOSING_WORD = re.compile(r"(?i)(?:close[sd]?|fix(?:e[sd])?|resolve[sd]?)\s")
_FOOTER = re.compile(r"(?:BREAKING CHANGE|[^\s:()!]+(?:\([^()]*\))?!?)(?::\s*(?P<value>.*)|(?P<number> #.*))")
_MENTION = re.compile(r"`[^`]*`|https?://\S+|\B@(?P<user>[a-z0-9](?:-?[a-z0-9/]){0,38})")


def conventional_notes(
    value: object,
    groups: object = (),
    forge: object = None,
    style: object = _STYLES[0],
    capitalize: object = False,
    **_: object,
) -> dict[str, object]:
    """Return `sections`, each with a `title` and `entries`, and the texts of the `breaking` changes.

    An entry has its `text`, which begins with the scope, its linked `commit`, and its linked `issues`.
    """
    if not isinstance(style, str) or style not in _STYLES:
        raise TemplateFault(f"`style` must be one of {', '.join(_STYLES)}")
    titles = group_titles(groups)
    commits = shown_commits(value, titles)
    sections = grouped(commits, lambda commit: commit.group or "")
    return {
        "breaking": [note for commit in commits if commit.breaking for note in _notes(commit, forge, style)],
        "sections": [
            {"title": escape_html(title), "entries": _entries(sections[title], forge, style, bool(capitalize))}
            for title in _ordered(list(sections), titles, style)
        ],
    }


def _ordered(found: list[str], listed: list[str], style: str) -> list[str]:
    if style == "angular":
        return sorted(found, key=_collation_key)
    if style == "standard-version":
        usual = [title for title in _USUAL_ORDER if title in found]
        return usual + [title for title in reversed(found) if title not in usual]
    return [title for title in found if title not in listed] + [title for title in listed if title in found]


def _collation_key(words: str) -> tuple[list[int], str]:
    """Order texts as JavaScript's `localeCompare` does: punctuation, digits, then letters whatever their case."""
    plain = [letter for letter in unicodedata.normalize("NFD", words.lower()) if not unicodedata.combining(letter)]
    ranks = [0x110000 + ord(letter) if letter.isalnum() else _rank_of_sign(letter) for letter in plain]
    return ranks, words.swapcase()


def _rank_of_sign(sign: str) -> int:
    return _PUNCTUATION_ORDER.index(sign) if sign in _PUNCTUATION_ORDER else len(_PUNCTUATION_ORDER) + ord(sign)


def _entries(commits: list[Commit], forge: object, style: str, capitalize: bool) -> list[dict[str, object]]:
    worded = [(commit, _subject(commit, forge, style)) for commit in commits]
    if capitalize:
        worded = [(commit, subject[:1].upper() + subject[1:]) for commit, subject in worded]
    if len(worded) > 1:
        worded.sort(key=lambda pair: _collation_key(_scope(pair[0]) + pair[1]))
    return [
        {
            "text": _scoped(commit, subject),
            "commit": f"([{commit.id[:7]}]({member(forge, 'commit_url')}{commit.id}))"
            if forge and commit.id
            else commit.id[:7],
            "issues": _issues(commit, forge, style),
        }
        for commit, subject in worded
    ]


def _scope(commit: Commit) -> str:
    return "" if commit.scope in (None, "*") else str(commit.scope)


def _scoped(commit: Commit, words: str) -> str:
    return escape_html(f"**{_scope(commit)}:** {words}" if _scope(commit) else words)


def _subject(commit: Commit, forge: object, style: str) -> str:
    subject = first_line(commit.message).strip()
    if style == "release-please":
        subject = escape_html(subject, brackets=True)
    if not forge or not commit.conventional:
        return subject
    subject = link_references(subject, forge)
    if "@" not in subject:
        return subject
    site = "/".join(str(member(forge, "url")).split("/")[:3])

    def link(found: re.Match[str]) -> str:
        return f"[{found[0]}]({site}/{found['user']})" if found["user"] and "/" not in found["user"] else found[0]

    return _MENTION.sub(link, subject)


def _issues(commit: Commit, forge: object, style: str) -> list[str]:
    """Return the issues that a commit names, except those that its subject links already."""
    if "#" not in commit.raw_message:
        return []
    subject, *lines = commit.raw_message.splitlines()
    linked = re.findall(r"#(\d+)", subject) if commit.conventional else []
    passages = _footer_references(lines) if style == "release-please" else map(_referring_part, [subject, *lines])
    found = [match for passage in passages for match in _REFERENCE.finditer(passage) if match["number"] not in linked]
    return list(dict.fromkeys(_issue_link(reference, forge) for reference in found))


def _referring_part(line: str) -> str:
    """In a line with a word such as "fixes", only what follows that word refers to issues."""
    if _NOTE_START.match(line):
        return ""
    word = _CLOSING_WORD.search(line)
    return line[word.start() :] if word else line


def _footer_references(lines: list[str]) -> list[str]:
    """Return the values, such as `#12`, of the footers that end a message."""
    values: list[str] = []
    for line in reversed(lines):
        if footer := _FOOTER.fullmatch(line):
            values.insert(0, (footer["value"] or footer["number"] or "").strip())
        elif line.strip():
            break
    return [value for value in values if re.fullmatch(r"#\d+", value)]


def _issue_link(reference: re.Match[str], forge: object) -> str:
    if not forge:
        return reference[0]
    issues, home = str(member(forge, "issue_url")), str(member(forge, "url"))
    if reference["repository"]:
        issues = issues.replace(home, "/".join([*home.split("/")[:3], reference["repository"]]))
    return f"[{reference[0]}]({issues}{reference['number']})"


def _notes(commit: Commit, forge: object, style: str) -> Iterator[str]:
    passages = _NOTE_START.split(commit.raw_message.replace("\r\n", "\n"))[1:] or [commit.breaking_description or ""]
    for passage in passages:
        if style == "release-please":
            note = re.sub(r"\(#\d+\)", lambda found: link_references(found[0], forge), _first_paragraph(passage))
        else:
            note = _until_a_reference(passage)
        yield _scoped(commit, note)


def _first_paragraph(passage: str) -> str:
    """Join the first paragraph's lines. A list or a small heading in it is kept, indented under the entry."""
    lines = passage.strip().partition("\n\n")[0].split("\n")
    while len(lines) > 1 and _FOOTER.fullmatch(lines[-1]):
        lines.pop()
    start = next((at for at, line in enumerate(lines) if at and line.startswith(("#### ", "* ", "- "))), len(lines))
    return "\n    ".join([" ".join(lines[:start]).strip(), *lines[start:]])


def _until_a_reference(passage: str) -> str:
    lines = passage.strip().split("\n")
    end = next((at for at, line in enumerate(lines) if at and _REFERENCE.search(_referring_part(line))), len(lines))
    return "\n".join(lines[:end]).strip()
