"""No look-alike hides a change, and what a person wrote or deleted stays so."""

import pytest
from harness import Repo
from updating import REMOTE, SITE, edit, updated

EMPTY = "# Log\n\n## Unreleased\n\n## v1.0.0\n\n### Added\n\n- Warp.\n"


@pytest.fixture
def project(repo):
    repo.git("add", repo.write("CHANGELOG.md", EMPTY))
    return repo.history("feat: add warp [v1.0.0]")


def write(repo, entry):
    edit(repo, "## Unreleased\n", f"## Unreleased\n\n{entry}\n")
    return repo


def save(repo, message="chore: notes"):
    repo.git("commit", "--all", "--message", message)
    return repo


def delete(repo, words):
    repo.write("CHANGELOG.md", "".join(line for line in repo.read().splitlines(True) if words not in line))
    return repo


@pytest.mark.parametrize(
    ("entry", "stands"),
    [
        ("- Sails (#13).", True),
        ("- #13: Sails.", True),
        ("- Sails #13 by @ann", True),
        ("- Sails, see PR 13", True),
        (f"- Sails\n  [#13]({SITE}/pull/13).", True),
        ("- Sails. Fixes #4", True),
        ("- Hoist two sails, at last.", True),
        ("- Retry until #13 lands.", False),
        ("- Text is now #13.", False),
        ("- Sails (!13)", False),
        ("- Sails (other/lib#13)", False),
        ("- Sails ([#13](https://github.com/other/lib/pull/13))", False),
        ("- We cannot yet hoist two sails", False),
        ("- Hoist two sails on the mizzen", False),
        ("- Two sails hoist", False),
    ],
)
def test_an_entry_stands_for_what_it_cites_or_says_and_not_for_what_it_mentions(project, entry, stands):
    write(project.history(REMOTE, "feat: hoist two sails (#13)\n\nCloses #4"), entry)
    assert ("/commit/" not in updated(project)) == stands


def test_an_issue_that_two_commits_close_stands_for_neither(project):
    text = updated(write(project.history("fix: one\n\nFixes #4", "fix: two\n\nFixes #4"), "- Sails (#4)."))
    assert "- one" in text and "- two" in text


@pytest.mark.parametrize("entry", ["- hoist sails", "- Known fault: no sails (#13)"])
def test_what_was_committed_before_a_change_does_not_stand_for_it(project, entry):
    save(write(project, entry))
    assert "- hoist sails (#13)" in updated(project.history("feat: hoist sails (#13)"))


def test_a_number_in_another_commits_entry_hides_nothing(project):
    updated(project.history("fix: see also (#13) (#12)"))
    assert "- hoist sails" in updated(project.history("feat: hoist sails (#13)"))


@pytest.mark.parametrize("merge", ["--no-ff -m 'Merge pull request #7 from a/side'", "--squash"])
def test_a_pull_request_that_brought_its_entry_gets_no_second(project, merge):
    save(write(project.history("git switch -c side"), "- Kites fly."))
    project.history("feat: tails", "fix: knots", "git switch main", "fix: string", f"git merge side {merge}")
    project.git("commit", "--allow-empty", "-m", "feat: tails (#7)" if merge == "--squash" else "chore: tidy")
    text = updated(project)
    assert "Kites" in text and "string" in text and "tails" not in text and "knots" not in text


def test_an_entry_that_cites_the_issue_of_one_commit_speaks_for_its_whole_pull_request(project):
    save(write(project.history("git switch -c side", "fix: knots (#3)"), "- Kites fly (#3)."), "fix: add the entry")
    project.history("git switch main", "git merge --no-ff side -m 'Merge pull request #7 from a/side'")
    before = project.read()
    assert updated(project) == before


def test_a_commit_that_carries_anothers_entry_still_gets_its_own(project):
    updated(project.history("fix: knots"))
    assert "- string" in updated(save(project, "fix: string"))


@pytest.mark.parametrize("is_committed", [True, False])
def test_a_deleted_entry_stays_out(project, is_committed, tmp_path):
    updated(project.history("fix: knots", "fix: string"))
    delete(save(project), "knots")
    where = "an edit that is not committed"
    if is_committed:
        where = save(project).git("rev-parse", "--short=7", "HEAD")
        project.git("clone", ".", tmp_path / "clone")
        project = Repo(tmp_path / "clone", existing=True)
    assert "knots" not in updated(project)
    assert f"its entry was deleted in {where}" in project.output("explain", "HEAD^{/knots}")
    assert project.output("release") == "v1.0.1" and "knots" not in project.read() and "string" in project.read()


def test_removing_the_section_asks_for_it_anew(project):
    updated(project.history("fix: knots", "fix: string"))
    save(delete(save(project), "knots")).write("CHANGELOG.md", EMPTY.replace("## Unreleased\n\n", ""))
    text = updated(save(project))
    assert "knots" in updated(save(project)) and "string" in text


@pytest.mark.parametrize("is_squash", [False, True])
def test_a_line_that_a_merge_lost_comes_back(project, is_squash):
    updated(project.history("git branch side", "fix: knots"))
    save(project).history("git switch side", "feat: tails", "git switch main")
    project.git("merge", "--squash" if is_squash else "--no-commit", "side")
    assert "knots" in updated(
        save(delete(project, "knots"), "feat: tails (#7)" if is_squash else "Merge branch 'side'")
    )


def test_the_entry_of_a_change_that_was_reverted_and_reapplied_comes_back(project):
    updated(project.history("fix: string", "fix: knots"))
    updated(save(project).history("git revert --no-edit HEAD~1"))
    assert "- knots" in updated(save(project).history("git revert --no-edit HEAD~1"))


@pytest.mark.parametrize("prepare", ["release --no-commit", "update --bump"])
@pytest.mark.parametrize("is_saved", [False, True])
def test_entries_deleted_from_a_prepared_release_stay_out_and_later_commits_come_in(project, prepare, is_saved):
    project.history("feat: tails", "fix: knots").output(*prepare.split())
    delete(project.history("fix: string"), "knots")
    if is_saved:
        save(project).output("update", "--bump")
    assert project.output("release") == "v1.1.0"
    notes = project.output("show")
    assert "tails" in notes and "string" in notes and "knots" not in notes


def test_an_entry_deleted_in_a_squashed_release_pull_request_stays_out_in_any_clone(project, tmp_path):
    project.history("fix: knots", "feat: tails", "git switch -c release").output("release", "--no-tag")
    save(delete(project, "knots")).history(
        "git switch main", "git merge --squash release", "git commit -m 'chore: v1.1.0 (#9)'"
    )
    project.git("clone", ".", tmp_path / "clone")
    clone = Repo(tmp_path / "clone", existing=True)
    assert "knots" not in updated(clone, "--bump")
    done = clone.run("release")
    assert (done.stdout, done.stderr) == ("v1.1.0\n", "")


@pytest.mark.parametrize("added", ["  ![](shot.png)", "  <https://example.com/a/guide>", "  [](#usage)", "  ***"])
def test_what_a_person_added_without_words_outlives_its_commit(project, added):
    updated(project.history("feat: tails"))
    edit(project, "- tails\n", f"- tails\n\n{added}\n")
    assert added in updated(project.history("git revert --no-edit HEAD"))


def test_an_untouched_entry_follows_the_commits_that_are_folded_into_it(project):
    updated(project.history("Bump ink from 1.0 to 1.1 (#1)", "fix: typo (#2)", "Bump nib from 1 to 2 (#3)"))
    edit(project, "Bump nib from 1 to 2", "Bump nib from 1 to 2, for its tips")
    updated(save(project).history("Bump ink from 1.1 to 1.2 (#4)", "fix: typo (#5)", "Bump nib from 2 to 3 (#6)"))
    lines = updated(save(project).history("Bump ink from 1.2 to 1.3 (#7)")).splitlines()
    assert sorted(line for line in lines if "(#" in line) == [
        "- Bump ink from 1.0 to 1.3 (#1, #4, #7)",
        "- Bump nib from 1 to 2, for its tips (#3)",
        "- Bump nib from 1 to 3 (#3, #6)",
        "- typo (#2, #5)",
    ]


def test_where_only_people_write_entries_the_changes_without_one_are_named(project):
    project.write("cliff.toml", "extends = 'default'\nchangelog.add_entries = false")
    save(write(project, "- Kites fly."), "feat: tails").history("fix: knots")
    before, done = project.read(), project.run("update")
    assert project.read() == before and "fix: knots" in done.stderr and "tails" not in done.stderr
    assert project.output("release") == "v1.1.0" and project.output("show") == "- Kites fly."


@pytest.mark.parametrize(
    ("entry", "version"),
    [
        ("### Breaking changes\n\n- Minutes.", "v2.0.0"),
        ("### Changed\n\n- **Breaking:** Minutes.", "v2.0.0"),
        ("### Added\n\n- Kites.", "v1.1.0"),
        ("### Added\n\n- Nothing yet.", "v1.0.1"),
        ("### Fixed\n\n- Knots.", "v1.0.1"),
    ],
)
def test_a_written_entry_counts_for_the_version(project, entry, version):
    write(project.history("Rework the timer"), entry)
    assert project.output("next-version") == version == project.output("release")


def test_the_entries_that_we_printed_add_nothing_to_the_version(project):
    updated(project.history("Add kites", "feat: tails"))
    assert project.history("git revert --no-edit HEAD").output("next-version") == "v1.0.1"


@pytest.mark.parametrize(
    "entry",
    [
        "- Does not fix #13",
        "- Partly fixes #13.",
        "- #13 is not done yet",
        "- Mend a tear (introduced by #13)",
        "- Mend a tear (regression in #13)",
        "- Mend a tear (follow-up to #13)",
        "- Mend a tear caused in #13",
        "- Workaround pending #13.",
        "- Depends upon #13",
        "- Hoist two sails by hand",
        "- Hoist two sails via the winch",
        "- TODO: hoist two sails",
        "- **Not yet:** hoist two sails",
        "- Revert: hoist two sails",
    ],
)
def test_a_denial_or_a_longer_phrase_hides_no_change(project, entry):
    assert "- hoist two sails" in updated(write(project.history("feat: hoist two sails (#13)"), entry))


@pytest.mark.parametrize("credit", ["by @ann", "by Ann Lee", "by [ann](https://example.com)", "via #7", "thanks ann"])
def test_a_credit_may_follow_the_description(project, credit):
    assert "- hoist" not in updated(write(project.history("feat: hoist two sails"), f"- Hoist two sails {credit}"))


def test_a_commit_that_touches_up_an_older_entry_has_brought_none(project):
    save(write(project, "- The loom is quiter at night."))
    edit(project, "quiter", "quieter")
    assert "- mend the reed" in updated(save(project, "fix: mend the reed"))


def test_a_commit_that_brings_a_placeholder_has_brought_no_entry(project):
    assert "- mend the reed" in updated(save(write(project, "- Your contribution here."), "fix: mend the reed"))


@pytest.mark.parametrize("remote", [[], [REMOTE]])
@pytest.mark.parametrize("undo", [("commit", "--amend", "-m", "feat: weave twill"), ("revert", "--no-edit", "HEAD")])
def test_an_entry_printed_for_a_withdrawn_commit_is_not_that_of_the_next(project, remote, undo):
    updated(project.history(*remote, "feat: add weft"))
    project.git(*undo)
    edit(save(project, "fix: mend the reed"), "- add weft", "- add weft, at last")
    assert "- mend the reed" in updated(project)


def test_removing_the_unreleased_section_after_a_deletion_asks_for_all_of_it(project):
    updated(project.history("feat: add weft", "fix: rename a local"))
    save(delete(save(project), "rename a local"))
    project.write("CHANGELOG.md", EMPTY.replace("## Unreleased\n\n", ""))
    assert "rename a local" in updated(save(project))


def test_an_entry_of_many_labels_and_clauses_is_read(project):
    assert "- add weft" in updated(write(project.history("feat: add weft"), "- " + "a: " * 5000 + "z" * 50_000))


@pytest.fixture
def unfolded(project):
    """A project whose own template lists each repeat of a change."""
    body = "## {{ version | default(value='Unreleased') }}\n\n{% for c in commits %}- {{ c.message }}\n{% endfor %}\n"
    project.write("cliff.toml", f'[changelog]\ntrim = false\nbody = """{body}"""\n')
    return project


@pytest.mark.usefixtures("unfolded")
def test_commits_in_the_same_words_get_one_entry_each(project):
    for count in (1, 2, 3):
        assert updated(project.history("fix: mend a typo")).count("mend a typo") == count
        assert updated(project).count("mend a typo") == count
        assert updated(save(project)).count("mend a typo") == count


@pytest.mark.usefixtures("unfolded")
def test_one_of_two_entries_in_the_same_words_stays_deleted(project):
    updated(project.history("fix: mend a typo", "fix: mend a typo"))
    save(project).write("CHANGELOG.md", project.read().replace("- mend a typo\n", "", 1))
    assert updated(save(project)).count("mend a typo") == 1


@pytest.mark.usefixtures("unfolded")
def test_a_deleted_entry_does_not_return_with_a_later_commit_in_its_words(project):
    updated(project.history("feat: add weft", "fix: mend a typo"))
    save(delete(save(project), "mend a typo")).history("fix: mend a typo")
    assert [updated(project).count("mend a typo") for _ in range(2)] == [1, 1]


def test_a_line_that_the_last_release_left_does_not_raise_the_version(repo):
    text = EMPTY.replace("## Unreleased\n", "## Unreleased\n\n### Added\n\n- Describe new things in this list.\n")
    repo.git("add", repo.write("CHANGELOG.md", text))
    repo.history("feat: add warp [v1.0.0]", "fix: mend the reed")
    assert repo.output("next-version") == repo.output("release") == "v1.0.1"


def test_a_section_that_has_lost_all_its_prepared_entries_is_reported(project):
    updated(project.history("feat: add weft"), "--bump")
    project.write("CHANGELOG.md", EMPTY.replace("## Unreleased\n", "## v1.1.0 - 2024-02-02\n\nA big one.\n"))
    assert "none of the entries prepared for it" in project.run("update", "--bump").stderr
