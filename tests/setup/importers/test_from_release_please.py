import json

import pytest

CONFIG, MANIFEST = "release-please-config.json", ".release-please-manifest.json"


def test_the_defaults(project):
    project.history(
        "feat: serve tiles [v1.2.0]",
        "fix: allow a < b in `<tiles>` (#4)\n\nFixes #9",
        "feat(api): page, thanks to @someone\n\nperf: cache pages",
        "docs: explain zoom",
        "chore!: drop node 16\n\nBREAKING CHANGE: it needs\nnode 18\n\nMore words.",
        "fix: bump a parser\n\n<li>\nfeat!: someone else's change</li>",
    )
    assert project.switch("release-please") == []
    assert project.notes() == [
        "## [2.0.0](~/compare/v1.2.0...v2.0.0) (2024-06-01)",
        "### ⚠ BREAKING CHANGES",
        "* it needs node 18",
        "### Features",
        "* **api:** page, thanks to [@someone](https://github.com/someone) ([ID](~/commit/ID))",
        "### Bug Fixes",
        "* allow a &lt; b in `<tiles>` ([#4](~/issues/4)) ([ID](~/commit/ID)), closes [#9](~/issues/9)",
        "* bump a parser ([ID](~/commit/ID))",
        "### Performance Improvements",
        "* cache pages ([ID](~/commit/ID))",
        "### Miscellaneous Chores",
        "* drop node 16 ([ID](~/commit/ID))",
    ]


def test_versions_below_one_and_hidden_types(project):
    sections = [{"type": "feat", "section": "New"}, {"type": "docs", "section": "Manual"}]
    package = {"bump-minor-pre-major": True, "changelog-sections": sections, "draft": True}
    project.files({CONFIG: {"bump-patch-for-minor-pre-major": True, "label": "x", "packages": {".": package}}})
    project.history("feat: serve tiles [v0.0.3]")
    assert project.switch("release-please") == ["label", 'packages.".".draft']
    messages = ("feat!: a", "feat: a", "docs: a", "fix: a", "chore: a\n\nRelease-As: 2.0.0")
    assert [project.version_after(each) for each in messages] == ["v0.1.0", "v0.0.4", "v0.0.4", "v0.0.3", "v2.0.0"]


def test_a_python_project_gets_its_files_and_markers(project):
    extra = ["README.md", {"type": "json", "path": "app.json", "jsonpath": "$.about.version"}, "absent.txt"]
    project.files(
        {
            CONFIG: {"pull-request-title-pattern": "release: ${version}", "packages": {".": {"extra-files": extra}}},
            MANIFEST: {".": "1.2.0"},
            "pyproject.toml": '[project]\nname = "map-tiles"\nversion = "1.2.0"\n',
            "src/map_tiles/__init__.py": '__version__ = "1.2.0"\n',
            "src/map_tiles/deep/version.py": '__version__ = "1.2.0"\n',
            "README.md": "New in 1.2.0\nInstall 1.2.0 <!-- x-release-please-version -->\n",
            "app.json": {"about": {"version": "1.2.0"}},
        }
    )
    project.history("feat: serve tiles [v1.2.0]", "docs: explain zoom").switch("release-please")
    assert project.output("release") == "v1.2.1"
    assert project.git("log", "-1", "--format=%s") == "release: 1.2.1"
    assert project.git("grep", "-h", "1.2.0", "--", ":!CHANGELOG.md") == "New in 1.2.0"
    assert "### Documentation" in project.read()


@pytest.mark.parametrize(
    ("kind", "name", "text"),
    [
        ("simple", "version.txt", "VERSION\n"),
        ("ruby", "lib/map/tiles/version.rb", 'module Tiles\n  NUMBER = "VERSION"\nend\n'),
        ("dart", "pubspec.yaml", "name: tiles\nversion: VERSION\n"),
        ("elixir", "mix.exs", '[version: "VERSION", elixir: "~> 1.2.0"]\n'),
        (
            "maven",
            "pom.xml",
            "<project>\n<parent>\n    <version>1.2.0</version>\n</parent>\n  <version>VERSION</version></project>",
        ),
        ("helm", "Chart.yaml", "name: tiles\nversion: VERSION\nappVersion: 1.2.0\n"),
        ("bazel", "MODULE.bazel", 'module(name = "a", version = "VERSION")\nbazel_dep(version = "1.2.0")\n'),
    ],
)
def test_a_release_type_in_the_inputs_of_the_action(project, kind, name, text):
    step = {"uses": "googleapis/release-please-action@v3", "with": {"release-type": kind, "package-name": "map-tiles"}}
    project.files(
        {".github/workflows/a.yml": {"jobs": {"a": {"steps": [step]}}}, name: text.replace("VERSION", "1.2.0")}
    )
    assert project.history("feat: serve tiles [v1.2.0]", "feat: zoom").switch("release-please") == []
    assert project.output("release", "--no-commit") == "v1.3.0"
    assert project.read(name) == text.replace("VERSION", "1.3.0")


def test_the_settings_of_the_app(project):
    project.files({".github/release-please.yml": "releaseType: go\nbumpMinorPreMajor: true\nhandleGHRelease: true\n"})
    assert project.history("feat: serve tiles [v0.2.0]").switch("release-please") == []
    assert project.version_after("feat!: drop png") == "v0.3.0"


def test_a_monorepo(project):
    packages = {
        ".": {"release-type": "go", "exclude-paths": ["web", "api"]},
        "web": {"release-type": "node", "bump-minor-pre-major": True},
        "api": {"component": "server", "tag-separator": "/", "changelog-path": "NEWS.md"},
    }
    project.files(
        {
            CONFIG: {"packages": packages, "plugins": ["node-workspace"]},
            MANIFEST: {".": "1.0.0", "web": "0.1.0"},
            "web/package.json": {"name": "@demo/site", "version": "0.1.0"},
        }
    )
    project.history("feat: start [v1.0.0, site-v0.1.0]", "web| feat!: redo", "api| feat: serve", "fix: build")
    assert project.switch("release-please") == []
    assert project.output("release", "--all-packages").split() == ["v1.0.1", "site-v0.2.0", "server/v1.0.0"]
    assert json.loads(project.read(MANIFEST)) == {".": "1.0.1", "web": "0.2.0"}
    assert json.loads(project.read("web/package.json"))["version"] == "0.2.0"
    assert "serve" in project.read("api/NEWS.md") and "serve" not in project.read()


def test_a_cargo_workspace_gives_each_crate_its_version(project):
    crate = 'name = "%s"\nversion = "1.2.0"\n'
    files = {f"crates/{name}/Cargo.toml": "[package]\n" + crate % name for name in "ab"}
    files["Cargo.toml"] = '[workspace]\nmembers = ["crates/*"]\n'
    files["Cargo.lock"] = "".join("[[package]]\n" + crate % name for name in "ab")
    project.files(files).history("feat: serve tiles [v1.2.0]", "feat: zoom").switch("release-please")
    assert project.output("release") == "v1.3.0"
    assert {name: project.read(name) for name in files} == {k: v.replace("1.2.0", "1.3.0") for k, v in files.items()}


def test_a_workspace_plugin_keeps_the_lock_at_the_top(project):
    lock = '{"packages": {"": {"version": "0.1.0"}, "web": {"version": "%s"}}}'
    project.files(
        {
            CONFIG: {"packages": {"web": {"release-type": "node"}}, "plugins": [{"type": "node-workspace"}]},
            "web/package.json": {"name": "web", "version": "0.1.0"},
            "package-lock.json": lock % "0.1.0",
        }
    )
    project.history("feat: start [web-v0.1.0]", "web| fix: redo").switch("release-please")
    assert project.output("release", "--all-packages") == "web-v0.1.1"
    assert project.read("package-lock.json") == lock % "0.1.1"
