"""The settings of the conventional-changelog libraries, which three of the tools pass on to them."""

import re
from typing import NamedTuple

from changelog.setup.importers.common.draft import Draft, Table
from changelog.setup.importers.common.settings import Settings
from changelog.support.patterns import escaped

_DEFAULT_URLS = {
    "commitUrlFormat": "{{host}}/{{owner}}/{{repository}}/commit/{{hash}}",
    "compareUrlFormat": "{{host}}/{{owner}}/{{repository}}/compare/{{previousTag}}...{{currentTag}}",
    "issueUrlFormat": "{{host}}/{{owner}}/{{repository}}/issues/{{id}}",
    "userUrlFormat": "{{host}}/{{user}}",
}
_REPOSITORY = r"(?<host>https?://[^/\s]+)/(?<owner>[^\s)]+?)/(?<repository>[^/\s)]+)(?:/-)?"
_LINKS = {
    "commitUrlFormat": rf"\]\({_REPOSITORY}/commits?/(?<hash>[0-9a-f]{{40,}})\)",
    "compareUrlFormat": rf"\]\({_REPOSITORY}/compare/(?<previousTag>\S+?)\.\.\.(?<currentTag>[^\s)]+)\)",
    "issueUrlFormat": rf"\]\({_REPOSITORY}/issues/(?<id>\d+)\)",
    "userUrlFormat": r"\]\((?<host>https?://[^/\s]+)/(?<user>[a-z0-9-]+)\)",
}


class TypeSection(NamedTuple):
    """The section of the notes that lists one type of commit."""

    type: str
    title: str
    is_hidden: bool = False
    scope: str = ""


def read_sections(settings: Settings, key: str) -> list[TypeSection] | None:
    """Return the list of `{type, section, hidden, scope}` under `key`, or None if there is none."""
    entries = settings.tables(key)
    if not entries:
        return None
    sections = []
    for entry in entries:
        is_hidden = entry.flag("hidden") or entry.text("effect") == "hidden"
        sections.append(TypeSection(entry.text("type"), entry.text("section"), is_hidden, entry.text("scope")))
    return [section for section in sections if section.type]


def preset_sections(draft: Draft) -> list[TypeSection]:
    """Return the sections that the draft's preset has."""
    sections = []
    for parser in draft.inherited("git.commit_parsers"):
        if "group" in parser and "Release-As" not in parser["message"]:
            types = re.search(r"\^\(?([a-z|]+)", parser["message"])
            assert types
            sections += [TypeSection(name, parser["group"], parser.get("skip", False)) for name in types[1].split("|")]
    return sections


def section_parsers(sections: list[TypeSection], hidden_commits_bump: bool) -> list[Table]:
    """Return the commit parsers. With `hidden_commits_bump`, hidden types are not skipped, so they can release."""
    parsers: list[Table] = []
    for index, section in enumerate(sections):
        parser: Table = {"message": _message_pattern(section)}
        title = (section.title or section.type).replace("$", "$$")
        overrides_later_one = any(later.type == section.type for later in sections[index + 1 :])
        if not section.is_hidden:
            parsers.append(parser | {"group": title})
        elif overrides_later_one or (section.title and not hidden_commits_bump):
            parsers.append(parser | {"group": title, "skip": True})
        elif section.title:
            parsers.append(parser | {"field": "breaking", "pattern": "true", "group": title})
    return parsers if hidden_commits_bump else [*parsers, {"message": "", "skip": True}]


def _message_pattern(section: TypeSection) -> str:
    if section.scope:
        return rf"^(?i:{escaped(section.type)})\({escaped(section.scope)}\)"
    if section.type == "revert":
        return "(?is)^revert([(!:]| .*This reverts commit)"
    return f"(?i)^{escaped(section.type)}[(!:]"


def carry_links(settings: Settings, draft: Draft) -> None:
    """Turn the URL formats and the issue prefixes into postprocessors."""
    formats = {key: settings.text(key, usual) for key, usual in _DEFAULT_URLS.items()}
    prefixes = [escaped(prefix) for prefix in settings.texts("issuePrefixes") if prefix != "#"]
    for key, link in _LINKS.items():
        if formats[key] == _DEFAULT_URLS[key]:
            continue
        target = _replacement(formats[key].replace("{{prefix}}", "#"), link)
        if target is None:
            settings.leave_out(key)
        elif key != "issueUrlFormat" or "#" in settings.texts("issuePrefixes", ("#",)):
            draft.append("changelog.postprocessors", {"pattern": link, "replace": f"]({target})"})
    if prefixes:
        pattern = rf"(?<before>[\s(])(?<prefix>{'|'.join(prefixes)})(?<id>\d+)\b"
        if target := _replacement(formats["issueUrlFormat"], pattern):
            link = f"${{before}}[${{prefix}}${{id}}]({target})"
            draft.append("changelog.postprocessors", {"pattern": pattern, "replace": link})
        else:
            settings.leave_out("issuePrefixes")


def _replacement(url_format: str, pattern: str) -> str | None:
    """Return a URL format with the pattern's groups for its variables, or None if the pattern lacks one."""
    variable = re.compile(r"\{\{\s*(\w+)\s*\}\}")
    if not all(f"(?<{name}>" in pattern for name in variable.findall(url_format)):
        return None
    return variable.sub(r"${\1}", url_format.replace("$", "$$"))
