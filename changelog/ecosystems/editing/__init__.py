"""What every edit needs: the file in memory, its parsed values, and the version to write."""

from changelog.ecosystems.editing.parsed_file import Keys, ParsedFile, parse_documents
from changelog.ecosystems.editing.place import Place
from changelog.ecosystems.editing.source import Source, Sources, Span, inside
from changelog.ecosystems.editing.target import Target

__all__ = ["Keys", "ParsedFile", "Place", "Source", "Sources", "Span", "Target", "inside", "parse_documents"]
