"""Entries stand for commits, whatever people and formatters do to them."""

import pytest
from harness import Repo
from updating import REMOTE, edit, updated


@pytest.fixture
def project(repo):
    return repo.history(REMOTE, "feat: add warp [v1.0.0]")


def unreleased(text):
    return text.split("\n## ")[1].partition("\n")[2]


@pytest.mark.parametrize(
    "entry",
    [
        "* Keep `<b>` tags in the\n  *output*.",
        "+ **Html**: KEEP &lt;b&gt; tags in the output, thanks to a patch",
        "1. keep \\<b\\> tags in the output",
        "- Fixes\n  - keep <b> tags in the output",
        "Keep <b> tags\nin the output.",
        "<!-- - keep <b> tags in the output -->",
        "- Tags survive (#12)",
        "- Tags survive, see https://github.com/acme/loom/pull/12",
    ],
)
def test_an_entry_is_known_by_its_words_or_its_pull_request(project, entry):
    text = f"# Log\n\n## Unreleased\n\n{entry}\n\n## v1.0.0\n"
    project.history("fix(html): keep <b> tags in the output (#12)").write("CHANGELOG.md", text)
    assert updated(project) == text


def test_a_reworded_and_regrouped_entry_is_released_as_it_stands(project):
    updated(project.history("fix: temp thing"))
    edit(project, "### Bug fixes\n\n- temp thing", "### Safety\n\n* Water no longer\n  boils over")
    before = unreleased(project.read())
    project.git("tag", "v1.0.1")
    after = updated(project, "--released-only")
    assert "Unreleased" not in after and unreleased(after) == before


def test_a_new_entry_takes_the_bullet_and_the_place_that_its_list_has(repo):
    updated(repo.history("feat: one [v1.0.0]", "fix(a): first", "fix(c): third"))
    edit(repo, "\n- ", "\n* ")
    text = updated(repo.history("fix(b): second", "feat: new"))
    assert unreleased(text) == (
        "\n### Features\n\n* new\n\n### Bug fixes\n\n* **a:** first\n* **b:** second\n* **c:** third\n"
    )


@pytest.mark.parametrize("suffix", ["", " (#7)"])
def test_commits_that_are_alike_get_an_entry_each(repo, suffix):
    repo.write("cliff.toml", "extends = 'default'\ngit.fold_repeats = false")
    updated(repo.history("feat: one [v1.0.0]", f"fix: typo{suffix}"))
    text = updated(repo.history(f"fix: typo{suffix}", f"fix: typo in the manual{suffix}", f"fix: other{suffix}"))
    assert (text.count("typo"), text.count("other")) == (3, 1)


def test_a_word_in_a_persons_entry_is_not_a_commit(project):
    project.history("fix: crash").write("CHANGELOG.md", "## Unreleased\n\n- Report a crash\n\n## v1.0.0\n")
    done = project.run("update")
    assert "\n- crash (" in project.read() and "1 entry that no commit" in done.stderr


def test_an_entry_outlives_a_squash_a_fresh_clone_and_another_remote(project, tmp_path):
    updated(project.history("git switch -c side", "feat: add tails"))
    project.history("git add .", "git commit -m 'chore: log'", "git switch main", "git merge --squash side")
    project.history("git commit -m 'feat: add tails (#7)'", f"git clone --no-local . {tmp_path}/clone")
    clone = Repo(tmp_path / "clone", existing=True).history("git remote set-url origin git@github.com:friend/loom.git")
    text = updated(clone, "--bump")
    assert text.count("add tails") == 1 and "friend" not in text


def test_a_reworded_entry_outlives_a_rebase(project):
    updated(project.history("git switch -c side", "fix: temp thing"))
    edit(project, "temp thing", "Water stays in")
    project.history("git switch main", "chore: tidy", "git rebase main side")
    assert "temp thing" not in updated(project)


def test_a_reverted_commit_takes_its_entry_along_unless_a_person_edited_it(project):
    updated(project.history("feat: add weft", "fix: mend it"))
    edit(project, "mend it", "mend it for good")
    done = project.history("git revert --no-edit HEAD HEAD~1").run("update")
    assert "weft" not in project.read() and "### Features" not in unreleased(project.read())
    assert "mend it for good" in project.read() and "kept an edited entry" in done.stderr


def test_a_git_note_rewords_an_entry_that_nobody_has_edited(project):
    updated(project.history("fix: sqeak"))
    text = updated(project.history("git notes --ref changelog add -m 'fix: oil the hinge'"))
    assert "sqeak" not in text and text.count("hinge") == 1


def test_an_entry_for_a_commit_on_another_branch_stays(project):
    before = updated(project.history("git switch -c side", "feat: add tails"))
    assert updated(project.history("git switch main")) == before


def test_a_final_release_repeats_its_candidates_entries_in_their_words(project):
    updated(project.history("feat: add swings [v1.1.0-rc.1]"))
    edit(project, "add swings", "Swings for two")
    text = updated(project, "--final")
    assert text.count("Swings for two") == 2 and "add swings" not in text


def test_a_committed_entry_without_links_may_be_reworded_in_any_way(repo):
    updated(repo.history("feat: a [v1.0.0]", "fix: temp thing", "fix: lid"))
    repo.history("git add .", "chore: log")
    edit(repo, "temp thing", "Water no longer boils over.")
    assert "temp" not in updated(repo)
    repo.history("git add .", "chore: reword", "fix: spout")
    edit(repo, "Water no longer boils over.", "No more spills.")
    assert unreleased(updated(repo, "--bump")) == "\n### Bug fixes\n\n- No more spills.\n- lid\n- spout\n"


def test_descriptions_without_words_are_listed_once(repo):
    updated(repo.history("feat: a [v1.0.0]", "fix: ???", "fix: 🎉", "fix: https://example.com/1"))
    text = updated(repo, "--bump")
    assert "Unreleased" not in text and [text.count(each) for each in ("???", "🎉", "example.com")] == [1, 1, 1]


def test_an_entry_stands_for_the_commits_that_its_pull_request_merged(project):
    project.history("git switch -c side", "feat: tails", "fix: knots", "git switch main", "fix: string")
    project.git("merge", "--no-ff", "side", "-m", "Merge pull request #7 from acme/side")
    project.write("CHANGELOG.md", "## Unreleased\n\n- Kites fly (#7).\n\n## v1.0.0\n")
    text = updated(project)
    assert "string" in text and "tails" not in text and "knots" not in text


def test_an_entry_that_a_merge_put_into_the_last_release_is_reported_and_not_repeated(project):
    entry = next(line for line in updated(project.history("feat: add weft")).splitlines() if "weft" in line)
    project.write("CHANGELOG.md", text := f"## v1.0.0\n\n- Warp.\n{entry}\n")
    assert "did not ship it" in project.run("update").stderr and project.read() == text


def test_a_hand_written_entry_goes_to_the_release_that_was_tagged_with_it(repo):
    repo.history("feat: a [v1.0.0]").write("CHANGELOG.md", "## Unreleased\n\n- Before.\n\n## v1.0.0\n")
    repo.history("git add .", "fix: b [v1.0.1]", "fix: c")
    edit(repo, "- Before.\n", "- Before.\n- After.\n")
    assert updated(repo) == "## Unreleased\n\n- After.\n- c\n\n## v1.0.1\n\n- Before.\n- b\n\n## v1.0.0\n"


def test_a_link_definition_is_released_with_the_entry_that_uses_it(repo):
    rest = "\n\n- Kites fly ([#7]).\n\n[#7]: https://example.com/7\n\n## v1.0.0\n"
    repo.history("feat: a [v1.0.0]", "fix: knots (#7)").write("CHANGELOG.md", f"## Unreleased{rest}")
    assert updated(repo, "--bump") == f"## v1.0.1{rest}"


@pytest.mark.parametrize("left_behind", ["", "\n### Bug fixes\n"])
def test_the_first_entry_of_a_group_keeps_its_distance_from_the_heading(repo, left_behind):
    updated(repo.history("feat: a [v1.0.0]", "fix: hole"))
    edit(repo, "### Bug fixes\n\n- hole\n", f"### Security\n\n- hole\n{left_behind}")
    assert unreleased(updated(repo.history("fix: lid"))) == "\n### Security\n\n- hole\n\n### Bug fixes\n\n- lid\n"
