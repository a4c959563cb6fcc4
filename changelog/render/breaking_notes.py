"""Finding the explanation of a breaking change among the other things that a message holds."""

import re
from itertools import dropwhile, pairwise

from changelog.messages.closed_issues import CLOSING_LINE
from changelog.messages.forge_wordings import SQUASHED_ENTRY, pull_reference

_FOOTER = r"(?m)^BREAKING[ -]CHANGE(?::| #)"
_LONGEST_BODY = 20
_SHORTEST_OPENING = 3
"""Both count lines."""
_FENCES = ("```", "~~~")
_TRAILER = (
    r"(?i)(?:[a-z-]+-(?:by|id|on)|b?cc|release-as|related work items): .*"
    r"|(?:refs?|closes?|fix(?:es)?|resolves?):? +(?:[#!]|[A-Z]+-)\d+[-#!\w, ]*"
    r"|-{5,}|\(cherry picked from .*|See merge request \S+|Merge in \S+ from .+"
    r"|\[(?:skip ci|ci skip)\]|</?details>"
)
# "Migration: run the script" may end an explanation, so a trailer is told by its name or by its value.
_LIKELY_TRAILER = (
    r"(?i)(?:\w+(?:-\w+)+|bugs?|changelog|closes|fixes|issues?|jira|link|pr|refs?|resolves|task|tested|ticket): .*"
    r"|\w+: (?:.*<\S+@\S+>|\S*[#!]\d+|(?-i:[A-Z]+)-\d+)"
)
_ANY_LABEL = r"[\w-]+(?:: | #).*"


def explanations(message: str, has_footer: bool) -> list[str]:
    """List the text of each BREAKING CHANGE footer or, when there is none, the body."""
    body = message.replace("\r\n", "\n").partition("\n")[2]
    # The grammar ends a footer at any line such as "Before:" or "https://...", which here is still the explanation.
    passages = re.split(_FOOTER, body)[1:] if has_footer else [body]
    is_squash = "\n* " in body and bool(pull_reference(message) or re.search(rf"\n\* {SQUASHED_ENTRY}", body))
    notes = ("\n".join(_without_closing_trailers(_own_lines(passage, is_squash))).strip() for passage in passages)
    return list(dict.fromkeys(filter(None, notes)))


def summary_of(body: str) -> str:
    """Shorten a description that is long or has headings: to its section on breaking changes, or its opening."""
    body = re.sub(r"(?s)<!--.*?(?:-->|\Z)", "", body).strip()
    # Blocks of code are matched too, so that a comment or an empty line in one divides nothing.
    paragraphs = re.findall(r"(?m)^#{1,6} .*|(?:^```(?s:.*?)^```.*\n?|^(?!#{1,6} ).*\S.*\n?)+", body)
    headings = [index for index, text in enumerate(paragraphs) if _is_heading(text)]
    if not headings and body.count("\n") < _LONGEST_BODY:
        return body
    for start, end in pairwise([*headings, len(paragraphs)]):
        if end > start + 1 and re.search(r"(?i)\b(?:breaking|migrat|upgrad)", paragraphs[start]):
            return "\n\n".join(text.rstrip() for text in paragraphs[start + 1 : end])
    return _opening(paragraphs)


def _opening(paragraphs: list[str]) -> str:
    """Take paragraphs of the first section until they fill a few lines and announce nothing more."""
    opening = []
    lines = 0
    for text in dropwhile(_is_heading, map(str.rstrip, paragraphs)):
        if _is_heading(text):
            break
        opening.append(text)
        lines += text.count("\n") + 1
        if lines >= _SHORTEST_OPENING and not text.endswith(":"):
            break
    return "\n\n".join(opening)


def _is_heading(paragraph: str) -> bool:
    return bool(re.match("#{1,6} ", paragraph))


def _own_lines(passage: str, is_squash: bool) -> list[str]:
    """Read up to the next squashed commit, and leave out the lines that are trailers wherever they stand."""
    lines = passage.split("\n")
    kept = []
    in_code = announces_list = False
    for index, line in enumerate(lines):
        if line.lstrip().startswith(_FENCES):
            in_code = not in_code
        elif not in_code and line.startswith(("* ", "- ")):
            if _starts_commit(lines, index, is_squash, announces_list):
                break
        elif not in_code:
            if re.match(r"commit [0-9a-f]{40}|Squashed commit of the following:|(?:# )?Conflicts:\s*$", line):
                break
            if re.fullmatch(_TRAILER, line.rstrip()) or re.fullmatch(CLOSING_LINE, line.rstrip()):
                continue
            if line[:1].strip() or not index:
                announces_list = line.rstrip().endswith(":")
        kept.append(line)
    return kept


def _starts_commit(lines: list[str], index: int, is_squash: bool, announces_list: bool) -> bool:
    """Tell the bullet of a squashed commit from one in the explanation's own list."""
    line = lines[index]
    stands_alone = (
        line.startswith("* ") and not "".join(lines[index - 1 : index] + lines[index + 1 : index + 2]).strip()
    )
    if re.match(SQUASHED_ENTRY, line[2:]):
        return stands_alone or not announces_list
    return is_squash and stands_alone and not announces_list


def _without_closing_trailers(lines: list[str]) -> list[str]:
    """Cut off the last paragraphs, as long as all their lines are labelled and one is likely a trailer."""
    paragraphs = "\n".join(lines).strip().split("\n\n")
    while len(paragraphs) > 1 and _is_trailer_block(paragraphs[-1]):
        paragraphs.pop()
    lines = "\n\n".join(paragraphs).split("\n")
    while len(lines) > 1 and re.fullmatch(_LIKELY_TRAILER, lines[-1]) and not lines[-2].endswith(":"):
        lines.pop()
    return lines


def _is_trailer_block(paragraph: str) -> bool:
    # A trailer's value may go on in indented lines.
    lines = [line for line in paragraph.strip("\n").split("\n") if not line.startswith((" ", "\t"))]
    is_labelled = all(re.fullmatch(_ANY_LABEL, line) for line in lines)
    return is_labelled and any(re.fullmatch(_LIKELY_TRAILER, line) for line in lines)
