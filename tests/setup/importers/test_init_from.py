"""What `init --from` does for every tool."""

import pytest
from markdown_it import MarkdownIt

from changelog.setup.importers.common.javascript import Code, exported_value

TOOLS = ("release-please", "commitizen", "python-semantic-release", "semantic-release", "standard-version")


def test_plain_init_mentions_the_tool_and_from_overwrites_only_with_force(project):
    project.write("package.json", '{"devDependencies": {"standard-version": "^9"}}')
    assert "changelog init --from standard-version" in project.run("init").stderr
    assert "--force" in project.refusal("init", "--from", "standard-version")
    project.output("init", "--from", "standard-version", "--force")
    assert 'extends = "standard-version"' in project.read("cliff.toml")


def test_plain_init_passes_over_a_broken_file_of_another_tool(project):
    project.write(".releaserc.json", "{")
    assert project.run("init").stderr == "wrote cliff.toml\n"


@pytest.mark.parametrize(
    ("tool", "name", "text", "message"),
    [
        ("comitizen", "a", "", "`commitizen`"),
        ("release-please", "release-please-config.json", '{"packages": ', "cannot read release-please-config.json"),
        ("release-please", "release-please-config.json", '{"packages": []}', "packages must be a table"),
        ("commitizen", ".cz.toml", "[tool.commitizen]\nmajor_version_zero = 7", "major_version_zero must be true"),
        ("semantic-release", ".releaserc", "a: [secret", "not valid YAML"),
        ("standard-version", ".versionrc.js", "module.exports = { a: [1", "cannot read .versionrc.js"),
    ],
)
def test_bad_input_gets_one_message_and_no_file(project, tool, name, text, message):
    project.write(name, text)
    assert message in project.refusal("init", "--from", tool)
    assert not (project.path / "cliff.toml").exists()


def test_a_key_s_name_stays_a_comment(project):
    project.files({".versionrc": {"a\n[git]\nskip_tags = '.'": 1}}).history("feat: a [v1.0.0]", "fix: b")
    project.switch("standard-version")
    assert "\n[git]" not in project.read("cliff.toml")


def test_the_tool_s_changelog_is_named_where_another_file_could_be_taken_for_it(project):
    project.files({"HISTORY.md": "## 0.1.0\n"}).history("feat: a [v1.0.0]", "fix: b").switch("commitizen")
    project.output("release")
    assert project.git("show", "--name-only", "--format=") == "CHANGELOG.md"


def test_tags_that_do_not_match_get_a_remark(project):
    assert "no tag matches" in project.history("feat: a [1.0.0]").run("init", "--from", "semantic-release").stderr


def test_the_form_of_the_newest_headings_is_kept(project):
    heading = "## [v{0}](https://github.com/example/demo/releases/tag/v{0}) - 2024-01-01\n\n* a\n\n"
    project.files({"CHANGELOG.md": heading.format("1.1.0") + heading.format("1.0.0")})
    project.history("feat: a [v1.1.0]", "fix: b").switch("python-semantic-release")
    assert project.notes()[0] == "## [v1.1.1](~/releases/tag/v1.1.1) - 2024-06-01"


@pytest.mark.parametrize("tool", TOOLS)
def test_releases_go_on_and_leave_nothing_to_update(project, tool):
    project.files({"CHANGELOG.md": ""}).history("feat: serve [v1.0.0]", "fix: close files", "chore: tidy", "Plain")
    project.switch(tool)
    assert project.output("release") == "v1.0.1"
    before = project.read()
    assert project.history("feat: zoom", "test: try").output("release") == "v1.1.0"
    assert project.read().endswith(before.partition("1.0.1")[2])
    assert project.output("update", "--check") == ""


@pytest.mark.parametrize("tool", TOOLS)
def test_commit_text_stays_text(project, tool):
    note = "see\n\n## 9.9.9\n\n<script>x</script>\n\n```\nopen"
    project.history(
        "feat: start [v1.0.0]",
        "fix: keep `<code>` and drop <img src=x>\x1b[31m",
        "fix(`): pair `<b>` up",
        f"fix: {'long ' * 17}`a line that breaks at <div> in code`",
        f"feat: break\n\nBREAKING CHANGE: {note}",
    ).switch(tool)
    text = project.output("generate", "--strip", "all")
    page = MarkdownIt().render(text)
    assert "<code>&lt;code&gt;</code>" in page and "\x1b" not in text
    assert not any(tag in page for tag in ("<img", "<b>", "<div", "<script", ">9.9.9</h"))
    assert page.count("1.0.0 (2024-01-01)</h") == 1


@pytest.mark.parametrize(
    ("source", "value"),
    [
        (
            r"""module.exports = { 'a-b': "x\n\u00e9" + `y`, c: [1, true, null,], }""",
            {"a-b": "x\néy", "c": [1, True, None]},
        ),
        (
            "const a = [1]\nconst b = { a }\n/* } */ export default { ...b, c: [...a, 2] } satisfies T",
            {"a": [1], "c": [1, 2]},
        ),
        (
            "module.exports = { a: `${b}`, c() { return [1, 2] }, d: x ? 1 : 2, e: 3 }",
            {"a": Code, "c": Code, "d": Code, "e": 3},
        ),
        ("const a = [1]\na.push(2)\nmodule.exports = a", [1, Code]),
        ("module.exports = make({ a: 1 })", Code),
    ],
)
def test_javascript_literals(source, value):
    def marked(item):
        if isinstance(item, dict):
            return {key: marked(each) for key, each in item.items()}
        if isinstance(item, list):
            return [marked(each) for each in item]
        return Code if isinstance(item, Code) else item

    assert marked(exported_value(source)) == value


@pytest.mark.parametrize(
    ("tool", "holder", "others"),
    [
        ("release-please", "setup.py", {"pyproject.toml": "[tool.black]\n"}),
        ("standard-version", "package.json", {"manifest.json": {"name": "Tiles"}}),
        ("standard-version", "bower.json", {"package.json": {"private": True}, "package-lock.json": {"packages": {}}}),
    ],
)
def test_a_manifest_without_a_version_does_not_stop_the_release(project, tool, holder, others):
    text = 'setup(version="%s")\n' if holder == "setup.py" else '{"version": "%s"}'
    project.files({holder: text % "1.2.0", **others}).history("feat: serve tiles [v1.2.0]", "feat: zoom").switch(tool)
    assert project.output("release") == "v1.3.0"
    assert project.git("show", "--name-only", "--format=").split() == ["CHANGELOG.md", holder]
    assert project.read(holder) == text % "1.3.0"
