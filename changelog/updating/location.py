"""Where a project keeps its changelog."""

from pathlib import Path

from changelog.config import Config
from changelog.config.schema import DEFAULT_FILE
from changelog.document.detection import find_changelog
from changelog.support.writing import is_standard_output

RESTRUCTURED_TEXT_PRESET = "restructuredtext"


def changelog_path(config: Config, named: Path | None = None) -> Path:
    """Return the file that was named, else the configured one, else one with a usual name, else a new one."""
    if named:
        return config.workdir / named
    package, output = config.provenance.package, config.changelog.output
    if config.changelog.file and not package:
        return config.workdir / config.changelog.file
    if output and package and not package.output:
        folder = output.parent
    elif output and not is_standard_output(output):
        return output
    else:
        folder = config.workdir
    default = folder / DEFAULT_FILE
    return find_changelog(folder) or (default.with_suffix(".rst") if "escape_rst" in config.changelog.body else default)
