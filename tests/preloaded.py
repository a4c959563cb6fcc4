"""What the process that the runs are forked from loads and compiles, once for all of them."""

import os
from functools import cache

import forked  # noqa: F401
import git  # noqa: F401
import markdown_it  # noqa: F401
import pytest  # noqa: F401

from changelog import Commit, Release, load_config, render_releases
from changelog.cli import COMMANDS, load_command
from changelog.model.history import Revision
from changelog.render import jinja

for name in [name for name in os.environ if name.startswith("GIT_CLIFF")]:
    del os.environ[name]  # They are those of whichever test runs first.
jinja.JinjaTemplate = cache(jinja.JinjaTemplate)
for command in COMMANDS:
    load_command(command)
for preset in ("default", "cliff"):
    config = load_config(preset)
    release = Release()
    release.commits = [Commit(Revision("", message="text"))]
    render_releases([release], config)
    for parser in config.git.commit_parsers:
        if parser.message:
            parser.message.search("")
