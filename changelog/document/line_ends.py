"""Editing a file as if its lines ended in a line feed, whatever they end in."""

import re
from collections.abc import Callable


def line_end_swapper(text: str) -> Callable[[str], str]:
    """Return a function that swaps the text's usual line end with the line feed, and so undoes itself."""
    if "\r" not in text:
        return str
    if "\n" not in text:
        return lambda each: each.translate({ord("\r"): "\n", ord("\n"): "\r"})
    if text.count("\r\n") * 2 > text.count("\n"):
        return lambda each: re.sub(r"(?<!\r)\r?\n", lambda end: "\r\n" if end[0] == "\n" else "\n", each)
    return str
