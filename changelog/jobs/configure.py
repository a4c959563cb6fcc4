"""Loading a configuration, with the keys of every format."""

import os
from collections.abc import Mapping
from pathlib import Path

from changelog.config import Config
from changelog.config.load import read_config
from changelog.formats import FORMATS


def load_config(
    path: str | os.PathLike[str] | None = None,
    *,
    url: str | None = None,
    workdir: str | os.PathLike[str] | None = None,
    overrides: Mapping[str, object] | None = None,
    body_file: Path | None = None,
    run_commands: bool | None = None,
) -> Config:
    """Read the configuration at `path` (a file or a preset's name) or `url`, or search for one.

    `overrides` maps dotted keys, such as "git.tag_pattern", to values. `run_commands` says whether
    `replace_command` runs; by default it does, unless the configuration comes from a URL.
    """
    return read_config(
        FORMATS, path, url=url, workdir=workdir, overrides=overrides, body_file=body_file, run_commands=run_commands
    )
