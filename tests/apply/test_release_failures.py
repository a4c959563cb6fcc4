"""A release that fails leaves everything as it was, and one that is killed can be finished."""

import os
import signal
import subprocess
from contextlib import contextmanager

import pytest
from harness import CHANGELOG, HEADED
from release_support import MANIFEST, hook, ready, state, with_hub

from changelog import ChangelogError, Config
from changelog.config.trust import distrusted
from changelog.config.validate import overlay

NOTES = "# Changelog\n\nMy own words.\n\n## v1.2.0 - 2024-01-01\n\n- serve tiles\n"


@pytest.fixture
def project(repo):
    """It has work of every kind under way, in the changelog too."""
    repo.git("add", repo.write("CHANGELOG.md", NOTES))
    ready(repo)
    repo.git("add", repo.write("staged", "draft"), repo.write("CHANGELOG.md", NOTES + "\nStaged.\n"))
    repo.write("CHANGELOG.md", NOTES + "\nStaged.\n\nNot staged.\n")
    repo.write("file0", "edited")
    return repo


def refused(repo, *flags, **options):
    before = state(repo)
    message = repo.refusal("release", *flags, **options)
    assert state(repo) == before
    return message


@pytest.mark.parametrize(
    ("name", "script", "message"),
    [
        ("pre-commit", "echo spoiled >> package.json; echo not today; exit 1", "not today"),
        ("pre-commit", "git add file0", "a hook added your uncommitted file0"),
        ("pre-push", "echo not today; exit 1", "the push failed"),
    ],
)
def test_a_hook_that_objects(project, name, script, message):
    hub = with_hub(project)
    hook(project, name, script)
    assert message in refused(project, "--push")
    assert hub.git("tag") == "v1.2.0"


def test_a_tag_that_cannot_be_signed_takes_a_new_changelog_and_its_folder_back(repo):
    ready(repo).configure("output = 'docs/NEWS.md'", HEADED)
    repo.history("git config tag.gpgSign true", "git config gpg.program false")
    assert "could not be made" in refused(repo)


def test_a_second_tag_that_fails_takes_the_first_back(repo):
    packages = "".join(f"[[package]]\nname = '{name}'\npath = '{name}'\n" for name in "ab")
    repo.history("a| feat: one [a-v1.0.0]", "b| feat: two [b-v1.0.0]", "a| fix: three", "b| fix: four")
    repo.configure(packages, HEADED).write(".git/refs/tags/b-v1.0.1.lock", "")
    assert "the tag b-v1.0.1 could not be made" in refused(repo, "--all-packages")


def test_a_remote_that_refuses_the_tag_does_not_get_the_branch(project):
    hub = with_hub(project)
    hook(hub, "update", 'case "$1" in refs/tags/*) echo protected; exit 1; esac')
    before = hub.git("show-ref")
    assert "protected" in refused(project, "--push")
    assert hub.git("show-ref") == before


def test_a_lost_race_can_be_run_again(repo):
    hub = with_hub(ready(repo))
    repo.history("feat!: drop png", "git push origin main", "git reset --hard HEAD^")
    assert "pull and run this again" in refused(repo, "--push")
    assert repo.history("git pull origin main").output("release", "--push") == "v2.0.0"
    assert hub.git("describe", "main") == "v2.0.0"


def test_a_push_that_arrived_before_the_line_broke_stands(project):
    hub = with_hub(project)
    hook(hub, "post-receive", "kill -9 $PPID")
    assert project.output("release", "--push") == "v1.3.0"
    assert hub.git("describe", "main") == project.git("describe") == "v1.3.0"


def test_a_token_in_a_url_is_not_shown(project):
    hub = with_hub(project)
    hook(hub, "pre-receive", "echo see https://job:secret@example.com/x; exit 1")
    message = refused(project, "--push")
    assert "https://example.com/x" in message and "secret" not in message


@pytest.mark.parametrize("staged", [False, True])
def test_other_work_in_a_version_file(project, staged):
    project.write("package.json", (MANIFEST % "1.2.0").replace("tiles", "maps"))
    if staged:
        project.git("add", "package.json")
        project.write("package.json", MANIFEST % "1.2.0")
    assert "package.json has uncommitted changes" in refused(project)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("[release]\nversion_files = ['package.json', 'file1']", "file1 does not hold the current version"),
        ("[release]\ncommit_message = '{tags}'", "unknown placeholder {tags}"),
        ("output = '../CHANGELOG.md'", "outside the work tree"),
    ],
)
def test_a_bad_configuration(project, keys, message):
    assert message in refused(project.configure(keys, HEADED))


def test_a_bad_request(project):
    assert "exists already" in refused(project, "--tag", "v1.2.0")
    assert "cannot be the name of a tag" in refused(project, "--tag", "1.3.0-a..b")
    assert "contradict" in refused(project, "--push", "--no-commit")
    assert "which remote" in refused(project, "--push")
    project.write("src/draft", "")
    assert "only the commits in src/ count" in refused(project, cwd="src")


@pytest.mark.parametrize(
    "table", [{"release": {"version_files": ["/.github/workflows/ci.yml"]}}, {"changelog": {"file": ".profile"}}]
)
def test_a_downloaded_configuration_may_not_name_a_hidden_file(table):
    config = overlay(Config(), table, "a download")
    with pytest.raises(ChangelogError, match="--allow-exec"):
        distrusted(config, own_keys=())


def test_a_merge_under_way_or_a_lock_left_behind(repo):
    ready(repo).history("git switch -c side HEAD^", "fix: a", "git switch main", "git merge --no-commit side")
    assert "a merge is under way" in refused(repo)
    repo.history("git merge --abort").write(".git/index.lock", "")
    assert "index.lock and run this again" in refused(repo)


@contextmanager
def held_at(repo, name):
    """Run `changelog release --push` until this hook starts, and hold it there."""
    signal_file = repo.path.parent / "reached"
    os.mkfifo(signal_file)
    script = hook(repo, name, f'rm "$0"; echo > "{signal_file}"; exec sleep 60')
    options = {"cwd": repo.path, "stderr": subprocess.PIPE, "text": True, "start_new_session": True}
    with subprocess.Popen(
        [*CHANGELOG, "release", "--push", "--bump", "minor"], **options, preexec_fn=_heed_ctrl_c
    ) as run:
        reader = subprocess.run(["cat", signal_file], capture_output=True, timeout=120)
        assert reader.stdout and not script.exists()
        yield run


def _heed_ctrl_c():
    """A shell starts background jobs, perhaps these tests, with Ctrl-C ignored."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


@pytest.mark.parametrize(("name", "number"), [("pre-commit", signal.SIGINT), ("pre-push", signal.SIGTERM)])
def test_an_interruption(project, name, number):
    with_hub(project)
    before = state(project)
    with held_at(project, name) as run:
        assert "another release is running" in project.refusal("release")
        os.killpg(run.pid, number)
        assert "nothing was released" in run.stderr.read()
    assert run.returncode == 128 + number and state(project) == before


@pytest.mark.parametrize("name", ["pre-commit", "post-commit", "pre-push"])
def test_the_next_run_finishes_a_killed_release(project, name):
    hub = with_hub(project)
    with held_at(project, name) as run:
        os.killpg(run.pid, signal.SIGKILL)
    if name == "pre-commit":
        assert "index.lock and run this again" in project.refusal("release", "--push")
        (project.path / ".git/index.lock").unlink()
    if name == "pre-push":
        assert "run `changelog release --push`" in project.run("release").stderr
    assert project.output("release", "--push", "--bump", "minor") == "v1.3.0"
    assert hub.git("log", "--format=%s", "v1.2.0..v1.3.0") == "chore(release): v1.3.0\nfeat: add zoom"
    assert hub.git("describe", "main") == "v1.3.0" and "Not staged." in hub.git("show", "main:CHANGELOG.md")
    assert project.git("status", "--porcelain").split() == ["M", "file0", "A", "staged"]
    assert project.output("release", "--push") == ""
