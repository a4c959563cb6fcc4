"""The table of what git and the forges write, and the other readers of a single message."""

import pytest

from changelog.messages.closed_issues import issues_closed_by
from changelog.messages.forge_wordings import read_forge_message, unwrapped
from changelog.messages.quoted_notes import without_quoted_notes
from changelog.messages.trailers import change_number


@pytest.mark.parametrize(
    ("message", "plain"),
    [
        ("Merge pull request #7 from acme/zoom\n\nfeat: zoom", "feat: zoom (#7)"),
        (
            "Merge branch 'z' into 'main'\n\nfeat: zoom\n\nCloses #2\n\nSee merge request a/b!7",
            "feat: zoom (!7)\n\nCloses #2",
        ),
        (
            "Merge branch 'z' into 'b'\n\nfeat: zoom\n\nSee merge request https://h/a/-/merge_requests/7",
            "feat: zoom (!7)",
        ),
        ("Merged PR 7: Merged PR 6: feat: zoom", "feat: zoom (!7)"),
        ("Merge pull request 'feat: zoom' (#7) from z into main", "feat: zoom (#7)"),
        ("Merge pull request 'feat: zoom' (!7) from a/b:z into main", "feat: zoom (!7)"),
        ("Merged in z (pull request #7)\n\nfeat: zoom\n\n* wip", "feat: zoom (pull request #7)\n\n* wip"),
        ("Pull request #7: feat: zoom", "feat: zoom (pull request #7)"),
        ("Merged PR 7: feat: zoom (#3)\r\n\r\nWhy.", "feat: zoom (#3) (!7)\n\nWhy."),
    ],
)
def test_the_title_and_the_number_are_found(message, plain):
    assert unwrapped(message) == plain
    assert change_number(message) == change_number(plain) == 7


@pytest.mark.parametrize(
    "command",
    ["merge a", "merge a b", "merge tag", "merge origin/a", "merge a~0", "pull --no-rebase ../repo a", "merge --log a"],
)
def test_what_git_writes_is_in_the_table(repo, command):
    repo.history("base", "git switch -c a", "one", "git tag -m t tag", "git update-ref refs/remotes/origin/a a")
    repo.history("git switch -c b main", "two", "git switch -c c main", "three", f"git {command} --no-edit")
    assert read_forge_message(repo.git("log", "-1", "--format=%B")).writer == "git"


@pytest.mark.parametrize(
    "subject",
    [
        "Merge the two caches",
        "Merge caches into one",
        "Merge branch names",
        "Merge branch 'a' and fix it",
        "Merged in haste",
        "Squashed a bug",
    ],
)
def test_a_persons_subject_is_not(subject):
    assert read_forge_message(subject) is None


UPSTREAM = "- feat!: theirs\n\nBREAKING CHANGE: theirs\n\nFixes #1"


@pytest.mark.parametrize(
    ("body", "left"),
    [
        (f"### Release Notes\n\n<details>\n<summary>a/b</summary>\n\n{UPSTREAM}\n</details>\n\nOurs.", "Ours."),
        (f"Ours.\n\n<details>\n<details>x</details>\n{UPSTREAM}\n</details>", "Ours."),
        (f"<details>{UPSTREAM}</details>\n\n* feat!: ours\n\n<details>{UPSTREAM}</details>", "* feat!: ours"),
        (
            f"### Release Notes\n\n**a/b**\n\n{UPSTREAM}\n\nSigned-off-by: A <a@example.com>",
            "Signed-off-by: A <a@example.com>",
        ),
        (f"Ours.\n\n**Release Notes**\n\n{UPSTREAM}", "Ours."),
        (f"Bumps [ink](x).\n\nRelease notes\n{UPSTREAM}", "Bumps [ink](x)."),
        (f"Bumps [ink](x).\n<blockquote>{UPSTREAM}</blockquote>\nOurs.", "Bumps [ink](x).\n\nOurs."),
        (f"Ours.\n\n### [`v5`](x)\n\n[Compare Source](x)\n\n{UPSTREAM}", "Ours."),
        (f"Ours.\n\n<details>\n<summary>Cut short</summary>\n{UPSTREAM}", "Ours."),
    ],
)
def test_a_bots_quotes_are_cut_out(body, left):
    assert without_quoted_notes(f"Bump ink from 4 to 5\n\n{body}") == f"Bump ink from 4 to 5\n\n{left}"


def test_a_bot_is_known_by_its_body_and_a_persons_notes_stay():
    notes = f"## Release notes\n\n{UPSTREAM}"
    assert "theirs" not in without_quoted_notes(f"Weekly\n\nThis MR contains the following updates:\n\n{notes}")
    assert "theirs" in without_quoted_notes(f"Weekly\n\n{notes}")
    assert "theirs" in without_quoted_notes(f"Bump version to 5\n\n{notes}")


@pytest.mark.parametrize(
    ("body", "issues"),
    [
        ("Closes #41, closes #42", ["#41", "#42"]),
        ("Closes #1, #2 and #3", ["#1", "#2", "#3"]),
        ("This also fixes #1 and resolves: a/b#2, as #3 asks.", ["#1", "a/b#2"]),
        ("Fixes https://example.com/a/b/issues/4\nFixes GH-5", ["https://example.com/a/b/issues/4", "GH-5"]),
        ("Closes #1; #2 & #3/#4,\n#5 and\n#6\n#7 is next.", ["#1", "#2", "#3", "#4", "#5", "#6"]),
        ("**Fixes:** [#1](https://h/a/b/issues/1)\n\nCloses:\n- #2\n- #3", ["#1", "#2", "#3"]),
        ("Backport of:\n\n> Closes #1", ["#1"]),
        ("Does not fix #1. Prefixes #2. Refs #3. Fixes #9", []),
    ],
)
def test_closed_issues(body, issues):
    assert issues_closed_by(f"fix: a (#9)\n\n{body}") == issues


def test_a_revert_closes_nothing_that_it_quotes():
    assert issues_closed_by('Revert "a"\n\nThis reverts pull request #8.\n\n> Closes #1\n\nFixes #2') == ["#2"]
