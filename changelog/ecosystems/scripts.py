"""Reading manifests that are programs, without running them."""

import os
import re
from pathlib import Path

from changelog.ecosystems.editing import Place, Source, Sources

_STRING_OR_COMMENT = r"""(?s:\"\"\".*?\"\"\")|("(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*')|#.*|(?ms:^=begin\b.*?^=end\b)"""
# A second byte-order mark and DOS's end-of-file mark count as blank space.
_LONE_VERSION = r"[\s\ufeff]*([vV]?[0-9]+(?:\.[0-9]+)+[\w.+-]*)[\s\x1a]*"


def without_comments(text: str) -> str:
    """Blank out the comments and documentation strings of Ruby or Elixir. Each position stays the same."""
    return re.sub(_STRING_OR_COMMENT, lambda found: found[1] or blank(found[0]), text.replace("\ufeff", " "))


def blank(text: str) -> str:
    return re.sub(".", " ", text)


def open_named(sources: Sources, path: Path) -> Source | None:
    """Open a file that a manifest names. One outside the work tree counts as missing."""
    if "\0" in str(path) or not Path(os.path.realpath(path)).is_relative_to(sources.root):
        return None
    return sources.open(path)


def lone_version(source: Source | None) -> list[Place]:
    """Return the place in a file that holds nothing but a version."""
    found = re.fullmatch(_LONE_VERSION, source.text) if source else None
    return [Place.at(source, found.span(1))] if source and found else []


def version_file_named_in(expression: str, folder: Path, sources: Sources) -> list[Place]:
    """Return the place in the file that an expression such as `File.read("VERSION")` reads."""
    for name in re.findall(r"""["']([^"'\n]+)["']""", expression):
        # A path that is expanded from the manifest's own path begins by leaving it.
        name = name.removeprefix("../") if "__FILE__" in expression else name
        if places := lone_version(open_named(sources, folder / re.sub(r"^#\{\w+\}/", "", name))):
            return places
    return []
