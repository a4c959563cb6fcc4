import pytest

RULES = r"""[git]
cancel_reverts = true
commit_preprocessors = [{ pattern = ' \(#\d+\)', replace = "" }]
commit_parsers = [{ message = '^chore', skip = true }, { message = '^feat', group = "New" }]
"""


@pytest.fixture
def project(repo):
    repo.history("feat: old", "chore: tidy [v1.0.0]", "Oops", "fix: undone", "git revert --no-edit HEAD")
    return repo.history("feat(ui): zoom (#4)").configure(RULES)


def test_a_listed_commit(project):
    assert project.output("explain").split("\n")[1:] == [
        "release:      unreleased, because no release tag on this branch reaches it",
        r"preprocessor: git.commit_preprocessors[0] ' \(#\d+\)' gives 'feat(ui): zoom'",
        "parsed:       type 'feat', scope 'ui', description 'zoom'",
        "parser:       git.commit_parsers[1] { message = '^feat', group = 'New' } matches",
        "entry:        'zoom' in group 'New', scope 'ui'",
        "version:      calls for a minor release; the next version is v1.1.0, "
        "and without it there would be nothing to release",
    ]


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("HEAD~5", "v1.0.0, because it is the earliest tag that reaches this commit"),
        ("v1.0.0", "git.commit_parsers[0] { message = '^chore', skip = true } matches and says skip"),
        ("HEAD~3", "git.filter_unconventional"),
        ("HEAD~2", "git.cancel_reverts"),
    ],
)
def test_reasons(project, name, reason):
    assert reason in project.output("explain", name)


def test_a_commit_on_another_branch(project):
    project.history("git switch -c topic", "fix: aside", "git switch main")
    assert "does not reach this commit" in project.output("explain", "topic")


def test_generate_warns_in_one_line_and_lists_on_request(project):
    warning = project.run("generate").stderr
    assert (
        warning.count("\n") == 1 and f"changelog explain {project.git('rev-parse', '--short=7', 'HEAD~3')}" in warning
    )
    assert "Oops" in project.run("generate", "-v").stderr
