"""A run loads only what it uses, and says when it is busy."""

import re

import pytest
from harness import on_terminal


@pytest.mark.parametrize(
    ("command", "also_unused"),
    [(["generate"], {"packaging"}), (["update"], set()), (["lint", "-m", "fix: a"], {"git", "jinja2"})],
    ids=["generate", "update", "lint"],
)
def test_a_plain_run_loads_no_optional_library(repo, command, also_unused):
    done = repo.history("feat: one").run(*command, env={"PYTHONPROFILEIMPORTTIME": "1"})
    loaded = set(re.findall(r"(?m)\| +([\w.]+)$", done.stderr))
    unused = {
        "typer",
        "httpx",
        "pydantic",
        "rich",
        "yaml",
        "markdown_it",
        "mdformat",
        "sqlite3",
        "nostr_sdk",
        *also_unused,
    }
    assert done.returncode == 0 and "changelog.cli" in loaded and not loaded & unused


def test_slow_work_shows_progress_on_a_terminal_only(repo):
    slow = "[git]\ncommit_preprocessors = [{ pattern = '.', replace_command = 'sleep 1.5; cat' }]"
    repo.history("feat: one").configure(slow)
    assert "Parsing and rendering (" in on_terminal(repo, "generate")
    assert repo.run("generate").stderr == ""


def test_the_hook_passes_a_good_message_without_starting_git(repo):
    repo.write("message", "fix: trim\n\n# Please enter the commit message.\n")
    done = repo.run("lint", "message", env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert done.returncode == 0 and "changelog.cli" in done.stderr and not re.search(r"(?m)\| +git$", done.stderr)
