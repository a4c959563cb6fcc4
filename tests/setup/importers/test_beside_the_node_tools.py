"""The real tools from npm and `changelog` must find the same next version for seeded histories and rules.

HISTORIES=100 in the environment compares more of them.
"""

import json
import os
import random
import subprocess
from pathlib import Path

from harness import Repo
from programs import NODE_TOOLS, needs_node_package

HISTORIES = int(os.environ.get("HISTORIES", "16"))
TYPES = ("feat", "feat", "fix", "fix", "perf", "chore", "chore", "docs", "FIX", "FEAT", "Fix", "feature")
SCOPES = ("", "", "(deps)", "(deps)", "(core-ui)", "(core-ui/menu)")
ENDINGS = (
    *[""] * 14,
    " [skip release]",
    "\n\n[Release  Skip]",
    "\n\nBREAKING CHANGE: it is gone",
    "\nBreaking change: it is gone",
    "\n\nBREAKING CHANGES: they are gone",
)
CONDITIONS = (
    *({"type": name} for name in ("feat", "fix", "chore", "{docs,perf}")),
    *({"scope": name} for name in ("deps", "core-*", "*")),
    {"type": "chore", "scope": "deps"},
    {"subject": "*tiles*"},
    {"breaking": True},
    {"revert": True},
)


def seeded_history(repo, chance, files, tag, marks):
    """Commit the files, tag that, and add a few changes. `marks` is what can stand before a subject's colon."""
    for name, content in files.items():
        repo.write(name, json.dumps(content))
    repo.git("add", "--all")
    repo.git("commit", "-m", "feat: begin")
    if tag:
        repo.git("tag", tag)
    for number in range(chance.randint(1, 3)):
        header = chance.choice(TYPES) + chance.choice(SCOPES) + chance.choice(marks) + ": "
        subject = f"{header if chance.random() < 0.9 else ''}change {chance.choice(('tiles', 'zoom'))} {number}"
        repo.git("commit", "--allow-empty", "-m", subject + chance.choice(ENDINGS))
        if chance.random() < 0.2:
            reverted = repo.git("rev-parse", "HEAD") if number else "1234567" * 5 + "12345"
            title = subject if number else "fix: something of an earlier release"
            if repo.git("log", "-1", "--format=%s") == subject:
                repo.git("commit", "--allow-empty", "-m", f'Revert "{title}"\n\nThis reverts commit {reverted}.')
    return repo


def assert_same_versions(tool, repos):
    ours = []
    for repo in repos:
        repo.output("init", "--from", tool)
        version = repo.output("next-version")
        ours.append(None if version in repo.git("tag").split() else version.removeprefix("v"))
    script = Path(__file__).with_name("next_versions.mjs")
    command = ["node", script, NODE_TOOLS / "node_modules", tool, *(repo.path for repo in repos)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr
    theirs = json.loads(done.stdout)
    differences = [
        f"{repo.path}: {our}, not {their}, after {repo.git('log', '--format=%B')!r}"
        for repo, our, their in zip(repos, ours, theirs, strict=True)
        if our != their
    ]
    assert not differences, "\n".join(differences)
    assert len(set(theirs)) > 2


@needs_node_package("semantic-release")
def test_semantic_release(tmp_path):
    repos = []
    for seed in range(HISTORIES):
        chance, remote = random.Random(seed), tmp_path / f"{seed}.git"
        preset = chance.choice(("angular", "conventionalcommits"))
        levels = (False, False, False, "patch", "patch", "minor", "minor", "major")
        rules = [{**chance.choice(CONDITIONS), "release": chance.choice(levels)} for _ in range(seed % 4 * 3)]
        options = {"preset": preset, **({"releaseRules": rules} if rules else {})}
        if seed % 5 == 4:
            options["parserOpts"] = {"noteKeywords": ["BREAKING CHANGE", "BREAKING CHANGES"]}
        plugins = [["@semantic-release/commit-analyzer", options]]
        files = {".releaserc.json": {"branches": ["main"], "repositoryUrl": remote.as_uri(), "plugins": plugins}}
        marks = [""] if preset == "angular" else [""] * 9 + ["!"]  # That `!` counts under angular is a kept difference.
        repo = seeded_history(Repo(tmp_path / str(seed)), chance, files, chance.choice(("v1.2.0", "v0.4.0")), marks)
        repo.git("clone", "--bare", ".", remote)
        repos.append(repo)
    assert_same_versions("semantic-release", repos)


@needs_node_package("commit-and-tag-version")
def test_commit_and_tag_version(tmp_path):
    repos = []
    for seed in range(HISTORIES):
        chance = random.Random(seed)
        version, tag = (("1.2.0", "v1.2.0"), ("0.4.0", "v0.4.0"), ("2.3.0", "v0.4.0"), ("0.7.1", None))[seed % 4]
        files = {
            "package.json": {"name": "tiles", "version": version},
            ".versionrc.json": {"noBumpWhenEmptyChanges": seed % 3 == 0},
        }
        repos.append(seeded_history(Repo(tmp_path / str(seed)), chance, files, tag, [""] * 9 + ["!"]))
    assert_same_versions("commit-and-tag-version", repos)
