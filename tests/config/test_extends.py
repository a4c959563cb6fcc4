"""A file that is laid over a preset."""

import pytest

import changelog


@pytest.fixture
def project(repo):
    return repo.history("feat: serve [v1.0.0]", "fix: hang [old-1]", "Tidy up")


def test_a_file_that_only_extends_the_default_gives_the_default_notes(project):
    notes = project.output("generate")
    project.write("cliff.toml", 'extends = "default"')
    done = project.run("generate")
    assert (done.stdout.strip("\n"), done.stderr) == (notes, "")


def test_tables_merge_and_lists_replace(project):
    project.write("cliff.toml", "extends = 'default'\n[git]\ncommit_parsers = [{ message = '^Tidy', group = 'Care' }]")
    config = changelog.load_config(workdir=project.path)
    assert config.git.cancel_reverts and len(config.git.commit_parsers) == 1
    assert "### Care\n\n- Tidy up" in project.output("generate")


@pytest.mark.parametrize(
    ("keys", "start"),
    [
        ("body = '{{ version | default(value=1) }};'", "# Changelog\n\n1;v1.0.0;"),
        ("body = '{{ version or 1 }};'\nengine = 'jinja2'", "# Changelog\n\n1;v1.0.0;"),
        ("header = '{{ nope | default(value=7) }}'\nheader_marker = ''", "7\n## Unreleased"),
        ("engine = 'tera'", "# Changelog\n\n## Unreleased"),
    ],
)
def test_each_template_keeps_the_engine_of_the_file_that_holds_it(repo, keys, start):
    repo.history("feat: serve [v1.0.0]", "fix: hang").write("cliff.toml", f"extends = 'default'\n[changelog]\n{keys}")
    assert repo.output("generate").startswith(start)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("extends = 'default'", False),
        ("extends = 'default'\nchangelog.body = 'mine'", True),
        ("extends = 'keepachangelog'", True),
    ],
)
def test_only_the_default_preset_leaves_the_layout_open(repo, text, expected):
    repo.write("cliff.toml", text)
    assert changelog.load_config(workdir=repo.path).provenance.has_own_template is expected


@pytest.mark.parametrize(
    ("value", "message"), [("'defualt'", "`default`"), ("['default']", "one preset"), ("'../a.toml'", "no preset")]
)
def test_only_a_preset_can_be_extended(project, value, message):
    project.write("cliff.toml", f"extends = {value}")
    said = project.refusal("generate")
    assert "cliff.toml: `extends`" in said and message in said
