import os
import sys
from pathlib import Path

import pytest
from harness import Repo

INHERITED = (
    "GIT",
    "CI_",
    "FORGEJO_",
    "BUILD_REPOSITORY_",
    "GITEA_",
    "BITBUCKET_",
    "AZURE_DEVOPS_",
    "XDG_",
    "SOURCE_DATE_EPOCH",
    "FORCE_COLOR",
    "NO_COLOR",
)
# The last two spare each of some ten thousand commits a process and a wait for the disk.
GIT_SETTINGS = "[user]\nname = Dev One\nemail = one@example.com\n[maintenance]\nauto = false\n[core]\nfsync = none\n"


def pytest_xdist_auto_num_workers():
    """Tests often wait for a server or a limit, so one more worker than cores keeps them all busy."""
    return (os.cpu_count() or 1) + 1


@pytest.fixture(autouse=True)
def isolated_environment(tmp_path, monkeypatch):
    """No test sees the developer's git settings, tokens or configuration."""
    for name in list(os.environ):
        if name.startswith(INHERITED) and name != "GIT_PYTHON_GIT_EXECUTABLE":  # `make test-matrix` sets it.
            monkeypatch.delenv(name)
    home = tmp_path / "home"
    home.mkdir()
    (home / ".gitconfig").write_text(GIT_SETTINGS)
    monkeypatch.setenv("HOME", str(home))
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")
    monkeypatch.setenv("TZ", "UTC")
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")


@pytest.fixture
def repo(tmp_path):
    return Repo(tmp_path / "repo")
