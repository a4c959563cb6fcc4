"""The message of the release commit."""

import re
from collections.abc import Mapping

from changelog.setup.importers.draft import Draft


def carry_message(draft: Draft, message: str, variable: str, ours: Mapping[str, str]) -> bool:
    """Set the commit message, and tell whether that could be done.

    `variable` matches one of the tool's placeholders, with its name in the last group that takes part.
    `ours` maps those names to our placeholders.
    """
    names = [found[found.lastindex or 0] for found in re.finditer(variable, message)]
    if not message.strip() or not set(names) <= ours.keys() or re.search(r"[{}]|<%", re.sub(variable, "", message)):
        return False
    draft.set("release.commit_message", re.sub(variable, lambda found: ours[found[found.lastindex or 0]], message))
    return True
