"""`changelog update`"""

from collections.abc import Sequence

from changelog.cli import options
from changelog.cli.flags import Arguments, Command
from changelog.cli.reporting import say
from changelog.document.changelog_file import FileEdit, write_edits
from changelog.model.flag import Flag
from changelog.support.errors import ChangelogError
from changelog.support.writing import emit
from changelog.updating.update import Scope, plan_updates

_FILE = (
    Flag("FILE", "The changelog; by default the configured output, or else the file with a usual name."),
    Flag("--check", "Write nothing; print a diff and exit 1 if the file is stale."),
    Flag("--released-only", "Change nothing until the file lacks a tagged release, as a hook needs."),
    Flag("--backfill", "Also add the older releases that the file lacks."),
    options.ALL_PACKAGES,
)


def update(arguments: Arguments) -> int:
    """Add new releases and entries to a changelog, in its own style. Hand edits stay."""
    configs = list(options.configs_from(arguments).values())
    selection = options.selection_from(arguments)
    if arguments.has("--all-packages") and (arguments.has("file") or selection.tag):
        raise ChangelogError("one FILE or --tag cannot serve all packages; use --package, or --bump")
    scope = Scope(arguments.has("--released-only"), arguments.has("--backfill"))
    edits = plan_updates(configs, selection, arguments.path("file"), scope)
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
