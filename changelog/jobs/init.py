"""Writing a first configuration."""

import os
from pathlib import Path

from changelog.config.presets import preset_path
from changelog.support.errors import ChangelogError
from changelog.support.files import read_bytes
from changelog.support.writing import emit


def write_preset(name: str, target: Path, force: bool = False, user_folder: Path | None = None) -> None:
    source = preset_path(name, user_folder)
    if os.path.lexists(target) and not force:
        raise ChangelogError(f"{target} already exists; pass --force to overwrite it")
    emit(read_bytes(source, "the preset"), target)
