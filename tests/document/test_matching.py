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
        "We now keep <b> tags\nin the output.",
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
