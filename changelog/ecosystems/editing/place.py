"""A place where a file states a version."""

from collections.abc import Callable
from typing import NamedTuple

from changelog.ecosystems.editing.source import Source, Span


class Place(NamedTuple):
    source: Source
    text: str
    """The version as it stands there."""
    find_span: Callable[[], Span]
    """Asked only for an edit, since some formats must be parsed again to tell a position."""

    @classmethod
    def at(cls, source: Source, span: Span) -> "Place":
        return cls(source, source.text[slice(*span)], lambda: span)

    def replace(self, version: str) -> None:
        """Write a version here. A leading `v` stays."""
        prefix = len(self.text) - len(self.text.lstrip("vV"))
        if self.text[prefix:] != version:
            start, end = self.find_span()
            self.source.replace((start + prefix, end), version)
