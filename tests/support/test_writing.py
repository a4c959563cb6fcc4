"""Whatever happens during a write, the file is the old one or the new one."""

import os
import signal
import stat
import subprocess

import pytest
from harness import CHANGELOG

OLD = "the old file\n"
LARGE = "{% for i in range(600) %}{{ 'x' * 100000 }}{% endfor %}"


@pytest.fixture
def project(repo):
    repo.history("feat: one").configure().write("out/notes.md", OLD)
    return repo


def test_a_failing_template_leaves_the_file(project):
    assert "missing" in project.refusal("generate", "-o", "out/notes.md", "-b", "text {{ missing }}")
    assert project.read("out/notes.md") == OLD


def test_a_write_that_runs_out_of_room_leaves_the_file(project):
    project.configure("engine = 'jinja2'", "{{ 'x' * 100000 }}")
    done = project.execute(["sh", "-c", 'ulimit -f 8; "$@"', "sh", *CHANGELOG, "generate", "-o", "out/notes.md"])
    assert done.returncode == 1 and "free some space" in done.stderr
    assert (os.listdir(project.path / "out"), project.read("out/notes.md")) == (["notes.md"], OLD)


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGTERM, signal.SIGINT], ids=lambda how: how.name)
def test_a_kill_in_the_middle_of_a_write(project, how):
    project.configure("engine = 'jinja2'", LARGE)
    folder = project.path / "out"
    command = [*CHANGELOG, "generate", "-o", "out/notes.md"]
    with subprocess.Popen(
        command,
        cwd=project.path,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while len(os.listdir(folder)) == 1 and (folder / "notes.md").stat().st_size == len(OLD):
            assert process.poll() is None
        process.send_signal(how)
        assert b"Traceback" not in process.stderr.read()
    assert (folder / "notes.md").stat().st_size in (len(OLD), 60_000_000)
    assert how == signal.SIGKILL or os.listdir(folder) == ["notes.md"]


def test_a_link_stays_a_link_and_permissions_stay(project):
    (project.path / "link.md").symlink_to("out/notes.md")
    (project.path / "out/notes.md").chmod(0o640)
    project.output("generate", "-o", "link.md")
    assert (project.path / "link.md").is_symlink() and project.read("out/notes.md") == "next: one\n"
    assert stat.S_IMODE((project.path / "out/notes.md").stat().st_mode) == 0o640


def test_a_read_only_file_is_not_replaced(project):
    (project.path / "out/notes.md").chmod(0o444)
    assert "read-only" in project.refusal("generate", "-o", "out/notes.md")
    assert project.read("out/notes.md") == OLD


def test_a_named_pipe_is_written_to_and_not_replaced(project):
    os.mkfifo(pipe := project.path / "pipe")
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)) as reader:
        project.output("generate", "-o", "pipe")
        assert reader.read() == "next: one\n"
    assert pipe.is_fifo()
