"""The release notes of other projects, which Renovate and Dependabot quote in their messages."""

import re

_SECTION = r"(?:Release notes|Changelog|Commits|Upgrade guide|Vulnerabilities fixed)"
_HEADING = rf"^#+ {_SECTION}[ \t\r]*$"
_QUOTE_START = rf"(?im)<details\b|{_HEADING}"
# People write "Release notes" too, so a quote counts only in a message that updates a dependency.
_UPDATE_TITLE = (
    r"(?i)\A.*(?:\(deps(?:-dev)?\)|\b(?:update|bump|upgrade)\b.*(?:\bdependenc(?:y|ies)\b|\b(?:to|from) v?\d))"
)
_UPDATE_BODY = (
    r"(?m)^(?:This (?:PR|MR|change) contains the following updates|Bumps (?:\[|the )|Updates the requirements on "
    r"|(?:<p><em>|\*)Sourced from|\[Compare\sSource\]|#+ Release Notes\s+<details>\s*<summary>[\w.-]+/)"
)
_SIGNATURES = r"(?i)\n(?:\n[\w-]+-by: .*)++\Z"
_LONGEST_TITLE = 300


def without_quoted_notes(message: str) -> str:
    """Cut the quotes out of a dependency update. Any other message is returned as it is."""
    if "<details" not in message and "# " not in message:
        return message
    subject, _, body = message.partition("\n")
    start = re.search(_QUOTE_START, body)
    if not start or not (re.match(_UPDATE_TITLE, subject[:_LONGEST_TITLE]) or re.search(_UPDATE_BODY, body)):
        return message
    kept = []
    while start:
        kept.append(body[: start.start()])
        body = _after_quote(body[start.start() :])
        start = re.search(_QUOTE_START, body)
    parts = [part.strip() for part in (*kept, body)]
    return "\n\n".join(filter(None, [subject, *parts]))


def _after_quote(text: str) -> str:
    """What follows the quote that `text` starts with."""
    if re.match(r"(?:#.*\s+)?<details", text):
        depth = 0
        for tag in re.finditer(r"<(/?)details\b[^<>]*>", text):
            depth += -1 if tag[1] else 1
            if not depth:
                return text[tag.end() :]
    # Bitbucket shows no HTML, and every forge cuts a long description short, so a quote may have no closing tag.
    end = re.search(r"(?m)^---\s+### Configuration\s+\S*\s*\*\*Schedule", text) or re.search(_SIGNATURES, text)
    return text[end.start() :] if end else ""
