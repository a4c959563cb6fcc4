import pytest
from harness import PROJECT

PRESETS = sorted(path.stem for path in (PROJECT / "templates").glob("*.toml"))


@pytest.fixture
def project(repo):
    repo.history("feat: begin [v0.1.0]")
    repo.history("feat(api): add paging [v1.0.0]", "fix: close sockets (#3)", "feat!: drop ftp [v2.0.0]", "fix: trim")
    return repo.history("git remote add origin https://github.com/example/demo")


def test_every_template_name_of_git_cliff_is_a_preset(repo):
    assert set(repo.git_cliff("--list-templates").stdout.split()) < set(PRESETS)
    assert repo.output("init", "--list-templates").split() == PRESETS


@pytest.mark.parametrize("preset", PRESETS)
def test_a_preset_lists_every_change_and_can_be_updated_in_place(project, preset):
    name = "CHANGELOG.rst" if "escape_rst" in (PROJECT / f"templates/{preset}.toml").read_text() else "CHANGELOG.md"
    done = project.run("generate", "--offline", "--config", preset, "--output", name)
    assert (done.returncode, done.stderr) == (0, "")
    for text in ("add paging", "close sockets", "drop ftp", "trim", "2.0.0"):
        assert text in project.read(name).lower()
    assert project.output("update", "--offline", "--config", preset, "--check") == ""


def test_init_writes_a_preset_and_overwrites_only_with_force(project):
    project.output("init", "minimal")
    assert "--force" in project.refusal("generate", "--init")
    assert project.read("cliff.toml") == (PROJECT / "templates/minimal.toml").read_text()
    project.output("init", "default", "--force")
    assert project.read("cliff.toml") == (PROJECT / "templates/default.toml").read_text()


def test_a_misspelt_preset_gets_a_suggestion(repo):
    assert "keepachangelog" in repo.refusal("init", "keepchangelog")


def test_the_example_configuration(project):
    project.write("cliff.toml", (PROJECT / "cliff.toml.example").read_bytes())
    done = project.run("generate", "--latest")
    assert done.stderr == ""
    assert done.stdout == (
        "# Changelog\n\n## v2.0.0 - 2024-01-04\n\n### Breaking\n\n- drop ftp\n\n### Fixed\n\n"
        "- close sockets ([#3](https://github.com/example/demo/issues/3))\n\n"
    )
