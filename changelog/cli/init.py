"""`changelog init`"""

from pathlib import Path

from changelog.cli.flags import Arguments, Command
from changelog.cli.reporting import say
from changelog.config.presets import DEFAULT_PRESET, presets
from changelog.jobs.init import write_preset
from changelog.model.flag import Flag
from changelog.support.writing import emit

_FLAGS = (
    Flag("PRESET", f"The preset to start from; by default `{DEFAULT_PRESET}`."),
    Flag("-c --config PATH", "Write it here instead of cliff.toml.", variable="GIT_CLIFF_CONFIG"),
    Flag("--force", "Overwrite an existing file."),
    Flag("--list-templates", "List the presets."),
    Flag("--templates-dir PATH", "A folder of your own presets.", variable="GIT_CLIFF_TEMPLATES_DIR"),
)


def init(arguments: Arguments) -> int:
    """Write a preset to cliff.toml, to edit it."""
    folder = arguments.path("--templates-dir")
    if arguments.has("--list-templates"):
        emit("".join(f"{name}\n" for name in presets(folder)))
        return 0
    name = arguments.text("preset") or arguments.text("--init") or DEFAULT_PRESET
    target = (arguments.path("--workdir") or Path()) / (arguments.path("--config") or "cliff.toml")
    write_preset(name, target, arguments.has("--force"), folder)
    say(f"wrote {target}")
    return 0


COMMAND = Command(init, {"Preset": _FLAGS}, ["", "keepachangelog", "--list-templates"])
