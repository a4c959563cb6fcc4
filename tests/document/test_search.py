"""Which file is the changelog when no setting names one."""

import pytest
from updating import updated


@pytest.fixture
def project(repo):
    return repo.history("feat: warp [v2023.1]", "feat: weft [v1.0.0]", "fix: frays")


def test_of_two_files_the_one_with_the_latest_release_counts(project):
    project.write("CHANGELOG.md", "## 2023.1\n\n- Warp.\n")
    project.write("NEWS.md", "## 1.0.0\n\n- Weft.\n")
    assert "frays" in updated(project, name="NEWS.md")
    assert "frays" not in project.read("CHANGELOG.md")


@pytest.mark.parametrize(
    ("name", "heading"),
    [("docs/release-notes.md", "## 1.0.0"), ("doc/source/changelog.rst", "1.0.0\n-----"), ("RELEASES.md", "# 1.0.0")],
)
def test_notes_among_the_documentation_are_continued(project, name, heading):
    project.write(name, f"{heading}\n\n- Weft.\n")
    assert "frays" in updated(project, name=name)
    assert not (project.path / "CHANGELOG.md").exists()


def test_a_pointer_is_followed(project):
    project.write("CHANGELOG.md", "Moved to loom/CHANGELOG.md.\n")
    project.write("loom/CHANGELOG.md", "## 1.0.0\n\n- Weft.\n")
    assert "frays" in updated(project, name="loom/CHANGELOG.md")


@pytest.mark.parametrize(("folder", "is_named"), [("loom", True), ("vendor/yarn", False)])
def test_a_changelog_in_another_folder_is_named_when_a_new_one_is_started(project, folder, is_named):
    project.write(f"{folder}/CHANGELOG.md", "## 1.0.0\n\n- Weft.\n")
    assert (f"{folder}/CHANGELOG.md" in project.run("update").stderr) == is_named
    assert "frays" in project.read("CHANGELOG.md")
    assert "warning" not in project.run("update").stderr
