"""The keys of `[git]` that settle what the entries are. Each is off unless a file sets it."""

import pytest


def with_and_without(repo, key, *command):
    off = repo.configure().output(*command or ["generate"])
    return off, repo.configure(f"[git]\n{key}").output(*command or ["generate"])


def test_a_change_and_its_revert_cancel_in_the_notes_and_in_the_version(repo):
    repo.history("feat: base [v1.0.0]", "feat!: risky", "git revert --no-edit HEAD", "fix: calm")
    assert with_and_without(repo, "cancel_reverts = true", "generate", "-u", "--bump") == (
        "v2.0.0: risky calm",
        "v1.0.1: calm",
    )


def test_reverting_a_revert_brings_the_change_back(repo):
    repo.history("feat: risky", "git revert --no-edit HEAD", "git revert --no-edit HEAD")
    assert repo.configure("[git]\ncancel_reverts = true").output("generate") == "next: risky"


def test_the_revert_of_a_released_change_is_listed(repo):
    repo.history("feat: risky [v1.0.0]", "git revert --no-edit HEAD")
    assert repo.output("generate", "-u").endswith('### Reverts\n\n- Revert "feat: risky"')


@pytest.mark.parametrize("pick", ["-x", "--no-edit"])
def test_a_cherry_pick_is_listed_in_the_first_release_that_had_it(repo, pick):
    repo.history("feat: base", "git switch -c dev", "feat: big", "fix: urgent", "git switch main")
    repo.history(f"git cherry-pick {pick} dev", "git tag v1.0.0", "git merge dev -m 'Merge dev'")
    assert with_and_without(repo, "dedupe_cherry_picks = true", "generate", "-u") == ("next: big urgent", "next: big")


def test_two_commits_that_merely_share_a_subject_are_both_listed(repo):
    repo.history("fix: typo", "fix: typo").configure("[git]\ndedupe_cherry_picks = true")
    assert repo.output("generate") == "next: typo typo"


def test_a_squash_gives_the_entries_in_its_body_unless_its_title_is_one(repo):
    repo.history("Search (#9)\n\n* feat: index\n\n* wip\n\n* fix(ui): focus", "feat: whole\n\n* fix: part")
    assert with_and_without(repo, "expand_squashes = true") == ("next: whole", "next: index focus whole")


def test_near_misses_are_understood(repo):
    repo.history("🐛 fix: a", ":zap: perf: b", "fix: c\nno gap", "feat!(x): d", "fix: e\n\nBREAKING CHANGES: f")
    repo.configure(
        "[git]\nlenient = true\ncommit_parsers = []",
        "{% for c in commits %}{{ c.group }}/{{ c.breaking }} {% endfor %}",
    )
    assert repo.output("generate") == "fix/false perf/false fix/false feat/true fix/true "


def test_a_note_rewords_a_commit(repo):
    repo.history("feat: base [v1.0.0]", "fix: tpyo", "git notes --ref changelog add -m 'feat: typo'")
    assert with_and_without(repo, "notes_ref = 'refs/notes/changelog'", "generate", "-u", "--bump") == (
        "v1.0.1: tpyo",
        "v1.1.0: typo",
    )


def test_mailmap(repo):
    repo.history("feat: a").write(".mailmap", "Real Name <one@example.com>\n")
    assert with_and_without(repo, "mailmap = true", "generate", "-b", "{{ commits.0.author.name }}") == (
        "Dev One",
        "Real Name",
    )


def test_a_release_can_be_dated_by_its_tag(repo):
    repo.history("feat: a", "git tag -m later v1.0.0")
    assert with_and_without(repo, "release_date = 'tag'", "generate", "-b", "{{ timestamp | date }}") == (
        "2024-01-01",
        "2024-01-02",
    )


def test_first_parent(repo):
    repo.history(
        "feat: a", "git switch -c topic", "fix: detail", "git switch main", "git merge --no-ff topic -m 'feat: b'"
    )
    assert with_and_without(repo, "first_parent = true") == ("next: a detail b", "next: a b")


def test_an_empty_release_can_be_kept(repo):
    repo.history("feat: a [v1.0.0]", "Nothing [v1.0.1]", "fix: b [v1.0.2]")
    assert repo.configure().output("generate") == "v1.0.2: b\nv1.0.0: a"
    assert repo.configure("keep_empty_releases = true").output("generate") == "v1.0.2: b\nv1.0.1:\nv1.0.0: a"


@pytest.mark.parametrize(
    "message",
    ['feat!: redo\n\n* Revert "feat: a"\n\nThis reverts commit {}.', "fix: redo\n\nThis reverts commit {} in part."],
)
def test_a_commit_that_does_more_than_revert_cancels_nothing(repo, message):
    repo.history("feat: a").history(message.format(repo.git("rev-parse", "HEAD")))
    assert repo.configure("[git]\ncancel_reverts = true").output("generate") == "next: a redo"


def test_wrapped_prose_is_no_breaking_change(repo):
    repo.history("feat: a [v1.0.0]", "fix: b\n\nThis is not a\nbreaking change: nothing goes.")
    assert repo.output("next-version") == "v1.0.1"
