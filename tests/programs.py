"""Programs that some tests need, and this project as its users install it."""

import os
import shutil

import pytest
from harness import PROJECT


def find_program(name):
    return shutil.which(name, path=f"{PROJECT / '.venv' / 'tools' / 'bin'}{os.pathsep}{os.environ['PATH']}")


def needs_program(name):
    return pytest.mark.skipif(not find_program(name), reason=f"{name} is not installed; `make tools` installs it")


def copy_of_project(folder):
    """What an installation reads, as it is in the work tree."""
    for name in ("changelog", "templates"):
        shutil.copytree(PROJECT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", ".pre-commit-hooks.yaml"):
        shutil.copy(PROJECT / name, folder)
    return folder
