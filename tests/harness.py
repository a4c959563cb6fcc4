"""Real git repositories, and the real programs run in them."""

import contextlib
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

from forked import can_fork_with, run_forked

PROJECT = Path(__file__).parent.parent
CHANGELOG = [sys.executable, "-m", "changelog"]
FIRST_DAY = 1_704_110_400  # 2024-01-01 12:00 UTC
DAY = 86_400
TIMEOUT = 240

ONE_LINE = '{{ version | default(value="next") }}:{% for commit in commits %} {{ commit.message }}{% endfor %}\n'
HEADED = "## {{ version | default(value='Unreleased') }}\n{% for c in commits %}- {{ c.message }}\n{% endfor %}\n"


class Repo:
    def __init__(self, path, *init_options, existing=False):
        self.path = Path(path)
        self.steps = 0
        if not existing:
            self.path.mkdir(parents=True)
            self.git("init", "-b", "main", *init_options)

    def execute(self, command, env=None, cwd=".", stdin=b""):
        date = f"{FIRST_DAY + self.steps * DAY} +0000"
        variables = {**os.environ, "GIT_AUTHOR_DATE": date, "GIT_COMMITTER_DATE": date, **(env or {})}
        words = list(map(str, command))
        folder = self.path / cwd
        if words[: len(CHANGELOG)] == CHANGELOG and can_fork_with(env or {}):
            done = run_forked(words[len(CHANGELOG) :], folder, variables, stdin, TIMEOUT)
        else:
            done = subprocess.run(words, cwd=folder, env=variables, input=stdin, capture_output=True, timeout=TIMEOUT)
        done.stdout, done.stderr = (stream.decode(errors="replace") for stream in (done.stdout, done.stderr))
        return done

    def git(self, *arguments, **options):
        done = self.execute(["git", *arguments], **options)
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    def write(self, name, content):
        path = self.path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def read(self, name="CHANGELOG.md"):
        return (self.path / name).read_bytes().decode()

    def history(self, *steps):
        """Each step, a day after the last, is `git ...` or a commit written `folder| message [tag, tag]`."""
        for step in steps:
            if step.startswith("git "):
                self.git(*shlex.split(step)[1:])
            else:
                folder, message, tags = re.fullmatch(
                    r"(?s)(?:([\w/]+)\| )?(.*?)(?: \[([\w., +@/!-]+)\])?", step
                ).groups()
                self.git("add", self.write(f"{folder or '.'}/file{self.steps}", f"{self.steps}\n"))
                self.git("commit", "-m", message)
                for tag in tags.split(", ") if tags else ():
                    self.git("tag", tag)
            self.steps += 1
        return self

    def configure(self, more="", body=ONE_LINE):
        """Write cliff.toml. `more` continues its [changelog] table."""
        self.write("cliff.toml", f"[changelog]\ntrim = false\nbody = '''{body}'''\n{more}\n")
        return self

    def run(self, *arguments, **options):
        done = self.execute([*CHANGELOG, *arguments], **options)
        assert "Traceback" not in done.stderr, done.stderr
        return done

    def output(self, *arguments, **options):
        """Run `changelog`, require success, and return what it printed, without the outer newlines."""
        done = self.run(*arguments, **options)
        assert done.returncode == 0, done.stderr
        return done.stdout.strip("\n")

    def refusal(self, *arguments, **options):
        """Run `changelog`, require status 1 and no output, and return its message."""
        done = self.run(*arguments, **options)
        assert (done.returncode, done.stdout) == (1, ""), done
        return done.stderr

    def git_cliff(self, *arguments, **options):
        return self.execute(["git-cliff", "--offline", *arguments], **options)


def on_terminal(repo, *arguments):
    """Run `changelog` on a real terminal, and return what that got."""
    screen, terminal = os.openpty()
    environment = {**os.environ, "TERM": "xterm-256color"}
    with subprocess.Popen([*CHANGELOG, *arguments], cwd=repo.path, env=environment, stdout=terminal, stderr=terminal):
        os.close(terminal)
        shown = b""
        with contextlib.suppress(OSError):  # Linux reports the end of the output as an error.
            while chunk := os.read(screen, 65536):
                shown += chunk
    os.close(screen)
    return shown.decode()
