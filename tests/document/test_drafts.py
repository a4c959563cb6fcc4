"""What becomes of the top section, its placeholders and its rule in a release."""

import pytest
from updating import SITE, updated

MARCH_FIRST = {"SOURCE_DATE_EPOCH": "1709294400"}
FIRST = "## 1.0.0 (2024-01-01)\n\n- Warp.\n"


@pytest.fixture
def project(repo):
    return repo.history("feat: warp [v1.0.0]", "fix: frays")


def released(repo, text):
    repo.write("CHANGELOG.md", text)
    return updated(repo, "--bump", env=MARCH_FIRST)


@pytest.mark.parametrize("remark", ["(pending)", "(NEXT)", "(noch nicht erschienen)", "(未发布)", "(???)"])
def test_a_remark_in_place_of_the_date_marks_the_unreleased_section(project, remark):
    project.write("CHANGELOG.md", f"## 1.0.1 {remark}\n\n- Hems.\n\n{FIRST}")
    assert updated(project) == f"## 1.0.1 {remark}\n\n- Hems.\n- frays\n\n{FIRST}"
    assert updated(project, "--bump", env=MARCH_FIRST) == f"## 1.0.1 (2024-03-01)\n\n- Hems.\n- frays\n\n{FIRST}"


def test_a_release_tags_the_head_and_not_the_commit_that_planned_it(project):
    project.write("CHANGELOG.md", f"## 1.0.1 (bald)\n\n- Hems.\n\n{FIRST}")
    project.history("git add -A", "git commit -m chore:notes", "fix: knots")
    project.output("release", env=MARCH_FIRST)
    assert project.read("CHANGELOG.md") == f"## 1.0.1 (2024-03-01)\n\n- Hems.\n- frays\n- knots\n\n{FIRST}"


def test_a_tagged_release_with_a_remark_is_finished(project):
    old = f"## 1.0.1 (hotfix)\n\n- Hems.\n\n{FIRST}"
    project.history("fix: hems [v1.0.1]").write("CHANGELOG.md", old)
    assert updated(project) == old
    assert project.output("show") == "- Hems."


def test_a_line_that_each_group_has_stays(project):
    draft = "## Unreleased\n\n### Added\n\n- Hier eintragen.\n\n### Fixed\n\n- Hier eintragen.\n\n"
    assert released(project, draft + FIRST) == f"{draft}## 1.0.1 (2024-03-01)\n\n### Fixed\n\n- frays\n\n{FIRST}"


def test_a_line_that_the_last_release_left_stays(repo):
    draft = "## Unreleased\n\n- Hier eintragen.\n"
    repo.history("feat: warp").write("CHANGELOG.md", f"{draft}\n{FIRST}")
    repo.history("git add -A", "git commit -m chore:notes", "git tag v1.0.0", "fix: frays")
    assert released(repo, f"{draft}- Hems.\n\n{FIRST}") == (
        f"{draft}\n## 1.0.1 (2024-03-01)\n\n- Hems.\n- frays\n\n{FIRST}"
    )


def test_a_planned_version_is_released_without_its_placeholders(project):
    draft = "## 1.0.1 (Next)\n\n### Features\n\n- Your contribution here.\n\n### Fixes\n\n- Hems.\n\n"
    assert released(project, draft + FIRST) == f"## 1.0.1 (2024-03-01)\n\n### Fixes\n\n- Hems.\n- frays\n\n{FIRST}"


def test_a_rule_below_the_unreleased_section_closes_the_release(project):
    assert released(project, f"## Unreleased\n\n- Hems.\n\n---\n\n{FIRST}") == (
        f"## 1.0.1 (2024-03-01)\n\n- Hems.\n- frays\n\n---\n\n{FIRST}"
    )


def compared(old, new):
    return f"[{old}...{new}]({SITE}/compare/{old}...{new})\n\n"


def test_the_comparison_line_is_continued(project):
    old = f"## 1.0.1\n\n{compared('v1.0.0', 'v1.0.1')}- Frays.\n\n## 1.0.0\n\n- Warp.\n"
    project.history("git tag v1.0.1", "fix: knots")
    assert released(project, f"## Unreleased\n\n{compared('v1.0.1', 'HEAD')}- Hems.\n\n{old}") == (
        f"## Unreleased\n\n{compared('v1.0.2', 'HEAD')}"
        f"## 1.0.2\n\n{compared('v1.0.1', 'v1.0.2')}- Hems.\n- knots\n\n{old}"
    )


def test_a_comparison_line_below_the_entries_stays_below(project):
    line = f"**Full Changelog**: {SITE}/compare/"
    old = f"## 1.0.1\n\n- Frays.\n\n{line}v1.0.0...v1.0.1\n\n## 1.0.0\n\n- Warp.\n"
    project.history("git tag v1.0.1", "fix: knots")
    assert released(project, old) == f"## 1.0.2\n\n- knots\n\n{line}v1.0.1...v1.0.2\n\n{old}"
