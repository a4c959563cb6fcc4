"""The issues that a commit message closes."""

import re

_ISSUE = r"(?:(?<![\w./-])(?:[\w.-]++/)++[\w.-]++#|#|GH-|https?://[\w.:/-]+/(?:issues|work_items)/)[0-9]+\b"
# An issue may be the text of a Markdown link.
_LINKED = rf"\[?{_ISSUE}(?:\]\(\S+?\))?"
_BULLET = r"\r?\n *[*-] +"
# A list goes on in the next line only after a comma or an "and".
_SEPARATOR = r"(?:[,;&/ ]++(?:and +)?|(?:,|,? and) *\r?\n)"
# GitHub wants a keyword before each issue, anywhere in the text. GitLab also takes a list, and the -ing forms.
_KEYWORD = r"(?i:clos(?:e[sd]?|ing)|fix(?:e[sd]|ing)?|resolv(?:e[sd]?|ing))(?:[:*]++\s*|\s+)(?:issues?:? +)?"
_CLOSING = (
    rf"(?=[cCfFrR])\b{_KEYWORD}({_LINKED}(?:{_SEPARATOR}{_LINKED})*|(?<=\n)[*-] +{_LINKED}(?:{_BULLET}{_LINKED})*)"
)
CLOSING_LINE = rf"{_KEYWORD}{_ISSUE}(?:[,;. ]+(?:and +)?(?:{_KEYWORD})?{_ISSUE})*\.?"
_DENIED = ("not ", "n't ", "partially ", "partly ")


def issues_closed_by(message: str) -> list[str]:
    """List the issues that the body closes, as they are written, unless the subject names them already."""
    subject, _, body = message.partition("\n")
    if "#" not in body and "/issues/" not in body and "GH-" not in body and "/work_items/" not in body:
        return []
    if subject.startswith("Revert "):
        # Bitbucket quotes the description of what is reverted.
        body = re.sub(r"(?m)^>.*", "", body)
    issues: list[str] = []
    for found in re.finditer(_CLOSING, body):
        if not body[max(found.start() - 10, 0) : found.start()].lower().endswith(_DENIED):
            issues += re.findall(_ISSUE, re.sub(r"\]\(\S+?\)", "", found[1]) if "](" in found[1] else found[1])
    named = re.findall(_ISSUE, subject) if issues else []
    return [issue for issue in dict.fromkeys(issues) if issue not in named]


def with_closed_issues(message: str, issues: list[str]) -> str:
    """Add a line that closes those of the issues which the message does not name yet."""
    if not issues:
        return message
    named = {*re.findall(_ISSUE, message.partition("\n")[0]), *issues_closed_by(message)}
    missing = [issue for issue in issues if issue not in named]
    return f"{message}\n\nCloses {', '.join(missing)}" if missing else message
