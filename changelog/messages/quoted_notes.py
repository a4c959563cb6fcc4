"""The release notes of other projects, which Renovate and Dependabot quote in their messages."""

import re

_SECTION = r"(?:Release notes|Changelog|Commits|Upgrade guide|Vulnerabilities fixed|GitHub Vulnerability Alerts)"
_HEADING = rf"^(?:#+ {_SECTION}|\*\*{_SECTION}\*\*)[ \t\r]*$"
_QUOTE_START = rf"(?im)<details\b|{_HEADING}"
# What is left of these where the markup was lost. It takes a bot's own words to make them a quote.
_BARE_QUOTE_START = rf"{_QUOTE_START}|<blockquote\b|^{_SECTION}[ \t\r]*$|^#+ \[`?v?\d"
# People write "Release notes" too, so a quote counts only in a message that updates a dependency.
_UPDATE_TITLE = (
    r"(?i)\A.*(?:\(deps(?:-dev)?\)|\b(?:update|bump|upgrade)\b(?! (?:(?:the )?version )?to )"
    r".*(?:\bdependenc(?:y|ies)\b|\b(?:to|from) v?\d))"
)
_OPENING = r"This (?:PR|MR|change) contains the following updates|Bumps (?:\[|the )|Updates the requirements on "
_UPDATE_BODY = (
    rf"(?m)^(?:{_OPENING}|Bumps \S+ from \S+ to "
    r"|(?:<p><em>|\*)Sourced from|\[Compare\sSource\]|#+ Release Notes\s+<details>\s*<summary>[\w.-]+/)"
)
_SIGNATURES = r"(?i)\n(?:\n[\w-]+-by: .*)++\Z"
_LONGEST_TITLE = 300


def without_quoted_notes(message: str) -> str:
    """Cut the quotes out of a dependency update. Any other message is returned as it is."""
    if "<details" not in message and "# " not in message and "Release " not in message and "<block" not in message:
        return message
    subject, _, body = message.partition("\n")
    if not re.search(_BARE_QUOTE_START, body):
        return message
    is_by_bot = re.search(_UPDATE_BODY, body)
    opening = _BARE_QUOTE_START if is_by_bot else _QUOTE_START
    start = re.search(opening, body)
    if not start or not (is_by_bot or re.match(_UPDATE_TITLE, subject[:_LONGEST_TITLE])):
        return message
    kept = []
    while start:
        kept.append(body[: start.start()])
        body = _after_quote(body[start.start() :])
        start = re.search(opening, body)
    parts = [part.strip() for part in (*kept, body)]
    return "\n\n".join(filter(None, [subject, *parts]))


def is_a_bots_description(body: str) -> bool:
    return bool(re.match(_OPENING, body))


def _after_quote(text: str) -> str:
    """What follows the quote that `text` starts with."""
    if element := re.match(r"(?:[^<\n].*\s+)?<(details|blockquote)", text):
        depth = 0
        for tag in re.finditer(rf"<(/?){element[1]}\b[^<>]*>", text):
            depth += -1 if tag[1] else 1
            if not depth:
                return text[tag.end() :]
    # Bitbucket shows no HTML, and every forge cuts a long description short, so a quote may have no closing tag.
    end = re.search(r"(?m)^---\s+### Configuration\s+\S*\s*\*\*Schedule", text) or re.search(_SIGNATURES, text)
    return text[end.start() :] if end else ""
