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
