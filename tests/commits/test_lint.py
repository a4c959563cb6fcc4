import pytest

from changelog import load_config
from changelog.commits.lint import lint_message

SCISSORS = "------------------------ >8 ------------------------"


def fault_in(repo, message, settings=""):
    result = lint_message(message, load_config(workdir=repo.configure(settings).path))
    return result and result[1]


@pytest.mark.parametrize(
    "message",
    ["fix(a/b)!: c\n\nd\n\nRefs: 1", "Merge branch 'x'", 'Revert "feat: x"', "fixup! y", "squash! y", "amend! y"],
)
def test_conventional_messages_and_gits_own_pass(repo, message):
    assert fault_in(repo, message) is None


@pytest.mark.parametrize(
    ("message", "offset", "correction"),
    [
        ("fix the leak", 3, "fix: the leak"),
        ("feat (api): paging", 4, "feat(api): paging"),
        ("feat(api: paging", 4, "feat(api): paging"),
        ("feat!(api): paging", 5, "feat(api)!: paging"),
        ("fix: leak\nin the pool", 10, "fix: leak\n\nin the pool"),
        ("fix(a)(b): c", 6, None),
        ("Tidy up", 0, None),
        ("", 0, None),
    ],
)
def test_a_fault_has_a_place_and_an_evident_correction(repo, message, offset, correction):
    assert fault_in(repo, message)[1:] == (offset, correction)


def test_types_and_scopes_can_be_restricted(repo):
    settings = "[lint]\ntypes = ['feat', 'fix']\nscopes = ['api', 'web']"
    assert fault_in(repo, "feat(api, web): a", settings) is None
    assert fault_in(repo, "feet: a", settings).correction == "feat: a"
    assert "`db`" in fault_in(repo, "fix(api,db): a", settings).problem


def test_preprocessors_and_leniency_apply_as_in_generate(repo):
    settings = r"""[git]
lenient = true
commit_preprocessors = [{ pattern = '^\[\w+-\d+\] ', replace = "" }]"""
    assert fault_in(repo, "[ABC-1] fix: a", settings) is fault_in(repo, "✨ feat: a", settings) is None
    assert fault_in(repo, "✨ feat: a")


def test_a_failure_points_at_the_fault(repo):
    assert repo.refusal("lint", "--message", "fix(db) leak").split("\n") == [
        "message:1:8: `:` must follow the scope",
        "    fix(db) leak",
        "           ^",
        "  did you mean:",
        "    fix(db): leak",
        "",
    ]


def test_a_file_is_read_as_git_would(repo):
    repo.configure().git("config", "core.commentChar", ";")
    assert repo.output("lint", repo.write("m", f"; hint\n\nfix: a\n; more\n; {SCISSORS}\ndiff --git\n")) == ""
    assert "# not a comment" in repo.refusal("lint", repo.write("m", "# not a comment\n\nfix: a\n"))


@pytest.mark.parametrize(("subject", "status"), [("fix: a", 0), ("Fixed a", 1)])
def test_a_replace_command_reads_a_message_file_once(repo, tmp_path, subject, status):
    seen = tmp_path / "seen"
    repo.configure(f"[git]\ncommit_preprocessors = [{{ pattern = '.', replace_command = 'tee -a {seen}' }}]")
    assert repo.run("lint", repo.write("m", f"{subject}\n\n# a hint\n")).returncode == status
    assert seen.read_text() == subject


def test_a_range_reports_every_faulty_commit(repo):
    repo.history("Old and bad [v1.0.0]", "Bad one", "fix: good", "Bad two")
    report = repo.refusal("lint", "--range", "v1.0.0..HEAD")
    assert [text in report for text in ("Old and bad", "Bad one", "good", "Bad two")] == [False, True, False, True]


@pytest.mark.parametrize(
    ("message", "settings"),
    [
        ("revert: a", "[lint]\ntypes = ['fix']"),
        ("fix: a\nfix: b", "[git]\nsplit_commits = true"),
        ("Title\n\n* fix: a", "[git]\nexpand_squashes = true"),
    ],
)
def test_what_generate_accepts_passes(repo, message, settings):
    assert fault_in(repo, message, settings) is None


@pytest.mark.parametrize(
    ("message", "passes"),
    [
        ("Merged in topic/zoom (pull request #8)\n\nAdd zoom", True),
        ("Merge pull request 'Add zoom' (#8) from zoom into main", True),
        ("Merged PR 7: feat: zoom", True),
        ('Merged PR 7: Revert "Add zoom"', True),
        ('Reapply "Add zoom" (#9)', True),
        (f"revert {'e' * 40}\n\nrevert Add zoom", True),
        ("Merged PR 7: did things", False),
        ("Pull request #7: did things", False),
        ("Merge the two caches", False),
        ("Revert to the old cache", False),
        ("Bump ink from 4 to 5\n\n<details>\n\n* fix: theirs\n</details>", False),
    ],
)
def test_only_a_forges_own_words_pass_unread(repo, message, passes):
    assert (fault_in(repo, message, "[git]\nexpand_squashes = true") is None) == passes


def test_a_range_reads_the_titles_of_squashes_and_what_people_wrote_on_merges(repo):
    repo.history("feat: a [v1.0.0]", "Merged in a (pull request #1)\n\nSquashed")
    for title in ("Merged PR 2: Forged", "Handwritten"):
        repo.history("git switch -C topic", "fix: b", "git switch main", f"git merge --no-ff topic -m '{title}'")
    report = repo.refusal("lint", "--range", "v1.0.0..")
    assert [text in report for text in ("Squashed", "Forged", "Handwritten")] == [True, False, True]


def test_strict_rejects_a_fixup_and_an_empty_range(repo):
    repo.history("feat: a [v1.0.0]", "fixup! feat: a")
    assert repo.output("lint", "--range", "v1.0.0..") == ""
    assert "--autosquash" in repo.refusal("lint", "--strict", "--range", "v1.0.0..")
    lax = repo.run("lint", "--range", "HEAD..v1.0.0")
    assert lax.returncode == 0 and "holds no commit" in lax.stderr
    assert "holds no commit" in repo.refusal("lint", "--strict", "--range", "HEAD..v1.0.0")


def test_no_grammar_is_wanted_where_it_is_off(repo):
    settings = "[git]\nconventional_commits = false"
    assert fault_in(repo, "Tidy up\nat last", settings) is None
    assert "empty" in fault_in(repo, "", settings).problem
