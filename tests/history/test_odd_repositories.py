"""Repositories and environments as people have them."""

import os

import pytest
from harness import CHANGELOG, Repo
from programs import needs_git

STEPS = ("feat: one [v1.0.0]", "lib| fix: two", "fix: three [v1.0.1]", "feat: föur", "lib| fix: five")
NOTES = "next: föur five\nv1.0.1: two three\nv1.0.0: one"


@pytest.fixture
def project(repo):
    repo.history(*STEPS).configure()
    (repo.path / "cliff.toml").rename(repo.path.parent / "cliff.toml")  # Here it serves the clones too.
    return repo


def clone(project, *options):
    project.git("config", "uploadpack.allowFilter", "true")
    project.git("clone", *options, project.path.as_uri(), "../clone")
    return Repo(project.path.parent / "clone", existing=True)


def test_a_shallow_clone_warns_and_refuses_to_guess_a_version(project):
    shallow = clone(project, "--depth=2")
    done = shallow.run("generate")
    assert done.stdout == "next: föur five\n" and "--unshallow" in done.stderr
    for command in (["next-version"], ["generate", "--bump"], ["update", "--bump"], ["preview"]):
        assert "--unshallow" in shallow.refusal(*command)


def test_a_clone_that_is_deep_enough_is_quiet(project):
    shallow = clone(project, "--depth=3")
    done = shallow.run("generate", "--unreleased", "--bump")
    assert (done.stdout, done.stderr) == ("v1.1.0: föur five\n", "")
    assert "--unshallow" in shallow.run("generate", "--latest").stderr


@pytest.mark.parametrize(
    "option", ["--bare", "--filter=blob:none", pytest.param("--filter=tree:0", marks=needs_git(2, 29)), "--depth=5"]
)
def test_other_kinds_of_clone(project, option):
    done = clone(project, option).run("generate", "--include-path", "lib/")
    assert (done.stdout, done.stderr) == ("next: five\nv1.0.1: two\n", "")


@needs_git(2, 29)
def test_sha_256(tmp_path):
    assert Repo(tmp_path / "new", "--object-format=sha256").history(*STEPS).configure().output("generate") == NOTES


def test_a_detached_worktree(project):
    project.git("worktree", "add", "--detach", "../tree", "v1.0.1")
    assert project.output("generate", "--current", cwd="../tree") == "v1.0.1: two three"


def test_a_name_shared_by_a_tag_a_branch_and_a_file(project):
    for name in ("v1.0.1", "HEAD"):
        project.write(name, "")
    done = project.history("git branch v1.0.1 v1.0.0").run("generate", "v1.0.1..HEAD")
    assert (done.stdout, done.stderr) == ("next: föur five\n", "")


def test_the_variables_of_a_git_hook_do_not_redirect_it(project, tmp_path):
    other = Repo(tmp_path / "other").history("feat: elsewhere")
    hook = {"GIT_DIR": str(other.path / ".git"), "GIT_INDEX_FILE": "missing"}
    assert other.output("generate", "--repository", project.path, env=hook) == NOTES


def test_no_commits_no_repository_and_no_git(repo, tmp_path):
    assert "commit something" in repo.refusal("generate")
    assert "--repository" in repo.refusal("generate", cwd="../home")
    assert "install it" in repo.refusal("generate", env={"PATH": str(tmp_path), "GIT_PYTHON_GIT_EXECUTABLE": "git"})


@needs_git(2, 36)
def test_a_repository_of_another_user(project):
    assert "safe.directory" in project.refusal("generate", env={"GIT_TEST_ASSUME_DIFFERENT_OWNER": "1"})


def test_legacy_encodings_and_invalid_bytes(repo):
    commit = b"commit refs/heads/main\ncommitter A <a@example.com> 1 +0000\n%bdata <<.\nfix: caf\xe9\n.\n"
    repo.git("fast-import", "--quiet", stdin=commit % b"encoding ISO-8859-1\n" + commit % b"")
    assert repo.configure().output("generate") == "next: café caf\ufffd"


def test_git_settings_locale_and_time_zone_change_nothing(project):
    command = ["generate", "--context", "--include-path", "**"]
    expected = project.output(*command), project.output("generate", "-c", "default")
    settings = {
        "log.showSignature": "true",
        "log.decorate": "full",
        "format.pretty": "oneline",
        "color.ui": "always",
        "i18n.logOutputEncoding": "UTF-16",
        "diff.renames": "copies",
        "diff.noprefix": "true",
        "core.abbrev": "4",
        "tag.sort": "-refname",
        "notes.displayRef": "*",
    }
    for setting in settings.items():
        project.git("config", "--global", *setting)
    odd = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "TZ": "Pacific/Kiritimati"}
    assert (project.output(*command, env=odd), project.output("generate", "-c", "default", env=odd)) == expected


@pytest.mark.parametrize(
    "words", [["generate", "--"], ["explain", "--"], ["preview", "--base"], ["lint", "--range"]], ids=str
)
def test_a_revision_is_never_a_git_option(project, words):
    assert "is not a commit" in project.refusal(*words, "--output=written")
    assert not list(project.path.glob("written*"))


def test_commit_text_is_never_part_of_a_command(repo):
    repo.history("fix: $(touch a) `touch b`; touch c")
    repo.configure("[git]\ncommit_preprocessors = [{ pattern = '.*', replace_command = 'cat' }]")
    assert repo.output("generate") == "next: $(touch a) `touch b`; touch c"
    assert sorted(os.listdir(repo.path)) == [".git", "cliff.toml", "file0"]


def test_a_closed_pipe_is_quiet(project):
    body = "{% for i in range(end=99999) %}line\n{% endfor %}"
    done = project.execute(["sh", "-c", '"$@" | head -n 1', "sh", *CHANGELOG, "generate", "-b", body])
    assert (done.stdout, done.stderr) == ("line\n", "")


def test_an_empty_range_is_refused(project):
    assert "is not a commit" in project.refusal("generate", "")


def test_update_adds_no_release_that_a_shallow_clone_has_only_in_part(project):
    assert "cannot add v1.0.1 whole" in clone(project, "--depth=3").refusal("update", "--config", "default")
