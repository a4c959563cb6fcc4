"""Keeping control characters out of the notes."""

import re

# A colour code or a terminal link goes as a whole, since what follows its escape character is no text either.
_SEQUENCE = r"(?:\x1b\[|\x9b)[0-?]*[ -/]*[@-~]|\x1b\][^\x07\x1b\n]*(?:\x07|\x1b\\)"
_CONTROL = r"[\x00-\x08\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]"
_BREAK = r"[\v\f\x85\u2028\u2029]"


def without_controls(text: str) -> str:
    """Remove control characters and overrides of the writing direction. Tabs and line ends stay."""
    if text.isprintable():
        return text
    return re.sub(f"{_SEQUENCE}|{_CONTROL}", "", re.sub(_BREAK, " ", text))
