"""The message of the release commit."""

import re
from collections.abc import Sequence

from changelog.model.plan import PackageRelease
from changelog.support.errors import ChangelogError
from changelog.tag_names import bare_version


def commit_message(template: str, releases: Sequence[PackageRelease]) -> str:
    """Fill in the placeholders. With several packages, each stands for a list."""
    previous = [release.previous_tag for release in releases if release.previous_tag]
    values = {
        "tag": [release.tag for release in releases if release.tag],
        "version": [release.version for release in releases if release.version],
        "previous_tag": previous,
        "previous_version": [bare_version(tag) for tag in previous],
        "package": [release.package.name for release in releases if release.package],
        "notes": [release.notes for release in releases],
    }

    def fill(placeholder: re.Match[str]) -> str:
        name = placeholder[1]
        if name not in values:
            known = ", ".join(f"{{{each}}}" for each in values)
            raise ChangelogError(f"release.commit_message has the unknown placeholder {{{name}}}; choose from {known}")
        separator = "\n\n" if name == "notes" else ", "
        return separator.join(dict.fromkeys(values[name]))

    message = re.sub(r"\{\s*(\w+)\s*\}", fill, template)
    if not message.strip():
        raise ChangelogError("release.commit_message is empty; write one, or delete the key")
    return message
