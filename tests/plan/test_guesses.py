"""Commands that read may guess, with a warning. `release` stops, and names what settles it."""

import pytest

PACKAGES = "extends = 'default'\npackage = [{ name = 'app', path = '.' }, { name = 'db', path = 'db' }]"


def stops(repo, cure, *flags):
    tags = repo.git("tag")
    assert cure in repo.refusal("release", *flags) and repo.git("tag") == tags
    done = repo.run("next-version", *flags)
    assert done.returncode == 0 and cure in done.stderr


def test_the_name_of_a_folder_chooses_no_series(repo):
    repo.history("feat: a [repo-v7.0.0]", "feat: b [pen-v1.0.0]", "feat: c [pen-v1.1.0]", "fix: d")
    assert repo.output("next-version") == "pen-v1.1.1"
    repo.git("clone", ".", "../copy")
    assert repo.output("next-version", cwd="../copy") == "pen-v1.1.1"
    repo.git("remote", "add", "origin", "https://example.com/acme/repo.git")
    assert repo.output("next-version") == "repo-v7.1.0"


@pytest.mark.parametrize(
    "tags",
    [
        ["api-v1.0.0", "web-v1.0.0"],
        ["api-v1.0.0", "api-v1.1.0", "web-v4.0.0"],
        ["web-v1.0.0", "api-v0.1.0", "web-v1.1.0", "api-v0.2.0", "api-v0.3.0"],
        ["v1.0.0", "v1.1.0", "pen-v1.2.0"],
        ["v1.0.0", "pen-v3.0.0", "pen-v3.1.0"],
    ],
    ids=" ".join,
)
def test_a_toss_up_between_series(repo, tags):
    repo.history(*(f"feat: step [{tag}]" for tag in tags), "fix: trim")
    stops(repo, "git.tag_pattern")
    prefix = tags[-1].rpartition("v")[0]
    assert repo.output("release", "--tag-pattern", f"^{prefix}v") == tags[-1][:-1] + "1"


@pytest.mark.parametrize("other", ["chart-0.1.0", "chart-1.0.0", "web-v1.4.1"])
def test_a_components_tag_is_no_toss_up(repo, other):
    repo.history("feat: a [v1.4.0]", f"web| chore: b [{other}]", "fix: trim")
    assert repo.output("release") == "v1.4.1"


@pytest.mark.parametrize("package", ["app", "db"])
def test_a_package_does_not_take_the_tags_of_one_that_was_removed(repo, package):
    repo.write("cliff.toml", PACKAGES)
    repo.write("old/a", "")
    repo.history("git add old", "db| feat: both [old-v3.0.0]", "git rm -r old", "db| feat: store")
    assert repo.output("next-version", "--package", package) == {"app": "0.1.0", "db": "db-v0.1.0"}[package]


def test_a_package_keeps_a_series_of_another_name_that_is_evidently_its_own(repo):
    repo.write("cliff.toml", PACKAGES)
    repo.history("db| feat: a [store-v1.0.0]", "db| fix: b [store-v1.0.1]", "db| fix: c")
    assert repo.output("next-version", "--package", "db") == "store-v1.0.2"
    repo.history("fix: d [store-v1.0.2]", "fix: e [store-v1.0.3]")
    stops(repo, "set its tag_pattern", "--package", "db")


@pytest.mark.parametrize(
    ("branch", "on_main", "change", "tag"),
    [
        ("1.4.x", "feat: b [v1.5.0]", "feat: c", None),
        ("old", "feat: b [v1.5.0]", "feat: c", None),
        ("old", "feat: b [v1.5.0]", "feat!: c", None),
        ("1.4.x", "feat: b", "feat: c", None),
        ("1.x", "feat!: b [v2.0.0]", "feat!: c", None),
        ("1.x", "feat!: b [v2.0.0]", "feat: c", "v1.5.0"),
        ("1.4.x", "feat: b [v1.5.0]", "fix: c", "v1.4.1"),
    ],
)
def test_a_maintenance_branch_stays_below_main(repo, branch, on_main, change, tag):
    repo.history("feat: a [v1.4.0]", on_main, f"git switch -c {branch} v1.4.0", change)
    if tag:
        assert repo.output("release") == tag
    else:
        stops(repo, "--bump patch")
        assert repo.output("release", "--bump", "patch") == "v1.4.1"


@pytest.mark.parametrize(
    "later", [["git tag v1.1.0-rc.1"], ["git switch -c spring", "chore: stamp [v1.1.0-rc.1]", "git switch develop"]]
)
def test_a_label_keeps_counting_beside_a_later_one(repo, later):
    repo.history("feat: a [v1.0.0]", "git switch -c develop", "feat: b [v1.1.0-beta.3]", *later, "fix: c")
    assert repo.output("release", "--pre", "beta") == "v1.1.0-beta.4"


def test_a_branch_does_not_go_back_to_its_own_earlier_label(repo):
    repo.history("feat: a [v1.1.0-beta.1]", "fix: b [v1.1.0-rc.1]", "fix: c")
    assert "would come before" in repo.refusal("release", "--pre", "beta")


def test_a_level_that_a_prerelease_has_reached_already_is_explained(repo):
    done = repo.history("feat: a [1.0.0-alpha.1]", "fix: b").run("next-version", "--bump", "major", "--pre", "alpha")
    assert done.stdout == "1.0.0-alpha.2\n" and "already leads to a major release" in done.stderr


@pytest.mark.parametrize("flag", ["--no-commit", "--no-tag"])
@pytest.mark.parametrize(("words", "flags"), [("- b", []), ("- Bee.", []), ("- b", ["--bump", "minor"])])
def test_a_prepared_release_that_has_become_empty_is_not_tagged(repo, flag, words, flags):
    repo.history("feat: a [v1.0.0]", "feat: b")
    feature = repo.git("rev-parse", "HEAD")
    repo.output("release", flag)
    repo.write("CHANGELOG.md", repo.read().replace("- b", words))
    done = repo.history(f"git revert --no-edit {feature}").run("release", *flags)
    assert (done.returncode, done.stdout, repo.git("tag")) == (0, "", "v1.0.0") and "were reverted" in done.stderr


def test_a_release_that_was_prepared_without_entries_is_tagged(repo):
    repo.history("feat: a [v1.0.0]", "chore: b").output("release", "--no-commit", "--bump", "minor")
    assert repo.output("release") == "v1.1.0"


@pytest.mark.parametrize(
    ("sections", "days", "tag", "sign"),
    [
        ("1.1.0", 0, "v1.0.0, old/1.1.0", "git.tag_pattern"),
        ("1.1.0 1.0.1", 0, "v1.0.0", "nor has 1.0.1"),
        ("1.1.0", 90, "v1.0.0", "days before"),
    ],
)
def test_a_section_that_may_have_shipped_is_not_tagged_unasked(repo, sections, days, tag, sign):
    repo.history(f"feat: a [{tag}]")
    repo.git("add", repo.write("CHANGELOG.md", "".join(f"## {each}\n\n- Work.\n\n" for each in sections.split())))
    repo.history("feat: b").steps += days
    stops(repo.history("fix: c"), sign)
    assert sign in repo.refusal("update", "--bump")
    assert repo.output("release", "--tag", "v1.1.0") == "v1.1.0"
    assert repo.git("log", "-1", "--format=%s", "v1.1.0") == "feat: b"


def test_a_tag_without_the_usual_prefix_is_questioned(repo):
    assert "--tag v1.1.0?" in repo.history("feat: a [v1.0.0]", "feat: b").run("update", "--tag", "1.1.0").stderr


def test_where_every_tag_counts_a_components_tag_is_not_continued(repo):
    repo.configure(body="## {{ version }}\n").history(
        "feat: a [v1.0.0]", "feat: b [v1.1.0]", "feat: c [cli-v3.0.0]", "fix: d"
    )
    stops(repo, "git.tag_pattern")
    assert repo.history("git tag v1.2.0", "fix: e").output("release") == "v1.2.1"


def test_a_maintenance_branch_is_known_by_its_destination_and_in_a_prerelease(repo):
    repo.history("feat: a [v1.0.0]", "git switch --detach", "feat: b")
    assert "the branch 1.0.x" in repo.refusal("release", "--push", "--branch", "1.0.x")
    repo.history("git switch main", "feat: c [v1.1.0]", "git switch -c legacy v1.0.0", "feat: d")
    stops(repo, "would pass v1.1.0", "--pre", "rc")


def test_the_number_of_an_issue_makes_no_maintenance_branch(repo):
    assert repo.history("feat: a [v1.0.0]", "git switch -c fix/issue-1", "feat!: b").output("release") == "v2.0.0"
