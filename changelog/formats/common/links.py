"""Web addresses from records that anyone may have written."""

import re
from urllib.parse import quote

_WEB_ADDRESS = re.compile(
    r"(?P<scheme>https?://)(?:[^/?#\\\s]*@)?(?P<host>[a-z0-9][a-z0-9._-]*(?::[0-9]{1,5})?)(?P<rest>[/?#]\S*)?",
    re.IGNORECASE | re.ASCII,
)


def safe_link(text: object) -> str | None:
    """An http(s) address without credentials, and without a character that could end a Markdown or HTML link."""
    found = _WEB_ADDRESS.fullmatch(text.strip()) if isinstance(text, str) else None
    if not found:
        return None
    rest = quote(found["rest"] or "", safe="/?#&=+%:@,", errors="replace")
    return f"{found['scheme'].lower()}{found['host']}{rest}"
