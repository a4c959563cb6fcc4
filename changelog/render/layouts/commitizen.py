"""Entries as commitizen hands them to its templates."""

from changelog.model.context import Commit, member
from changelog.render.layouts.common import Escape, escape_for, group_titles, scope_of, shown_commits
from changelog.render.values import items, text
from changelog.support.patterns import compile_pattern
from changelog.support.text import first_line

_BREAKING = "BREAKING CHANGE"


def commitizen_changes(
    value: object,
    groups: object = (),
    breaking: object = _BREAKING,
    parser: object = None,
    markup: object = "markdown",
    **_: object,
) -> dict[str, list[dict[str, object]]]:
    """Return the changes by section: the notes under the title `breaking`, then `groups`, then those with no title.

    `parser` is a pattern whose group `message` takes an entry's words out of its subject.
    """
    titles, escape = group_titles(groups), escape_for(markup)
    sections: dict[str, list[dict[str, object]]] = {title: [] for title in (text(breaking, "breaking"), *titles, "")}
    # The tool reads no entry out of the body of a commit whose subject is none, such as a merge.
    untyped = {member(commit, "id") for commit in items(value) if not member(commit, "conventional")}
    for commit in shown_commits(value, titles):
        if commit.conventional and commit.id in untyped:
            continue
        notes = _notes(commit)
        sections[str(breaking)] += [_change(commit, "", note, escape) for note in notes]
        # A breaking change of a hidden type is listed, under no title, unless a note stands for it.
        if commit.group in titles or not notes:
            title = str(commit.group) if commit.group in titles else ""
            sections[title].append(_change(commit, scope_of(commit, escape), _words(commit, parser), escape))
    return {title: changes for title, changes in sections.items() if changes}


def _notes(commit: Commit) -> list[str]:
    if _BREAKING not in commit.raw_message:
        return []
    paragraphs = commit.raw_message.replace("\r\n", "\n").split("\n\n")[1:]
    return [part.partition(":")[2].strip() for part in paragraphs if part.startswith(f"{_BREAKING}:")]


def _words(commit: Commit, parser: object) -> str:
    if parser is not None:
        pattern = compile_pattern(text(parser, "parser"))
        if found := pattern.search(first_line(commit.raw_message)):
            return pattern.replace_first(found[0], "${message}").strip()
    return first_line(commit.message).strip()


def _change(commit: Commit, scope: str, message: str, escape: Escape) -> dict[str, object]:
    return {
        "scope": scope,
        "message": escape(message),
        "breaking": "!" if commit.breaking else "",
        "sha1": commit.id,
        "author": escape(commit.author.name or ""),
        "author_email": escape(commit.author.email or ""),
    }
