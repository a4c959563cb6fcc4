"""A git command that fails gets the cure that fits, and git's settings do not change what is counted."""

import shutil

import pytest
from harness import Repo
from programs import needs_git

from changelog.support.git_errors import GitError

SIZES = "{% for commit in commits %}{{ commit.statistics.additions }}{% endfor %}"


def test_a_git_that_is_too_old_is_named(repo, tmp_path):
    old = tmp_path / "old-git"
    old.write_text(
        '#!/bin/sh\ncase "$*" in\n*version) echo git version 2.20.1 ;;\n'
        "*for-each-ref*) echo 'error: unknown option' >&2; exit 129 ;;\n"
        '*) exec git "$@" ;;\nesac\n'
    )
    old.chmod(0o755)
    message = repo.history("fix: one").refusal("generate", env={"GIT_PYTHON_GIT_EXECUTABLE": str(old)})
    assert "git 2.20 is too old, so install 2.24 or later" in message


def test_a_partial_clone_that_cannot_reach_its_remote(repo, tmp_path):
    repo.history("fix: one", "git config uploadpack.allowFilter true")
    repo.git("clone", "--filter=blob:none", "--no-checkout", repo.path.as_uri(), "../clone")
    shutil.rmtree(repo.path)
    message = Repo(tmp_path / "clone", existing=True).refusal("generate", "--body", SIZES)
    assert "partial clone" in message and "fsck" not in message


@needs_git(2, 38)
def test_a_bare_repository_that_git_may_not_find(repo, tmp_path):
    repo.history("fix: one", "git clone --bare . ../bare", "git config --global safe.bareRepository explicit")
    bare = Repo(tmp_path / "bare", existing=True)
    message = bare.refusal("generate")
    assert "GIT_DIR=." in message and "fsck" not in message
    assert bare.output("generate", "--body", SIZES, env={"GIT_DIR": "."}) == "1"


def test_a_damaged_repository(repo):
    blob = repo.history("fix: one").git("rev-parse", "HEAD:file0")
    for copy in ("file0", f".git/objects/{blob[:2]}/{blob[2:]}"):
        (repo.path / copy).unlink()
    assert "git fsck" in repo.refusal("generate", "--body", SIZES)


def test_a_faulty_setting(repo):
    message = repo.history("fix: one", "git config core.abbrev lots").refusal("generate")
    assert "core.abbrev" in message and "correct that git setting" in message


def test_an_unknown_complaint_does_not_blame_the_repository():
    assert "fsck" not in str(GitError("log", "fatal: out of memory"))


@pytest.mark.parametrize("setting", ["core.attributesFile", "core.bigFileThreshold", "the default attributes file"])
def test_only_the_repository_decides_which_files_are_binary(repo, tmp_path, setting):
    repo.history("fix: one")
    attributes = repo.write("../home/.config/git/attributes" if " " in setting else "../attributes", "* binary\n")
    if " " not in setting:
        repo.git("config", "--global", setting, attributes if setting.endswith("File") else "1")
    assert repo.git("show", "--numstat", "--format=").startswith("-")
    assert repo.output("generate", "--body", SIZES) == "1"
    repo.write(".gitattributes", "* binary\n")
    assert repo.output("generate", "--body", SIZES) == "0"
