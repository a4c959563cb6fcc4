"""`changelog next-version`"""

from changelog.cli import options
from changelog.cli.flags import Arguments, Command
from changelog.jobs.next_version import next_bumps
from changelog.model.flag import Flag
from changelog.support.writing import emit

NOTHING_TO_RELEASE = 3

_EXIT_CODE = Flag("--exit-code", f"Exit with status {NOTHING_TO_RELEASE} when there is nothing to release.")
_CHANGED = Flag("--changed", "Print only what has something to release, as among --all-packages.")


def next_version(arguments: Arguments) -> int:
    """Print the next version, or the current one when there is nothing to release."""
    configs = options.configs_from(arguments)
    bumps = next_bumps(list(configs.values()), options.selection_from(arguments))
    for name, bump in zip(configs, bumps, strict=True):
        if bump.is_release or not arguments.has("--changed"):
            emit(f"{name} {bump.version}\n" if arguments.has("--all-packages") else f"{bump.version}\n")
    if arguments.has("--exit-code") and not any(bump.is_release for bump in bumps):
        return NOTHING_TO_RELEASE
    return 0


COMMAND = Command(
    next_version,
    {"Version": (*options.VERSION, _EXIT_CODE, options.ALL_PACKAGES, _CHANGED), **options.READING},
    ["", "--pre rc", "--final", "--package api --exit-code", "--all-packages --changed"],
)
