"""The link definitions of a changelog."""

import re

from changelog.document.markup import Markup, ended, label_key
from changelog.document.outline import Document


def definitions_in(text: str, markup: Markup) -> dict[str, re.Match[str]]:
    """Return each label's definition. Of two, the first counts."""
    if markup.definition_mark not in text:
        return {}
    return {label_key(found["label"]): found for found in reversed(list(markup.definition.finditer(text)))}


def find_definition(document: Document, label: str) -> re.Match[str] | None:
    for text in (document.tail, document.introduction, *(section.body for section in document.sections)):
        found = definitions_in(text, document.markup).get(label_key(label))
        if found:
            return found
    return None


def replace_definition(document: Document, old: re.Match[str], lines: str) -> None:
    """Put whole lines, or nothing, in place of a definition that `find_definition` gave."""
    text = old.string[: old.start()] + lines + old.string[old.end() :].removeprefix("\n")
    if old.string is document.tail:
        document.tail = text
    elif old.string is document.introduction:
        document.introduction = text
    else:
        next(section for section in document.sections if section.body is old.string).body = text


def add_definition(document: Document, line: str, above: str | None, below: str | None) -> None:
    """Add a definition beside that of a neighbouring section, given by their labels, or else at the end."""
    if below and (neighbour := find_definition(document, below)):
        replace_definition(document, neighbour, f"{line}\n{neighbour[0]}\n")
    elif above and (neighbour := find_definition(document, above)):
        replace_definition(document, neighbour, f"{neighbour[0]}\n{line}\n")
    else:
        text = str(document).removesuffix(document.tail)
        gap = "" if text.endswith("\n\n") else ended(text)[len(text) :] + "\n"
        document.tail = f"{gap}{line}\n{document.tail}"
