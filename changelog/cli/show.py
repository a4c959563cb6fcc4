"""`changelog show`"""

from changelog.cli import options
from changelog.cli.flags import Arguments, Command
from changelog.jobs.show import show_notes
from changelog.model.flag import Flag
from changelog.support.writing import emit

_SECTION = (
    Flag("VERSION", "A version, with or without its prefix, or `unreleased`; by default the newest release."),
    Flag("--file FILE", "The changelog; by default the one that `update` writes."),
)


def show(arguments: Arguments) -> None:
    """Print one release's notes as they stand in the changelog, with the link definitions that they use."""
    emit(show_notes(*options.run_from(arguments), arguments.text("version"), arguments.path("--file")))


COMMAND = Command(
    show,
    {"Section": _SECTION, "Configuration": options.CONFIGURATION},
    ["", "v1.2.0 > notes.md", "unreleased --file docs/HISTORY.md"],
)
