import json

import pytest
from harness import Repo

HOME = "https://github.com/example/demo"


class Switching(Repo):
    """A project on GitHub that releases with another tool."""

    def __init__(self, path):
        super().__init__(path)
        self.git("remote", "add", "origin", f"{HOME}.git")

    def files(self, files):
        """Commit files. What is not text is written as JSON."""
        for name, content in files.items():
            self.write(name, content if isinstance(content, str) else json.dumps(content, indent=2))
        self.git("add", "--all")
        self.git("commit", "--allow-empty", "-m", "Add files")
        return self

    def switch(self, tool):
        """Run `init --from`, and return the settings that it names as not carried over."""
        done = self.run("init", "--from", tool)
        assert (done.returncode, done.stdout) == (0, ""), done.stderr
        return [line.partition(": ")[2] for line in done.stderr.splitlines() if line.startswith("not carried over")]

    def notes(self, *arguments):
        """Return the lines of the next release's section, with ID for commit ids and ~ for the repository's page."""
        text = self.output("generate", "--unreleased", "--bump", "--strip", "all", *arguments, env=NOW)
        for commit in self.git("rev-list", "HEAD").split():
            text = text.replace(commit, "ID").replace(commit[:7], "ID")
        return [line for line in text.replace(HOME, "~").splitlines() if line]

    def version_after(self, message):
        """Return the version that one more commit would lead to."""
        return self.output("next-version", "--with-commit", message)


NOW = {"SOURCE_DATE_EPOCH": "1717243200"}  # 2024-06-01


@pytest.fixture
def project(tmp_path):
    return Switching(tmp_path / "demo")
