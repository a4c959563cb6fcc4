"""`changelog show`"""

import pytest

TEXT = """# Log

## [Unreleased]

- Soon.

### [1.0.1] - 2024-01-02

By hand, see [the Guide] and [this](https://example.com/inline).

### Fixed

- Knots.

---

## [1.0.0]

- First.

## Older

Gone.

[the guide]: https://example.com/guide
[this]: https://example.com/unused
[1.0.0]: https://example.com/1
"""


@pytest.fixture
def project(repo):
    repo.write("CHANGELOG.md", TEXT.replace("\n", "\r\n"))
    return repo


def test_the_newest_release_comes_with_the_definitions_that_it_uses(project):
    assert project.run("show").stdout == (
        "By hand, see [the Guide] and [this](https://example.com/inline).\n\n### Fixed\n\n- Knots.\n\n"
        "[the guide]: https://example.com/guide\n"
    )


@pytest.mark.parametrize(("name", "notes"), [("v1.0.0", "- First."), ("1.0", "- First."), ("unreleased", "- Soon.")])
def test_a_named_section(project, name, notes):
    assert project.output("show", name) == notes


def test_restructured_text(repo):
    repo.write(
        "docs/log.rst", "1.0.0\n-----\n\n- See `the guide`_.\n\n0.9.0\n-----\n\n.. _the guide: https://a.example\n"
    )
    assert repo.output("show", "--file", "docs/log.rst") == "- See `the guide`_.\n\n.. _the guide: https://a.example"


def test_what_is_not_there_is_an_error(project):
    assert "no section for 9.9.9" in project.refusal("show", "9.9.9")
    assert "no changelog NEWS.md" in project.refusal("show", "--file", "NEWS.md")


def test_the_tag_of_a_package_chooses_its_changelog(repo):
    repo.write("cliff.toml", '[[package]]\nname = "api"\npath = "api"\n')
    repo.write("CHANGELOG.md", "## 1.0.0\n\n- The whole.\n")
    repo.write("api/CHANGELOG.md", "## 1.0.0\n\n- The part.\n")
    assert (repo.output("show", "v1.0.0"), repo.output("show", "api-v1.0.0")) == ("- The whole.", "- The part.")


def test_a_group_called_development_is_part_of_its_release(repo):
    repo.write("CHANGELOG.md", "## 1.0.0\n\n- A.\n\n### Development\n\n- B.\n")
    assert repo.output("show") == "- A.\n\n### Development\n\n- B."


@pytest.mark.parametrize(
    ("name", "heading", "notes", "definitions"),
    [
        ("NEWS.md", "## {}", "- A[^1].", '[^1]: See [b],\n    twice.\n\n[b]:\n  https://example.com "B"'),
        ("NEWS.rst", "{}\n-----", "- A [1]_ |b|.", ".. [1] One,\n   two.\n\n.. |b| replace:: B"),
    ],
)
def test_footnotes_and_long_definitions_come_along(repo, name, heading, notes, definitions):
    repo.write(name, f"{heading.format('1.1.0')}\n\n{notes}\n\n{heading.format('1.0.0')}\n\n- Z.\n\n{definitions}\n")
    assert repo.output("show") == f"{notes}\n\n{definitions}"
