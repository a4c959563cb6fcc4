"""The HTML comments that a pull request's template leaves in a message."""

import re

# Blocks of code are matched too, so that a comment in one stays.
_CODE_OR_COMMENT = r"(?ms)(^```.*?(?:^```|\Z))|(?<=\n)<!--(?:(?!<!--).)*?-->"


def without_comments(message: str) -> str:
    """Remove the comments that start a line of the body. The author never saw them as part of the text."""
    if "\n<!--" not in message:
        return message
    return re.sub(_CODE_OR_COMMENT, r"\1", message).rstrip()
