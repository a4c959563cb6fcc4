"""Every command names the same release."""

import json
import os
import random
import re

import pytest

import changelog

STORIES = 6 * int(os.environ.get("CHANGELOG_FUZZ", 1))
FLAGS = [{}, {}, {}, {"level": "major"}, {"level": "patch"}, {"pre": "rc"}, {"final": True}]
NOTES = ".git/CHANGELOG_PREPARED*"
PACKAGES = """extends = 'default'
package = [{ name = 'app', path = '.', exclude_paths = ['db'] }, { name = 'db', path = 'db' }]"""


def planned(repo, *flags):
    return json.loads(repo.output("next-version", "--json", *flags))["releases"]


def words_for(flags):
    if "final" in flags:
        return ["--final"]
    return [word for key, value in flags.items() for word in ("--bump" if key == "level" else "--pre", value)]


def take_a_step(repo, rng):
    step = rng.choice(["commit"] * 4 + ["prepare", "prepare", "edit", "save", "update", "release"])
    if step == "commit":
        message = f"{rng.choice(['feat', 'fix', 'fix', 'chore', 'feat!'])}: change number {repo.steps}"
        repo.history(message)
    elif step == "prepare":
        command = rng.choice([["release", "--no-tag"], ["release", "--no-commit"], ["update", "--bump"]])
        repo.run(*command, *words_for(rng.choice(FLAGS)))
    elif step == "edit":
        repo.write("CHANGELOG.md", re.sub("(?m)^- change.*", r"\g<0>, at last", repo.read(), count=1))
    elif step == "save":
        repo.git("commit", "--all", "--allow-empty", "--message", "chore: save the notes")
    else:
        repo.run(step)


@pytest.mark.parametrize("seed", range(STORIES))
def test_after_any_story_all_commands_name_the_same_release(repo, seed):
    rng = random.Random(seed)
    repo.write("package.json", '{"version": "1.0.0"}\n')
    repo.write("CHANGELOG.md", "# Log\n\n## v1.0.0\n\n- Begun.\n")
    repo.write("cliff.toml", "extends = 'default'\n" + rng.choice(["", "[git]\nlimit_commits = 1"]))
    repo.history("git add -A", "feat: begin [v1.0.0]")
    for _ in range(2):
        for _ in range(rng.randint(2, 6)):
            take_a_step(repo, rng)
        flags = rng.choice(FLAGS)
        words = words_for(flags)
        config = changelog.load_config(workdir=repo.path)
        [release] = changelog.plan_release(config, changelog.Selection(**flags)).releases
        if release.doubts:
            assert release.doubts[0].partition(" ")[0] in repo.refusal("release", *words)
            return
        [printed] = planned(repo, *words)
        assert (printed["tag"], printed["notes"]) == (release.tag, release.notes)
        assert repo.output("next-version", *words) == (release.tag or release.previous_tag)
        if release.tag:
            heading, _, notes = repo.output("preview", *words).partition("\n")
            assert (heading, notes.strip()) == (f"## {release.tag}", release.notes.strip())
            # With the note of this trial left behind, the restored file would read as a deletion of the new entries.
            before, noted = repo.read(), {path: path.read_bytes() for path in repo.path.glob(NOTES)}
            repo.output("update", "--bump", *words)
            assert re.search(r"(?m)^## (v\S+)", repo.read())[1] == release.tag
            repo.write("CHANGELOG.md", before)
            for path in repo.path.glob(NOTES):
                path.write_bytes(noted.get(path, b""))
        assert repo.output("release", *words) == (release.tag or "")
        if release.tag:
            assert repo.git("tag", "--list", "--format=%(contents)", release.tag) == (
                release.notes.strip() or release.tag
            )
            assert re.search(r"(?m)^## (v\S+)", repo.git("show", f"{release.tag}:CHANGELOG.md"))[1] == release.tag
            assert json.loads(repo.git("show", f"{release.tag}:package.json"))["version"] == release.version


def test_the_plan_as_json(repo):
    repo.write("cliff.toml", PACKAGES)
    repo.history("db| feat: store [db-v2.0.0]", "feat: draw [app-v0.3.0]", "fix: trim", "feat: pan")
    pan = repo.git("rev-parse", "--short=7", "HEAD")
    assert planned(repo, "--all-packages") == [
        {
            "package": "app",
            "previous_tag": "app-v0.3.0",
            "tag": "app-v0.4.0",
            "version": "0.4.0",
            "level": "minor",
            "state": "new",
            "reasons": [f"{pan} calls for a minor release: feat: pan"],
            "notes": "### Features\n\n- pan\n\n### Bug fixes\n\n- trim\n",
        },
        {
            "package": "db",
            "previous_tag": "db-v2.0.0",
            "tag": None,
            "version": None,
            "level": None,
            "state": "nothing",
            "reasons": [],
            "notes": "",
        },
    ]


def test_the_python_functions_choose_the_package_as_the_commands_do(repo):
    repo.write("cliff.toml", PACKAGES)
    repo.history("feat: draw [app-v0.3.0]", "db| feat: store [db-v2.0.0]", "db| feat!: drop", "fix: trim")
    config = changelog.load_config(workdir=repo.path)
    assert changelog.get_next_version(config) == "app-v0.3.1"
    assert [each.version for each in changelog.get_releases(config)] == [None, "app-v0.3.0"]
    plan = changelog.plan_release(config, all_packages=True)
    assert (
        plan.tags == ["app-v0.3.1", "db-v3.0.0"] and len(plan.edits) == 2 and not (repo.path / "CHANGELOG.md").exists()
    )


def test_a_prepared_release_is_the_coming_one_with_its_hand_edits(repo):
    repo.history("feat: draw [v1.0.0]", "fix: trim").output("release", "--no-tag", "--bump", "minor")
    repo.write("CHANGELOG.md", repo.read().replace("- trim", "- Edges are clean."))
    [release] = planned(repo)
    assert (release["tag"], release["state"], release["level"]) == ("v1.1.0", "prepared", "minor")
    assert repo.output("preview").endswith("### Bug fixes\n\n- Edges are clean.")
    assert "the next version is v1.1.0, which is prepared" in repo.output("explain", "HEAD~1")


def test_a_level_without_commits_releases_nothing_in_any_command(repo):
    repo.history("feat: draw [v1.0.0]")
    for command in ("next-version", "release"):
        assert repo.run(command, "--bump", "major", "--exit-code").returncode == 3
    assert repo.output("preview", "--bump", "major") == ""


def test_a_changelog_that_cannot_be_updated_stops_only_the_commands_that_write(repo):
    repo.history("feat: draw [v1.0.0]", "fix: trim").write("CHANGELOG.md", "## v1.0.0\n\n<<<<<<< ours\n")
    done = repo.run("preview")
    assert done.returncode == 0 and "- trim" in done.stdout and "merge conflict" in done.stderr
    assert "merge conflict" in repo.refusal("release")


@pytest.mark.parametrize(
    ("first", "later", "second", "tag"),
    [
        ("", [], "--bump minor", "v1.1.0"),
        ("--pre rc", [], "--final", "v1.0.1"),
        ("", ["feat: pan"], "--tag v1.1.0", "v1.1.0"),
        ("--bump major --pre rc", [], "--pre rc", "v2.0.0-rc.1"),
    ],
)
def test_a_committed_preparation_keeps_its_notes_under_the_version_that_is_released(repo, first, later, second, tag):
    repo.history("feat: draw [v1.0.0]", "fix: trim").output("release", "--no-tag", *first.split())
    assert repo.history(*later).output("release", *second.split()) == tag
    assert re.findall(r"(?m)^## (\S+)", repo.read()) == [tag, "v1.0.0"] and "- trim" in repo.output("show")


def test_a_branch_is_previewed_without_the_release_that_its_base_has_prepared(repo):
    repo.history("feat: draw [v1.0.0]", "fix: trim").output("release", "--no-tag")
    assert repo.output("next-version", "--with-commit", "feat!: redo") == "v2.0.0"
    assert repo.history("git switch -c topic", "feat!: redo").output("preview", "--base", "main").endswith("to v2.0.0.")
