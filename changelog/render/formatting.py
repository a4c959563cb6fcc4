"""`changelog.format`: normalising the Markdown."""

import logging
import re
from pathlib import Path

from changelog.config import Config
from changelog.model.notes import Notes
from changelog.support.writing import is_standard_output

log = logging.getLogger(__name__)

_STAND_IN = "defined:elsewhere"


def formatted(notes: Notes, config: Config, path: Path | None) -> Notes:
    """Format each part alone, so that a section reads the same in `generate` and `update`."""
    if not config.changelog.format:
        return notes
    if path and not is_standard_output(path) and path.suffix.lower() not in (".md", ".markdown"):
        log.warning("changelog.format is skipped, because %s is not a Markdown file", path)
        return notes
    sections = [section.changed(format_section) for section in notes.sections]
    return Notes(format_section(notes.header), sections, notes.footer)


def format_section(text: str) -> str:
    import mdformat

    # The formatter would drop link definitions that this part does not use, and escape labels that it does not define.
    labels = {label for label in re.findall(r"(?<![\\\]])\[([\w .+/@-]+)\](?![(\[:])", text) if label.strip()}
    if not text.strip() or re.search(r"(?m)^ {0,3}\[[^\]]+\]:", text):
        return text
    stand_ins = "".join(f"\n[{label}]: {_STAND_IN}" for label in labels)
    lines = mdformat.text(f"{text}\n{stand_ins}").split("\n")
    return "\n".join(line for line in lines if not line.endswith(f"]: {_STAND_IN}")).rstrip("\n") + "\n\n"


def finished_text(notes: Notes, config: Config, path: Path | None) -> str:
    text = str(result := formatted(notes, config, path))
    return text if result is notes else text.rstrip("\n") + "\n"
