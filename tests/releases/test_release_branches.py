"""Releases whose tags the current branch does not reach."""

import pytest
from harness import HEADED

CHAIN = (
    '{{ previous.version | default(value="") }}..{{ version | default(value="") }}:'
    "{% for commit in commits %} {{ commit.message }}{% endfor %}\n"
)
KEYS = "[git]\nbranch_releases = true\ndedupe_cherry_picks = true"


def cut(version):
    """The steps that tag a release on a new branch, and come back."""
    return f"git switch -c release-{version}", f"chore: cut [v{version}.0]", "git switch main"


def backport(version, tag, commit="main"):
    return f"git switch release-{version}", f"git cherry-pick -x {commit}", f"git tag {tag}", "git switch main"


@pytest.fixture
def branched(repo):
    return repo.history("feat: one", *cut("1.0"), "feat: two", *cut("1.1"), "fix: three").configure(body=CHAIN)


def test_one_release_is_right_without_any_key(branched):
    assert branched.output("generate", "--latest") == "v1.0.0..v1.1.0: two cut"
    assert branched.output("generate", "--unreleased") == "v1.1.0..: three"
    branched.history("git switch --detach v1.1.0")
    assert branched.output("generate", "--current") == "v1.0.0..v1.1.0: two cut"
    assert branched.output("generate", "v1.0.0..v1.1.0") == "v1.0.0..v1.1.0: two cut"


def test_the_full_changelog_needs_the_key(branched):
    assert branched.output("generate") == "v1.1.0..: one two three"
    branched.configure(KEYS, CHAIN)
    assert branched.output("generate") == "v1.1.0..: three\nv1.0.0..v1.1.0: two cut\n..v1.0.0: one cut"
    assert branched.output("generate", "--use-branch-tags") == "..: one two three"


def test_update_never_calls_a_shipped_commit_unreleased(branched):
    branched.configure(body=HEADED).output("update")
    assert branched.read().strip() == "## Unreleased\n- three"


def test_a_backport_is_listed_once_on_each_line(branched):
    branched.history(*backport("1.0", "v1.0.1"), *backport("1.1", "v1.1.1"), "feat: four", *cut("1.2"))
    assert branched.configure(KEYS, CHAIN).output("generate", "v1.0.0..").splitlines() == [
        "v1.1.1..v1.2.0: four cut",
        "v1.1.0..v1.1.1: three",
        "v1.0.0..v1.1.0: two cut",
        "v1.0.0..v1.0.1: three",
    ]
    assert branched.output("generate", "--latest") == "v1.1.1..v1.2.0: four cut"


def test_a_late_backport_takes_nothing_from_the_release_that_had_it_first(branched):
    branched.history(*backport("1.0", "v1.0.1", "main~1")).configure(KEYS, CHAIN)
    assert branched.output("generate").splitlines()[1:3] == ["v1.0.0..v1.1.0: two cut", "v1.0.0..v1.0.1: two"]


@pytest.mark.parametrize(
    ("title", "is_repeated"),
    [
        ("fix: leak (backport #7) (#9)", False),
        ("[1.1] fix: leak (#9)\n\nBackport of #7.", False),
        ("fix: leak (#70)", True),
    ],
)
def test_a_backport_with_its_own_pull_request_is_known_by_the_number_that_it_names(branched, title, is_repeated):
    branched.history("fix: leak (#7)", "git switch release-1.1", f"{title} [v1.1.1]", "git switch main")
    assert ("leak" in branched.output("generate", "--unreleased", "--config", "default")) is is_repeated


def test_a_backport_that_names_nothing_is_known_by_its_diff(branched):
    branched.history("fix: leak (main)", "git switch release-1.1", "git cherry-pick --no-commit main")
    branched.history("git commit -m 'fix: leak (1.1)'", "git tag v1.1.1", "git switch main").configure(KEYS, CHAIN)
    assert branched.output("generate", "--unreleased") == "v1.1.1..: three"


def test_a_mistyped_tag_does_not_reorder_the_branches(repo):
    repo.history("feat: one", *cut("9.0"), "feat: two [v20.0.0]", "fix: typo [v2.0.1]", "fix: three [v20.0.2]")
    assert repo.configure(KEYS).output("generate") == "v20.0.2: three\nv2.0.1: typo\nv20.0.0: two\nv9.0.0: one cut"


def test_patches_of_a_release_on_main_are_continued(repo):
    repo.history("feat: one [v1.0.0]", "git branch release-1.0", "fix: two", *backport("1.0", "v1.0.1"), "fix: three")
    assert repo.configure(KEYS, CHAIN).output("generate", "--bump").splitlines() == [
        "v1.0.1..v1.0.2: three",
        "v1.0.0..v1.0.1: two",
        "..v1.0.0: one",
    ]


@pytest.mark.parametrize("flags", [[], ["--first-parent"]], ids=str)
def test_git_flow_with_an_untagged_first_commit(repo, flags):
    release = ("git switch main", "git merge --no-ff develop -m Release")
    repo.history("chore: start", "git switch -c work", "feat: one", "git branch -m develop", *release, "git tag v1.0.0")
    repo.history("git switch develop", "feat: two", *release, "git tag v1.1.0", "git switch -c topic develop")
    repo.history("fix: three").configure(body=CHAIN)
    assert repo.output("generate", "--latest", *flags) == "v1.0.0..v1.1.0: two"
    assert repo.output("next-version", *flags) == "v1.1.1"


def test_develop_continues_a_main_branch_that_is_fast_forwarded(repo):
    repo.history("feat: one [v1.0.0]", "feat: two", "git branch develop", "chore: stamp [v1.1.0]", "git switch develop")
    assert repo.history("fix: three").output("next-version") == "v1.1.1"


def test_a_restarted_history_continues_the_old_releases(repo):
    repo.history("feat: old [v0.1.0]", "git switch --orphan fresh", "feat: new").configure(body=CHAIN)
    assert repo.output("next-version") == "v0.2.0"
    assert repo.history("git tag v0.2.0").output("generate") == "v0.1.0..v0.2.0: new"


def test_the_tags_of_another_project_in_the_repository_get_no_section(repo):
    repo.history("feat: one [v1.0.0]", "git switch --orphan vendor", "feat: theirs [v0.5.0]", "git switch main")
    assert repo.history("fix: two").configure(KEYS).output("generate") == "next: two\nv1.0.0: one"


def test_the_next_major_does_not_take_over_the_branch_that_it_merges(repo):
    repo.history("feat: one [v1.0.0]", "git switch -c next", "feat!: redo", "git switch main", "fix: two")
    repo.history("git switch next", "git merge main -m Sync", "git tag v2.0.0-beta.1", "git switch main")
    assert repo.configure(KEYS, CHAIN).output("generate", "--bump") == "v1.0.0..v1.0.1: two\n..v1.0.0: one"


@pytest.mark.parametrize(
    ("branch", "steps", "version"), [("old", ["fix: early [v1.0.1]"], "v1.0.2"), ("1.0.x", [], "v1.0.1")]
)
def test_a_maintenance_branch_that_is_merged_upwards_keeps_its_numbers(repo, branch, steps, version):
    repo.history("feat: one [v1.0.0]", "feat!: redo [v2.0.0]", f"git switch -c {branch} v1.0.0", *steps, "fix: two")
    repo.history("git switch main", f"git merge {branch} -m Up", "git tag v2.0.1", f"git switch {branch}")
    assert repo.output("next-version") == version


@pytest.mark.parametrize(("first", "stray"), [(["git tag v1.0.0"], "v0.0.1"), (cut("1.0"), "v0.0.0-trial")])
def test_a_low_tag_on_a_recent_branch_ships_nothing(repo, first, stray):
    repo.history("feat: one", *first, "feat: two", "git switch -c trial", f"fix: try [{stray}]", "git switch main")
    assert repo.configure(KEYS, CHAIN).output("generate", "--unreleased") == "v1.0.0..: two"


def test_another_series_ships_nothing(repo):
    repo.history("feat: one [v1.0.0]", "feat: two", "git switch -c chart", "fix: pin [chart-9.0.0]", "git switch main")
    assert repo.configure().output("generate", "--unreleased", "--bump") == "v1.1.0: two"


def test_a_range_does_not_end_in_a_release_that_came_later(repo):
    repo.history("feat: one [v1.0.0]", "feat: two", "feat: three [v1.1.0]").configure(KEYS, CHAIN)
    assert repo.output("generate", "v1.0.0..HEAD~1") == "v1.0.0..: two"


def test_all_branches_are_read_in_one_walk(branched, tmp_path):
    branched.history(*cut("1.2"), "fix: four", *cut("1.3")).configure(KEYS)
    branched.output("generate", env={"GIT_TRACE": str(tmp_path / "trace")})
    assert (tmp_path / "trace").read_text().count("git rev-list") == 2


def test_explain_names_the_release_that_shipped_a_commit(branched):
    assert "unreleased here, but shipped by v1.0.0" in branched.output("explain", "HEAD~2")
    assert "v1.0.0, because" in branched.configure(KEYS).output("explain", "HEAD~2")


def test_develop_continues_a_release_that_squashed_it(repo):
    repo.history("feat: one [v1.0.0]", "git switch -c develop", "fix: two", "git switch main")
    repo.history("git merge --squash develop", "fix: all [v1.1.0]", "git switch develop", "fix: three")
    assert repo.configure(body=CHAIN).output("generate", "--latest") == "v1.0.0..v1.1.0: all"
    assert repo.output("next-version") == "v1.1.1"


def test_a_tag_that_a_rebase_left_behind_is_still_the_latest_release(repo):
    repo.history("feat: one [v1.0.0]", "feat: two", "feat: three [v1.1.0]", "git rebase --force-rebase v1.0.0")
    repo.history("fix: four").configure(KEYS, CHAIN)
    assert repo.output("generate", "--bump") == "v1.1.0..v1.1.1: four\nv1.0.0..v1.1.0: two three\n..v1.0.0: one"
    assert repo.output("generate", "--latest") == "v1.0.0..v1.1.0: two three"
    assert repo.output("next-version") == "v1.1.1"


def test_a_higher_line_that_picks_our_fix_does_not_take_over(repo):
    repo.history("feat: one [v1.0.0]", "git branch next", "fix: two", "git switch next", "feat!: redo")
    repo.history("git cherry-pick main", "git tag v2.0.0", "git switch main")
    assert repo.output("next-version") == "v1.0.1"


@pytest.mark.parametrize(("version", "is_repeated"), [("v1.2.0", False), ("v1.1.9", True)])
def test_an_update_that_a_bot_made_on_each_branch_is_listed_once(branched, version, is_repeated):
    branched.history("fix(deps): update ink to v1.2.0 (main) (#7)", "git switch release-1.1")
    branched.history(f"fix(deps): update ink to {version} (release-1.1) (#8) [v1.1.1]", "git switch main")
    assert ("ink" in branched.output("generate", "--unreleased", "--config", "default")) is is_repeated
