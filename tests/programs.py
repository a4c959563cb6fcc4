"""Programs that some tests need, and this project as its users install it."""

import os
import re
import shutil
import subprocess

import pytest
from harness import PROJECT

NODE_TOOLS = PROJECT / ".venv" / "node"


def find_program(name):
    folders = [str(PROJECT / ".venv" / tools / "bin") for tools in ("tools", "managers")]
    return shutil.which(name, path=os.pathsep.join([*folders, os.environ["PATH"]]))


def needs_program(name):
    return pytest.mark.skipif(not find_program(name), reason=f"{name} is not installed; `make tools` installs it")


def needs_node_package(name):
    is_there = shutil.which("node") and (NODE_TOOLS / "node_modules" / name).is_dir()
    return pytest.mark.skipif(not is_there, reason=f"{name} is not installed; with Node.js, `make tools` installs it")


def needs_git(*oldest):
    """Skip a test of something that the git under test does not have yet."""
    shown = subprocess.check_output([os.environ.get("GIT_PYTHON_GIT_EXECUTABLE", "git"), "version"], text=True)
    version = tuple(map(int, re.search(r"(\d+)\.(\d+)", shown).groups()))
    return pytest.mark.skipif(version < oldest, reason=f"{shown.strip()} lacks this")


def copy_of_project(folder):
    """What an installation reads, as it is in the work tree."""
    for name in ("changelog", "templates"):
        shutil.copytree(PROJECT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", ".pre-commit-hooks.yaml", "action.sh"):
        shutil.copy(PROJECT / name, folder)
    return folder
