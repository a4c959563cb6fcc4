"""The other occurrences of the current version in a manifest that `version_files` lists by its path."""

import logging
import re

from changelog.ecosystems.editing import Target
from changelog.ecosystems.protocol import Manifest

log = logging.getLogger(__name__)

_OWN_LINK_KEY = r"(?i)\b(download|source|changelog|documentation)_(url|uri|ref)\b"


def write_own_links(manifest: Manifest, target: Target) -> None:
    """Raise the version in links to the project's own release, and name each other line that holds it."""
    source = manifest.source
    own = [place.find_span() for place in manifest.places if place.source is source]
    left = set()
    for current in set(target.current) - {target.version}:
        for found in re.finditer(rf"(?<![0-9.]){re.escape(current)}(?!\.?[0-9])", source.text):
            if source.is_edited(found.span()) or any(start <= found.start() < end for start, end in own):
                continue
            before = source.text[: found.start()].rpartition("\n")[2]
            is_own = re.search(_OWN_LINK_KEY, before) or (manifest.name and f"/{manifest.name}/" in before)
            if is_own and not before.lstrip().startswith("#"):
                source.replace(found.span(), target.version)
            else:
                left.add(source.text.count("\n", 0, found.start()) + 1)
    if left:
        log.warning(
            "%s keeps the old version in line %s, which is not where it states its own; "
            "to change it there too, add an entry with `lines` to version_files",
            *(source.name, ", ".join(map(str, sorted(left)))),
        )
