"""The hooks under the real pre-commit, with real commits and pushes."""

import json
import sys

import pytest
import yaml
from harness import PROJECT, Repo
from programs import copy_of_project

MANIFEST = PROJECT / ".pre-commit-hooks.yaml"

# One worker runs them all, so pre-commit builds its environment once.
pytestmark = pytest.mark.xdist_group("hooks")


@pytest.fixture(scope="module")
def installation(tmp_path_factory):
    """A user's configuration, and the store in which pre-commit has installed this project and its dependencies."""
    folder = tmp_path_factory.mktemp("hooks")
    source = Repo(folder / "source")
    copy_of_project(source.path)
    source.git("add", ".")
    identity = ["-c", "user.name=Dev One", "-c", "user.email=one@example.com", "-c", "commit.gpgSign=false"]
    source.git(*identity, "commit", "--no-verify", "-m", "chore: publish")
    hooks = [{"id": hook["id"]} for hook in yaml.safe_load(MANIFEST.read_text())]
    text = json.dumps({"repos": [{"repo": str(source.path), "rev": source.git("rev-parse", "HEAD"), "hooks": hooks}]})
    source.write(".pre-commit-config.yaml", text)
    command = [sys.executable, "-m", "pre_commit", "install-hooks"]
    done = source.execute(command, env={"PRE_COMMIT_HOME": str(folder / "store"), "PIP_COMPILE": "false"})
    assert done.returncode == 0 and list(folder.glob("store/*/py_env-*/bin/changelog")), done.stdout
    return text, folder / "store"


@pytest.fixture
def hooked(repo, tmp_path, installation, monkeypatch):
    configuration, store = installation
    monkeypatch.setenv("PRE_COMMIT_HOME", str(store))
    monkeypatch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)  # Only what the hooks import is compiled, and once.
    repo.write(".pre-commit-config.yaml", configuration)
    repo.history("git add .", "feat: one [v1.0.0]").output("update")
    repo.history(
        "git add .", "docs: start a changelog", f"git remote add origin {Repo(tmp_path / 'hub', '--bare').path}"
    )
    installed = repo.execute(["pre-commit", "install", "-t", "pre-commit", "-t", "commit-msg", "-t", "pre-push"])
    assert installed.returncode == 0, installed.stdout
    return repo


def attempt(repo, *words):
    done = repo.execute(["git", *words])
    return done.returncode, done.stdout + done.stderr


def test_the_manifest_is_valid(repo):
    done = repo.execute(["pre-commit", "validate-manifest", MANIFEST])
    assert (done.returncode, done.stdout) == (0, "")


def test_ordinary_commits_and_pushes_pass_at_the_first_try(hooked):
    hooked.history("fix: two", "feat: three", "git push origin main")
    assert hooked.git("status", "--porcelain") == ""


def test_a_faulty_message_stops_the_commit(hooked):
    status, said = attempt(hooked, "commit", "--allow-empty", "-m", "fix the leak")
    assert status and "fix: the leak" in said


def test_a_new_tag_stops_a_push_until_it_has_reached_the_file(hooked):
    status, said = attempt(hooked.history("fix: two [v1.0.1]"), "push", "origin", "main")
    assert status and "+## v1.0.1" in said
    status, said = attempt(hooked, "commit", "--allow-empty", "-m", "fix: three")
    assert status and "updated CHANGELOG.md" in said
    hooked.history("git add CHANGELOG.md", "fix: three", "git push origin main")
    assert "## v1.0.1" in hooked.git("show", "origin/main:CHANGELOG.md")


def test_the_first_commit_of_a_repository_passes(hooked):
    hooked.history("git tag --delete v1.0.0", "git checkout --orphan fresh", "feat: begin")
    assert hooked.git("rev-list", "--count", "HEAD") == "1"
