"""`changelog update`"""

from collections.abc import Sequence

from changelog.cli import options
from changelog.cli.flags import Arguments, Command
from changelog.cli.reporting import say
from changelog.config.schema import DEFAULT_FILE
from changelog.document.changelog_file import FileEdit, write_edits
from changelog.jobs.update import plan_updates
from changelog.model.flag import Flag
from changelog.support.errors import ChangelogError
from changelog.support.writing import emit

_FILE = (
    Flag("FILE", f"The changelog; by default the configured output, or else {DEFAULT_FILE}."),
    Flag("--check", "Write nothing; print a diff and exit 1 if the file is stale."),
    Flag("--released-only", "Change nothing until the file lacks a tagged release, as a hook needs."),
    options.ALL_PACKAGES,
)


def update(arguments: Arguments) -> int:
    """Add the releases that a changelog lacks and refresh its unreleased section. Hand edits stay."""
    configs = list(options.configs_from(arguments).values())
    selection = options.selection_from(arguments)
    if arguments.has("--all-packages") and (arguments.has("file") or selection.tag):
        raise ChangelogError("one FILE or --tag cannot serve all packages; use --package, or --bump")
    edits = plan_updates(configs, selection, arguments.path("file"), arguments.has("--released-only"))
    return write_or_check(edits, arguments.has("--check"))


def write_or_check(edits: Sequence[FileEdit], check: bool) -> int:
    """Write the files that change, or with `check` report them and return 1."""
    stale = [edit for edit in edits if edit.changes_file]
    if check:
        for edit in stale:
            emit(edit.difference())
            say(f"{edit.file.path} is stale; run the same `changelog` command without --check")
        return int(bool(stale))
    write_edits(stale)
    for edit in stale:
        say(f"updated {edit.file.path}")
    return 0


COMMAND = Command(
    update,
    {
        "File": _FILE,
        "The coming release": options.TAG + options.VERSION,
        "Template": options.TEMPLATE,
        **options.READING,
    },
    ["", "--bump", "docs/HISTORY.md --tag v2.0.0", "--all-packages --check"],
)
