"""The next version after an import is the one that the old tool would have released."""

import pytest

START = "feat: serve tiles [v1.2.0]"
NOTE = "\n\nBREAKING CHANGE: gone"


def with_rules(project, *rules):
    settings = {"plugins": [["@semantic-release/commit-analyzer", {"releaseRules": rules}]]}
    return project.files({".releaserc.json": settings}).history(START).switch("semantic-release")


def test_release_false_discards_only_the_rules_before_it(project):
    with_rules(
        project,
        {"type": "feat", "release": "minor"},
        {"subject": "*draft*", "release": False},
        {"scope": "deps", "release": "patch"},
    )
    messages = ("feat(deps): a", "feat(deps): a draft", "feat: a draft", "fix: a")
    assert [project.version_after(each) for each in messages] == ["v1.3.0", "v1.2.1", "v1.2.0", "v1.2.1"]


def test_a_major_rule_ends_the_search(project):
    with_rules(project, {"breaking": True, "release": "major"}, {"type": "chore", "release": False})
    messages = ("chore: a" + NOTE, "chore: a", "chore: a [skip release]" + NOTE)
    assert [project.version_after(each) for each in messages] == ["v2.0.0", "v1.2.0", "v1.2.0"]


def test_a_negated_glob_is_named(project):
    left_out = with_rules(project, {"type": "chore", "scope": "!deps", "release": "patch"})
    assert left_out == ["@semantic-release/commit-analyzer.releaseRules.scope"]


def test_the_default_rules_of_semantic_release(project):
    project.history(START).switch("semantic-release")
    versions = {
        "FIX: a": "v1.2.1",
        "FEAT: a": "v1.3.0",
        "Feat: a": "v1.2.0",
        "feat:a": "v1.2.0",
        "feat: a\n\n[Release Skip]": "v1.2.0",
        "fix: a\n\nBreaking change: gone": "v2.0.0",
        "Tidy up" + NOTE: "v2.0.0",
    }
    assert {message: project.version_after(message) for message in versions} == versions


@pytest.mark.parametrize(
    ("pin", "setting", "version", "is_named"),
    [
        ("==10.7.0", "", "v1.0.0", True),
        ("==10.7.0", "allow_zero_version = true", "v0.4.1", False),
        ("==9.21.1", "", "v0.4.1", False),
        ("", "allow_zero_version = false", "v1.0.0", True),
        ("", "", "v0.4.1", True),
    ],
)
def test_allow_zero_version(project, pin, setting, version, is_named):
    project.files(
        {"pyproject.toml": f"[tool.semantic_release]\n{setting}", "requirements.txt": f"python-semantic-release{pin}"}
    )
    project.history("feat: serve tiles [v0.4.0]", "fix: close files")
    assert ("allow_zero_version" in project.run("init", "--from", "python-semantic-release").stderr) == is_named
    assert project.output("next-version") == version
    project.history("fix: one more [v1.0.0]", "fix: and another")
    assert project.output("next-version") == "v1.0.1"


@pytest.mark.parametrize("start", [START, "feat: serve tiles"])
@pytest.mark.parametrize(
    ("tool", "files"),
    [
        ("standard-version", {"package.json": {"version": "2.3.0"}}),
        ("commitizen", {".cz.toml": '[tool.commitizen]\nversion = "2.3.0"\ntag_format = "v$version"\n'}),
        (
            "release-please",
            {"release-please-config.json": {"packages": {".": {}}}, ".release-please-manifest.json": {".": "2.3.0"}},
        ),
    ],
)
def test_a_version_without_a_tag_is_raised_once(project, tool, files, start):
    project.files(files).history(start, "feat: zoom").switch(tool)
    assert project.files({}).output("release") == "v2.4.0"
    assert project.version_after("fix: close files") == "v2.4.1"


def test_an_untagged_version_is_no_release_by_itself(project):
    project.history(START).write("cliff.toml", 'extends = "angular"\n[bump]\nuntagged_version = "2.3.0"')
    assert [project.version_after(each) for each in ("docs: a", "fix: a")] == ["v1.2.0", "v2.3.1"]
    project.write("cliff.toml", '[bump]\nuntagged_version = "soon"')
    assert "bump.untagged_version, `soon`, is no version" in project.refusal("next-version")


def workflow(step, **job):
    return {".github/workflows/release.yml": {"jobs": {"ship": {**job, "steps": [step]}}}}


@pytest.mark.parametrize(
    "caller",
    [
        {"package.json": {"version": "9.0.0", "scripts": {"ship": "cd web && semantic-release"}}},
        workflow({"run": "npm i -g semantic-release\n(cd docs; make)\ncd ./web/\nnpx semantic-release@24"}),
        workflow({"run": "npm run release", "working-directory": "web"}),
        workflow({"run": "yarn semantic-release"}, defaults={"run": {"working-directory": "web"}}),
        workflow({"uses": "cycjimmy/semantic-release-action@v4", "with": {"working_directory": "web"}}),
    ],
)
def test_a_tool_that_runs_in_a_subfolder(project, caller):
    plugins = [f"@semantic-release/{name}" for name in ("commit-analyzer", "changelog", "npm", "git")]
    package = {"version": "1.2.0", "scripts": {"release": "semantic-release"}}
    settings = {"tagFormat": "web-${version}", "plugins": plugins}
    project.files({**caller, "web/package.json": package, "web/.releaserc": settings})
    project.history("feat: serve tiles [web-1.2.0]", "feat: zoom")
    assert project.switch("semantic-release") == []
    assert project.files({}).output("release") == "web-1.3.0"
    assert project.git("show", "--name-only", "--format=").split() == ["web/CHANGELOG.md", "web/package.json"]


def test_runs_in_several_folders_are_named(project):
    scripts = {"a": "cd web && semantic-release", "b": "semantic-release", "c": "cd .. && semantic-release"}
    project.files({"package.json": {"scripts": scripts}, "web/a": ""})
    assert project.switch("semantic-release") == ["the run in web"]


def test_standard_version_in_a_subfolder_takes_the_settings_above_it(project):
    root = {"scripts": {"ship": "cd web && standard-version"}}
    project.files({"package.json": root, ".versionrc": {"tagPrefix": "r"}, "web/package.json": {"version": "1.2.0"}})
    project.history("feat: serve tiles [r1.2.0]", "feat: zoom").switch("standard-version")
    assert project.files({}).output("release") == "r1.3.0"
    assert "1.3.0" in project.read("web/package.json")


def test_standard_version_takes_a_feature_in_capitals_for_a_patch(project):
    project.history(START).switch("standard-version")
    assert [project.version_after(each) for each in ("FEAT: a", "feat: a")] == ["v1.2.1", "v1.3.0"]


def test_a_subject_rule_also_reads_a_commit_without_a_type(project):
    with_rules(project, {"subject": "*tiles*", "release": "minor"})
    assert [project.version_after(each) for each in ("Draw tiles", "docs(tiles): a")] == ["v1.3.0", "v1.2.0"]
