"""What `update` cannot read safely it leaves as it is."""

import pytest
from harness import HEADED
from updating import updated


@pytest.fixture
def project(repo):
    return repo.history("feat: tents [v1.0.0]", "fix: pegs [v1.0.1]")


@pytest.mark.parametrize(
    ("name", "text", "said"),
    [
        (
            "CHANGELOG.md",
            "## Unreleased\n<<<<<<< HEAD\n- a\n=======\n- b\n>>>>>>> side\n",
            "line 2: this is the marker",
        ),
        ("CHANGELOG.md", "---\na: 1\n<<<<<<< HEAD\nb: 2\n=======\n>>>>>>> side\n---\n", "line 3: this is the marker"),
        ("NEWS.org", "* News\n** 1.0.0\n", "line 1: this file is Org"),
        ("CHANGES", "= Changes\n\n== 1.0.0\n", "line 3: this is another markup"),
        ("CHANGES", "tents (1.0.0-1) unstable; urgency=low\n", "line 1: this is another markup"),
        ("CHANGELOG.md", "# Log\n\nv1.0.0:\n- Tents.\n", "line 3: `v1.0.0:` seems to begin a release"),
        ("CHANGELOG.md", "# Log\n\n* 0.9 (2020-01-01)\n", "line 3: `* 0.9"),
        ("CHANGELOG.md", "1.0.1\n+++++\n\n## 1.0.0\n", "line 1: `1.0.1`"),
        ("CHANGELOG.md", "<details><summary>1.0.0</summary>\n\n- Tents.\n</details>\n", "line 1: `<details>"),
        ("ChangeLog", "2024-01-01  Dev One\n\n\t* tent.c: New.\n", "line 1: `2024-01-01"),
    ],
)
def test_the_line_and_the_cure_are_named(project, name, text, said):
    project.write(name, text)
    assert said in project.refusal("update", name)
    assert project.read(name) == text


def test_a_title_that_mentions_a_version_is_no_obstacle(project):
    title = "# Log\n\nWe follow [Semantic Versioning 2.0.0](https://semver.org/spec/v2.0.0.html).\n"
    project.write("CHANGELOG.md", title)
    assert updated(project).startswith(f"{title}\n## v1.0.1 - ")


def test_a_markdown_template_is_not_written_into_restructured_text(project):
    project.configure(body=HEADED).write("CHANGES.rst", "1.0.0\n-----\n")
    assert "no heading in reStructuredText" in project.refusal("update")


def test_a_template_for_another_markup_still_works(project):
    project.configure(body=HEADED.replace("##", "==")).write("NEWS.adoc", "== v1.0.0\n- tents\n")
    assert updated(project, "NEWS.adoc", name="NEWS.adoc") == "== v1.0.1\n- pegs\n\n== v1.0.0\n- tents\n"


def test_two_usual_names_are_asked_about_unless_one_only_points_to_the_other(project):
    project.write("NEWS.md", "## 1.0.0\n")
    project.write("history.rst", "1.0.0\n-----\n")
    assert "NEWS.md and history.rst" in project.refusal("update")
    project.write("history.rst", "See NEWS.md.\n")
    assert "pegs" in updated(project, name="NEWS.md")


def test_the_key_for_the_file_leaves_generate_alone(project):
    project.configure('file = "docs/log.md"', HEADED).write("docs/log.md", "## v1.0.0\n")
    assert "pegs" in project.output("generate") and project.read("docs/log.md") == "## v1.0.0\n"
    assert "pegs" in updated(project, name="docs/log.md") and project.output("show") == "- pegs"


def test_markers_in_an_example_are_no_conflict(project):
    project.write("CHANGELOG.md", "## 1.0.0\n\n```\n<<<<<<< ours\n=======\n>>>>>>> theirs\n```\n")
    assert "pegs" in updated(project)


def test_a_yanked_version_is_not_released_again(project):
    project.history("fix: poles").write("CHANGELOG.md", "## 1.0.2 [YANKED]\n\n- Bad.\n\n## 1.0.1\n")
    assert "has 1.0.2 as yanked" in project.refusal("update", "--tag", "v1.0.2")
