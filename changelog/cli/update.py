"""`changelog update`"""

from changelog.cli import options
from changelog.cli.file_edits import write_or_check
from changelog.cli.flags import Arguments, Command
from changelog.jobs.update import plan_updates
from changelog.model.flag import Flag
from changelog.support.errors import ChangelogError
from changelog.updating.update import Scope

_FILE = (
    Flag("FILE", "The changelog; by default the configured output, or else the file with a usual name."),
    Flag("--check", "Write nothing; print a diff and exit 1 if the file is stale."),
    Flag("--released-only", "Change nothing until the file lacks a tagged release, as a hook needs."),
    Flag("--backfill", "Also add the older releases that the file lacks."),
    options.ALL_PACKAGES,
)


def update(arguments: Arguments) -> int:
    """Add new releases and entries to a changelog, in its own style. Hand edits stay."""
    if arguments.has("--all-packages") and (arguments.has("file") or arguments.has("--tag")):
        raise ChangelogError("one FILE or --tag cannot serve all packages; use --package, or --bump")
    scope = Scope(arguments.has("--released-only"), arguments.has("--backfill"))
    edits = plan_updates(*options.package_runs_from(arguments), arguments.path("file"), scope)
    return write_or_check(edits, arguments.has("--check"))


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
