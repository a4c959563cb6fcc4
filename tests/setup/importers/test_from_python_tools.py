"""What the tests beside the real tools leave out: other files, providers and versions of the two Python tools."""

import pytest

LOCK = '[[package]]\nname = "tiles"\nversion = "1.2.0"\nsource = { editable = "." }\n'
PYPROJECT = '[project]\nname = "tiles"\nversion = "1.2.0"\n'


@pytest.mark.parametrize(
    ("files", "changed"),
    [
        ({".cz.json": {"commitizen": {"version": "1.2.0"}}}, [".cz.json"]),
        ({"cz.yaml": "commitizen:\n  version: 1.2.0\n"}, ["cz.yaml"]),
        ({"cz.toml": '[tool.commitizen]\nversion_provider = "scm"\n'}, []),
        ({"cz.toml": '[tool.commitizen]\nversion_provider = "uv"\n', "uv.lock": LOCK}, ["pyproject.toml", "uv.lock"]),
    ],
)
def test_commitizen_s_providers(project, files, changed):
    project.files({"pyproject.toml": PYPROJECT, **files}).history("feat: serve [1.2.0]", "refactor: split")
    assert project.switch("commitizen") == []
    assert project.output("release") == "1.2.1"
    assert project.git("grep", "-l", "1.2.1").split() == sorted(["CHANGELOG.md", *changed])


def test_commitizen_reads_no_entry_out_of_a_merge(project):
    project.history("feat: serve [v1.2.0]", "fix: close files", "Merge pull request #3 from a/b\n\nfix: close files")
    project.switch("commitizen")
    assert project.notes() == ["## v1.2.1 (2024-06-01)", "### Fix", "- close files"]


def test_a_plugin_and_a_template_that_cannot_be_read_are_named(project):
    template = "{% for entry in tree %}{{ entry.version | shout }}{% endfor %}"
    project.files({"cz.toml": '[tool.commitizen]\nname = "cz_gitmoji"\ntemplate = "a.j2"', "a.j2": template})
    assert project.history("fix: a [1.0.0]", "fix: b").switch("commitizen") == ["name", "the template a.j2"]
    assert project.notes()[1:] == ["### Fix", "- b"]


def test_python_semantic_release_7(project):
    settings = "[semantic_release]\nversion_variable = a.py:__version__,b.py:release # Both.\nmajor_on_zero = 'false'\n"
    project.files({"setup.cfg": settings, "a.py": "__version__ = '0.2.0'", "b.py": 'release = "0.2.0"'})
    project.history("feat: serve [v0.2.0]", "fix(http): close files (#4)", "feat!: drop png", "chore: tidy")
    assert project.switch("python-semantic-release") == []
    assert project.notes() == [
        "## v0.3.0 (2024-06-01)",
        "### Feature",
        "* Drop png ([`ID`](~/commit/ID))",
        "### Fix",
        "* **http:** Close files ([#4](~/issues/4)) ([`ID`](~/commit/ID))",
        "### Breaking",
        "* drop png ([`ID`](~/commit/ID))",
    ]
    project.output("release")
    assert (project.read("a.py"), project.read("b.py")) == ("__version__ = '0.3.0'", 'release = "0.3.0"')


def test_python_semantic_release_9_prints_bodies(project):
    project.files({"pyproject.toml": "[tool.semantic_release]", "requirements.txt": "python-semantic-release==9.21.0"})
    project.history("feat: serve [v1.2.0]", "fix: close files\n\nThey piled up.").switch("python-semantic-release")
    assert project.notes()[-1] == "They piled up."


def test_the_first_release_is_masked(project):
    project.history("feat: serve").switch("python-semantic-release")
    assert project.notes() == ["## v1.0.0 (2024-06-01)", "- Initial Release"]


def test_the_emoji_parser(project):
    project.files({"pyproject.toml": '[tool.semantic_release]\ncommit_parser = "emoji"'}).history("Start [v1.2.0]")
    project.switch("python-semantic-release")
    messages = (":boom: a", ":sparkles: a", ":bug: a", ":memo: a", "feat: a")
    assert [project.version_after(each) for each in messages] == ["v2.0.0", "v1.3.0", "v1.2.1", "v1.2.0", "v1.2.0"]
