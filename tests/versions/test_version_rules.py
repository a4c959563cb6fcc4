"""What calls for a release, and who names its version."""

import pytest

DEFAULT = "extends = 'default'\n[bump]\n"


def asking(version, title="chore: name it"):
    return f"{title}\n\nRelease-As: {version}"


@pytest.mark.parametrize(
    ("tag", "steps", "flags", "expected"),
    [
        ("v0.9.0", [asking("1.0.0")], [], "v1.0.0"),
        ("v0.9.0", [asking("2.0")], [], "v2.0.0"),
        ("v0.9", [asking("2.0")], [], "v2.0"),
        ("0.9.0", [asking("v0.9.5", "feat!: redo")], [], "0.9.5"),
        ("v0.9.0", [asking("0.1.0"), asking("2.0.0"), "fix: more"], [], "v2.0.0"),
        ("v0.9.0", [asking("1.0.0")], ["--pre", "rc"], "v1.0.0-rc.1"),
        ("v1.0.0-rc.1", [asking("1.0.0")], ["--pre", "rc"], "v1.0.0-rc.2"),
        ("v1.0.0-rc.1", [asking("1.0.0")], [], "v1.0.0"),
        ("v0.9.0", [asking("0.1.0")], ["--bump", "minor"], "v0.10.0"),
        ("v0.9.0", [asking("1.0.0"), "git tag v1.0.0", "fix: more"], [], "v1.0.1"),
        ("v0.9.0", [asking("1.0.0"), "git revert --no-edit HEAD", "fix: more"], [], "v0.9.1"),
        ("v0.9.0", [asking("1.0.0"), "git notes --ref changelog add -m 'fix: only'"], [], "v0.9.1"),
        ("v0.9.0", ["fix: explain that Release-As: 3.0.0"], [], "v0.9.1"),
        ("v0.9.0", [], ["--with-commit", asking("3.0.0")], "v3.0.0"),
    ],
)
def test_a_commit_names_the_next_version(repo, tag, steps, flags, expected):
    assert repo.history(f"feat: base [{tag}]", *steps).output("next-version", *flags) == expected


@pytest.mark.parametrize(
    ("version", "problem"),
    [
        ("1.0.0", "not above the current version, v1.0.0"),
        *((text, "no version") for text in ("soon", "3.0.0 please", "03.0.0", "3.0.0.1")),
        ("2.0.0", "already released"),
    ],
)
def test_a_version_that_cannot_come_is_refused(repo, version, problem):
    repo.history(
        "feat: base [v1.0.0]", "git switch -c next", "feat!: redo [v2.0.0]", "git switch main", asking(version)
    )
    said = repo.refusal("next-version")
    assert problem in said and repo.git("rev-parse", "--short=7", "HEAD") in said


def test_release_as_is_off_unless_set(repo):
    repo.history("feat: base [v1.0.0]", asking("3.0.0", "fix: hang")).configure()
    assert repo.output("next-version") == "v1.0.1"
    assert "bump.release_as is off" in repo.output("explain")


def test_an_empty_commit_names_the_version_of_the_root_package_only(repo):
    repo.history("feat: base [v1.0.0, lib-v5.0.0]").git("commit", "--allow-empty", "-m", asking("2.0.0"))
    repo.write(
        "cliff.toml", "extends = 'default'\npackage = [{ name = 'app', path = '.' }, { name = 'lib', path = 'lib' }]"
    )
    assert repo.output("next-version", "--all-packages") == "app v2.0.0\nlib lib-v5.0.0"


@pytest.mark.parametrize(
    ("tag", "message", "keys", "expected", "reason"),
    [
        ("v1.0.0", "feature: zoom", "", "v1.1.0", "minor release, under bump.feature_groups"),
        ("v0.1.0", "feature: zoom", "features_always_bump_minor = false", "v0.1.1", "patch release"),
        ("v1.0.0", asking("4.0.0"), "", "v4.0.0", "names 4.0.0 with Release-As"),
        ("v1.0.0", "docs: words", "release_types = ['feat', 'fix']", "v1.0.0", "no release, under bump.release_types"),
        ("v1.0.0", "docs: words", "", "v1.0.0", "no release, under bump.no_increment_regex"),
        ("v1.0.0", "docs: words", "release_types = ['docs']", "v1.0.1", "patch release"),
        ("v1.0.0", "Tidy up", "release_types = ['fix']", "v1.0.0", "no release, under bump.release_types"),
        ("v1.0.0", "docs!: words", "release_types = ['fix']", "v2.0.0", "major release"),
        ("v1.0.0", "feature: zoom", "release_types = ['feat']", "v1.1.0", "minor release"),
        ("v1.0.0", "docs(api): a", "rules = [{ message = 'api', level = 'minor' }]", "v1.1.0", "under bump.rules[0]"),
        ("v1.0.0", "feat!: a", "rules = [{ breaking = true, level = 'none' }]", "v1.0.0", "no release"),
        ("v0.0.3", "fix: a", "breaking_always_bump_major = false\nrules = [{ level = 'major' }]", "v0.1.0", "minor"),
    ],
)
def test_each_rule_decides_and_is_explained(repo, tag, message, keys, expected, reason):
    repo.history(f"feat: base [{tag}]", message).write("cliff.toml", DEFAULT + keys)
    assert repo.output("next-version") == expected
    assert reason in repo.output("explain").splitlines()[-1]


def test_a_first_release_needs_a_release_type_too(repo):
    repo.history("docs: words").write("cliff.toml", DEFAULT + "release_types = ['fix']")
    assert repo.run("next-version", "--exit-code").returncode == 3


@pytest.mark.parametrize(
    ("tag", "message", "flags", "expected"),
    [
        ("v1.1.1", "fix: more", ["--pre", "beta"], "v1.1.3-beta.1"),
        ("v1.1.2-beta.1", "fix: more", [], "v1.1.3-beta.1"),
        ("v1.1.2-beta.1", "feat: more", [], "v1.2.0-beta.1"),
        ("v1.1.2-beta.1", "fix: more", ["--final"], "v1.1.3"),
    ],
)
def test_a_pre_release_never_leads_to_a_released_version(repo, tag, message, flags, expected):
    repo.history(f"feat: base [{tag}]", "git branch beta", "fix: stable [v1.1.2]", "git switch beta", message)
    assert repo.output("next-version", *flags) == expected


@pytest.mark.parametrize("tag", ["v1.1.0-rc.1", "v1.1.0-rc1", "v1.1.0-RC.1", "v1.1.0-rc-1", "1.1.0rc1"])
def test_a_candidate_with_no_new_commit_has_nothing_to_release(repo, tag):
    repo.history(f"feat: base [{tag}]")
    for flags in ([], ["--bump", "minor"]):
        done = repo.run("next-version", "--pre", "rc", "--exit-code", *flags)
        assert (done.returncode, done.stdout) == (3, f"{tag}\n")


@pytest.mark.parametrize("final", ["1.1.2", "v1.1.2+5"])
def test_a_version_is_released_however_its_tag_is_spelt(repo, final):
    repo.history("feat: base [v1.1.2-beta.1]", "git branch beta", f"fix: stable [{final}]", "git switch beta")
    assert repo.history("fix: more").output("next-version") == "v1.1.3-beta.1"


@pytest.mark.parametrize("revision", ["v1.0.0-1", "v1.0.0-docker"])
def test_a_revision_of_a_release_starts_no_line_of_pre_releases(repo, revision):
    repo.history("feat: base [v1.0.0]", f"fix: repack [{revision}]", "fix: more")
    assert repo.output("next-version") == "v1.0.1"


def test_changes_that_call_for_no_release_do_not_repeat_the_current_heading(repo):
    notes = repo.history("feat: base [v1.0.0]", "docs: words").output("generate", "--bump")
    assert "## Unreleased" in notes and notes.count("## v1.0.0") == 1
