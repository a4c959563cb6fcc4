"""Merges, squashes, reverts and bots, in the default notes."""

import re
import shlex

import pytest


@pytest.fixture
def released(repo):
    return repo.history("feat: serve tiles [v1.0.0]")


def coming(repo, *flags):
    """The next version, and its entries."""
    notes = repo.output("generate", "--unreleased", "--bump", *flags)
    return [version or entry for version, entry in re.findall(r"(?m)^(?:## (\S+) .*|- (.*))$", notes)]


def merge(repo, message, *commits):
    branch = f"topic{repo.steps}"
    repo.history(f"git switch -c {branch}", *commits, "git switch main")
    return repo.history(f"git merge --no-ff {branch} -m {shlex.quote(message)}")


def test_a_prefix_hides_no_type_but_only_under_the_key(released):
    released.history("Merged PR 41: feat(api)!: drop png", "Merged in z (pull request #8)\n\nfix: leak")
    assert coming(released) == ["v2.0.0", "**api:** drop png (!41)", "leak (pull request #8)"]
    assert "Azure DevOps's wording" in released.output("explain", "HEAD~1")
    assert released.configure().output("generate", "-u") == "next:"


def test_a_merge_is_no_entry_of_its_own(released):
    merge(released, "Merge 1234567 into 89abcde", "fix: one")
    merge(released, "Sync with upstream", "fix: two")
    merge(released, "Merged PR 5: fix: several things\n\nCloses #3", "fix: three", "chore: tidy")
    assert coming(released) == ["v1.0.1", "one", "two", "three, closes #3"]
    assert "the commits that it brings in are the entries" in released.output("explain")


def test_a_merge_and_its_commit_are_one_entry(released):
    merge(released, "feat: add zoom (#4)", "feat: add zoom", "test: zoom")
    merge(released, "Merge pull request #5 from a/b\n\nfix: close files", "Close files.")
    assert coming(released) == ["v1.1.0", "add zoom (#4)", "close files (#5)"]
    assert "repeats" in released.output("explain", "HEAD~1")


def test_an_untitled_merge_hands_over_its_number_and_its_issues(released):
    merge(released, "Merged in a (pull request #8)\n\nApproved-by: Ann", "fix: one")
    merge(released, "Merge branch 'b'\n\nCloses #3", "fix: two")
    assert coming(released) == ["v1.0.1", "one (pull request #8)", "two, closes #3"]


def test_the_breaking_note_of_a_merge_goes_to_its_commit(released):
    merge(released, "feat!: drop png (#4)\n\nBREAKING CHANGE: use webp", "feat!: drop png")
    merge(released, "Merge branch 'b'\n\nBREAKING CHANGE: use avif", "fix: drop gif")
    assert released.output("generate", "-u").endswith(
        "changes\n\n- drop png (#4)\n\n  use webp\n- drop gif\n\n  use avif"
    )


def test_a_merge_that_says_more_than_its_commits_stays(released):
    merge(released, "Merge pull request #4 from a/b\n\nfeat!: drop png", "wip")
    merge(released, "feat: add zoom", "feat: add a lens")
    assert coming(released) == ["v2.0.0", "drop png (#4)", "add a lens", "add zoom"]


def test_merging_a_released_branch_announces_nothing_again(released):
    merge(released, "fix: leak (#4)", "fix: leak [v1.0.1]").history("fix: other")
    assert coming(released) == ["v1.0.2", "other"]


def test_under_a_path_filter_a_merge_still_repeats_nothing(released):
    merge(released, "feat: zoom (#4)", "api| feat: zoom", "web| fix: label")
    assert coming(released, "--include-path", "api/**")[1:] == ["zoom (#4)"]


def test_with_first_parents_a_merge_stands_for_its_branch(released):
    merge(released, "Merge pull request #4 from a/b\n\nAdd zoom", "feat: add a lens")
    assert coming(released, "--first-parent") == ["v1.0.1", "Add zoom (#4)"]


@pytest.mark.parametrize(
    ("change", "revert", "means"),
    [
        ("feat!: drop png (#10)", "Revert the png change (#12)\n\nReverts acme/tiles#10", "pull request"),
        ("feat!: drop png (#10)", 'Revert "feat!: drop png" (#12)', "title"),
        ("feat!: drop png (#10)", f'Revert "feat!: drop png (#10)"\n\nThis reverts commit {"e" * 40}.', "title"),
        ("Merged PR 10: feat!: drop png", "Merged PR 12: Revert 'feat!: drop png'", "title"),
        ("feat!: drop png (#10)", "fix: keep png (#12)\n\nReverts https://github.com/a/b/pull/10", "pull request"),
        ("feat!: drop png (#10)", f"revert {'e' * 40}\n\nrevert feat!: drop png (#10)", "title"),
    ],
)
def test_a_revert_cancels_without_a_usable_id(released, change, revert, means):
    assert coming(released.history(change, "fix: leak", revert)) == ["v1.0.1", "leak"]
    assert f"of the same release, by {means}" in released.output("explain")


def test_a_pull_request_of_another_repository_is_not_ours(released):
    released.history("feat: zoom (#1)", "feat!: png (#2)", "feat!: gif (#3)", "git remote add origin git@host:me/tiles")
    released.history("revert: old client\n\nReverts other/client#1", "revert: in a fork\n\nReverts acme/tiles#2")
    released.history("revert: take gif back\n\nReverts acme/former-name#3")
    assert [entry.partition(" (")[0] for entry in coming(released)[1:]] == ["zoom", "old client"]


def test_a_revert_of_part_of_a_pull_request_cancels_nothing(released):
    released.history("feat: zoom (#1)", "revert: keys\n\nReverts #1 in part", "fix: pan\n\nReverts #1 and redoes it")
    assert coming(released) == ["v1.1.0", "zoom (#1)", "pan", "keys"]


def test_reverting_a_merge_request_cancels_its_branch(released):
    merged = "Merge branch 'a' into 'main'"
    merge(released, f"{merged}\n\nfeat!: png\n\nSee merge request a/b!7", "feat!: drop png", "fix: its test")
    revert = f'Revert "{merged}"\n\nThis reverts merge request !7'
    merge(released, "Merge branch 'r' into 'main'\n\nrevert: feat!: png\n\nSee merge request a/b!8", revert)
    assert coming(released.history("fix: leak")) == ["v1.0.1", "leak"]


def test_a_rebase_breaks_neither_a_revert_nor_its_revert(released):
    released.history("git switch -c topic", "feat!: drop png", "git revert --no-edit HEAD", "feat: zoom")
    released.history("git revert --no-edit HEAD", "git revert --no-edit HEAD", "git switch main", "fix: leak")
    assert coming(released.history("git rebase main topic")) == ["v1.1.0", "zoom", "leak"]


def test_a_title_cancels_no_namesake_of_a_released_change(repo):
    repo.history("fix: typo (#1)", "fix: crash [v1.0.0]", "fix: crash", "git revert --no-edit v1.0.0")
    repo.history("fix: typo (#2)", 'Revert "fix: typo" (#3)\n\nReverts a/b#1')
    assert coming(repo) == ["v1.0.1", "crash", "typo (#2)", 'Revert "fix: crash"', 'Revert "fix: typo" (#3)']


def test_of_several_namesakes_only_an_exact_quote_cancels_one(released):
    released.history("fix: a (#1)", "fix: a", 'Revert "fix: a"', "fix: b (#2)", "fix: b (#3)", 'Revert "fix: b"')
    assert coming(released) == ["v1.0.1", "a (#1)", "b (#2, #3)", 'Revert "fix: b"']


def test_a_change_can_land_and_be_reverted_twice(released):
    for number in (1, 3):
        released.history(f"feat: zoom (#{number})", f'Revert "feat: zoom" (#{number + 1})')
    assert coming(released.history("fix: leak")) == ["v1.0.1", "leak"]


def test_notes_that_a_bot_quotes_are_not_ours(released):
    quote = "\n\n### Release Notes\n\n<details>\n\n- feat!: sepia\n\nBREAKING CHANGE: gone\n\nFixes #1\n</details>"
    released.history(f"Update dependency ink to v5 (#9){quote}", f"fix(deps): update pen to v2{quote}")
    assert coming(released) == ["v1.0.1", "Update dependency ink to v5 (#9)", "**deps:** update pen to v2"]
    assert re.findall("### .*", released.output("generate", "-u")) == ["### Dependencies"]
    assert "quotes of a dependency" in released.output("explain")


@pytest.mark.parametrize(
    ("message", "entries"),
    [
        ("All (#7)\n\n* feat: a\n\n* fix: b\n\n* test: c\n\nFixes #2", ["v1.1.0", "a (#7), closes #2", "b (#7)"]),
        ("fix: a (#7)\n\n* fix: a\n\n* api!: b", ["v2.0.0", "b (#7)", "a (#7)"]),
        ("fix: a (#7)\n\n* fix!: a\n\n* fix: b", ["v2.0.0", "a (#7)"]),
        ("fix: a (#7)\n\n  * feat!: b\n  * fix: c", ["v2.0.0", "b (#7)", "a (#7)"]),
        ("All (#7)\n\n+ 1234abc feat: a\n+ 2234abc fix: b", ["v1.1.0", "a (#7)", "b (#7)"]),
        ("feat: a\n\nSee merge request a/b!7", ["v1.1.0", "a (!7)"]),
        ("\ufefffeat: a", ["v1.1.0", "a"]),
        ("chore: a (#7)\n\n* BREAKING CHANGE: b", ["v2.0.0", "a (#7)"]),
        ("All (#7)\n\n* fix: a\n\n* b\n\nBREAKING CHANGE: c\n\n* fix: d", ["v2.0.0", "All (#7)", "a (#7)", "d (#7)"]),
        ("Merged PR 7: fix: a\n\n- feat!: b\n- fix: c", ["v2.0.0", "b (!7)", "a (!7)"]),
        ('fix: a (#7)\n\n* feat!: b\n\n* Revert "feat!: b"', ["v1.0.1", "a (#7)"]),
        ("fix: a\n\nWrite:\n\n```\nfeat!: b\n```", ["v1.0.1", "a"]),
    ],
)
def test_the_entries_of_a_squash(released, message, entries):
    assert coming(released.history(message)) == entries


def test_gits_own_squash_keeps_an_indented_footer(released):
    released.history(
        "git switch -c topic", "fix: a\n\nBREAKING CHANGE: b", "git switch main", "git merge --squash topic"
    )
    released.git("commit", "-m", "chore: sum up\n\n" + released.read(".git/SQUASH_MSG"))
    assert coming(released) == ["v2.0.0", "a"]


def test_a_squash_does_not_repeat_what_its_branch_picked_up(released):
    released.history("feat!: drop png (#5)", "fix: a (#6)\n\n* feat!: drop png\n\n* fix: a")
    assert coming(released) == ["v2.0.0", "drop png (#5)", "a (#6)"]


def test_the_comments_of_a_template_say_nothing(released):
    released.history("fix: a\n\n<!--\nBREAKING CHANGE: say what\nRelease-As: 9.0.0\nCloses #123\n-->\nCloses #1")
    assert coming(released) == ["v1.0.1", "a, closes #1"]
    released.history("fix: b\n\nBREAKING CHANGE: write\n\n```\n<!-- more -->\n```")
    assert "<!-- more -->" in released.output("generate", "-u")


def test_an_empty_last_label_hides_no_type(released):
    assert coming(released.history("feat!: drop png\n\nUse webp.\n\nTests:\n\nScreenshots:")) == ["v2.0.0", "drop png"]


def test_a_pattern_cuts_a_message_into_entries(repo):
    repo.history("feat: a\n\nWhy.\n\nfix: b\n\nNote: c", "fix: d")
    assert repo.configure("[git]\nsplit_pattern = '\\n\\n((?:feat|fix): )'").output("generate") == "next: a b d"
    assert repo.configure("[git]\nsplit_pattern = '\\n\\n'").output("generate") == "next: a b c d"
    assert repo.configure("[git]\nsplit_pattern = ''").output("generate") == "next: a d"


def test_a_squash_with_the_title_of_a_revert_keeps_its_breaking_change(released):
    released.history("feat: zoom (#4)", 'Revert "feat: zoom" (#5)\n\n* Revert "feat: zoom"\n\n* feat!: drop png')
    assert coming(released) == ["v2.0.0", "drop png (#5)"]
