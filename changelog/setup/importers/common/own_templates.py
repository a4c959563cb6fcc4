"""Taking over a project's own Jinja2 template, from commitizen or python-semantic-release."""

import re

_TAG = re.compile(r"(?s)\{#.*?#\}|\{%[-+]?\s*(?P<word>\w+)(?P<rest>.*?)(?P<strip>-?)%\}")


def release_loop(template: str, header: str) -> tuple[re.Match[str], str] | None:
    """Find the `for` tag whose text matches `header`. Return that match and the loop's body."""
    start, depth = None, 0
    for tag in _TAG.finditer(template):
        if start is None and tag["word"] == "for" and (found := re.fullmatch(header, tag["rest"].strip())):
            start = tag, found
        if start and tag["word"] == "for":
            depth += 1
        elif start and tag["word"] == "endfor":
            depth -= 1
            if not depth:
                return start[1], template[start[0].end() : tag.start()]
    return None


def with_blocks_trimmed(template: str) -> str:
    """Give a template the effect of Jinja2's `trim_blocks`, which our templates run without."""
    return re.sub(r"(?<!-)([%#]\})\n(?=(\S)?)", lambda found: f"-{found[1]}\n" if found[2] else found[1], template)
