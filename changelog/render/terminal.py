"""The notes for a terminal or a pipe."""

import sys

from changelog.support import progress
from changelog.support.text import printable
from changelog.support.writing import emit

_WIDEST = 100


def show_markdown(markdown: str) -> None:
    markdown = printable(markdown)
    if not sys.stdout.isatty():
        emit(markdown)
        return
    from rich.console import Console
    from rich.markdown import Markdown

    from changelog.render.page import without_template_comments

    document = Markdown(without_template_comments(markdown))
    for token in document.parsed:
        for part in (token, *(token.children or ())):
            # An entity such as `&#27;` only now becomes a control character, and raw HTML would be dropped.
            part.content = printable(part.content)
            part.type = {"html_inline": "text", "html_block": "code_block"}.get(part.type, part.type)
    console = Console()
    with console.capture() as captured:
        console.print(document, width=min(console.width, _WIDEST))
    progress.clear()
    emit(captured.get())
