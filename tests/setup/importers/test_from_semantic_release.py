import pytest

CHANGES = (
    "feat: serve tiles [v1.2.0]",
    "fix(http): Close sockets\n\nFixes #3, other/repo#4",
    "fix: allow zoom (#5)",
    "feat: drop png\nBREAKING CHANGE: use webp\n\nAll of it.\n\nCloses #6",
    "docs: explain zoom",
)


def test_the_defaults_are_the_angular_preset_and_no_changelog(project):
    project.files({"package.json": {"version": "0.0.0-development"}}).history(*CHANGES)
    assert project.switch("semantic-release") == []
    assert project.notes() == [
        "# [2.0.0](~/compare/v1.2.0...v2.0.0) (2024-06-01)",
        "### Bug Fixes",
        "* allow zoom ([#5](~/issues/5)) ([ID](~/commit/ID))",
        "* **http:** Close sockets ([ID](~/commit/ID)), closes [#3](~/issues/3) "
        "[other/repo#4](https://github.com/other/repo/issues/4)",
        "### Features",
        "* drop png ([ID](~/commit/ID)), closes [#6](~/issues/6)",
        "### BREAKING CHANGES",
        "* use webp",
        "All of it.",
    ]
    head = project.git("rev-parse", "HEAD")
    assert project.output("release") == "v2.0.0"
    assert project.git("rev-parse", "v2.0.0") == head


def test_release_rules_reach_hidden_types(project):
    project.files(
        {
            ".releaserc.yml": """
plugins:
  - - "@semantic-release/commit-analyzer"
    - releaseRules:
        - {type: chore, scope: "{deps,core-*}", release: patch}
        - {type: refactor, release: minor}
        - {scope: no-release, release: false}
        - {tag: Docs, release: patch}
"""
        }
    ).history(CHANGES[0])
    assert project.switch("semantic-release") == ["@semantic-release/commit-analyzer.releaseRules.tag"]
    messages = ("chore(core-ui): a", "chore: a", "refactor: a", "refactor(no-release): a", "perf: a")
    assert [project.version_after(each) for each in messages] == ["v1.2.1", "v1.2.0", "v1.3.0", "v1.2.0", "v1.2.1"]
    assert project.notes("--with-commit", "chore(deps): a") == ["## [1.2.1](~/compare/v1.2.0...v1.2.1) (2024-06-01)"]


def test_a_javascript_configuration_is_read_and_never_run(project):
    script = """
require("fs").writeFileSync("ran", "")
const types = [{ type: 'docs', section: 'Manual' }, { type: "fix", section: "Mended" }]  // In this order.
module.exports = {
  tagFormat: 'tiles@${version}', preset: "conventionalcommits", branches: pick(/[},]/),
  presetConfig: { types, commitUrlFormat: "https://code.example.com/{{hash}}" },
  plugins: [
    "@semantic-release/npm",
    ["@semantic-release/changelog", { changelogFile: "docs/NEWS.md", changelogTitle: "# News of {{ tiles }}" }],
    ["@semantic-release/exec", { prepareCmd: "touch ran" }],
    ["@semantic-release/git", { assets: ["docs/*", "package.json", "FORMULA"], message: "ship ${nextRelease.gitTag}" }],
  ],
}"""
    project.files(
        {"release.config.js": script, "package.json": {"version": "1.2.0"}, "FORMULA": "v: 1.2.0", "docs/a": ""}
    )
    project.history("feat: serve tiles [tiles@1.2.0]", "fix: close files", "docs: explain zoom")
    assert project.switch("semantic-release") == [
        "branches (computed by code, which is never run)",
        "the plugin @semantic-release/exec",
    ]
    assert project.notes()[1:] == [
        "### Manual",
        "* explain zoom ([ID](https://code.example.com/ID))",
        "### Mended",
        "* close files ([ID](https://code.example.com/ID))",
    ]
    assert project.output("release") == "tiles@1.2.1"
    assert project.git("log", "-1", "--format=%s") == "ship tiles@1.2.1"
    assert project.read("docs/NEWS.md").startswith("# News of {{ tiles }}\n")
    assert project.read("FORMULA") == "v: 1.2.1" and "1.2.1" in project.read("package.json")
    assert not (project.path / "ran").exists()


@pytest.mark.parametrize(
    "files",
    [
        {"package.json": {"release": {"tagFormat": "r${version}"}}},
        {".releaserc": '{\n\t"tagFormat": "r${version}"\n}'},
        {".releaserc": "tagFormat: r${version}"},
        {"release.config.mjs": "const config = { tagFormat: 'r${version}' };\nexport default config;"},
        {".releaserc.json": {"extends": "./shared"}, "shared.js": "module.exports = { tagFormat: 'r${version}' }"},
    ],
)
def test_each_place_of_the_configuration(project, files):
    assert project.files(files).history("feat: a [r1.0.0]", "feat: b [v5.0.0]").switch("semantic-release") == []
    assert project.output("next-version") == "r1.1.0"


def test_the_changelog_stands_in_for_a_shared_configuration(project):
    published = "## [1.2.0](x) (2024-01-01)\n\n### Documentation\n\n* explain\n"
    project.files({".releaserc": "extends: '@team/config'", "CHANGELOG.md": published})
    assert project.history(*CHANGES[:2], CHANGES[-1]).switch("semantic-release") == ["extends"]
    assert [line for line in project.notes() if "###" in line] == ["### Bug Fixes", "### Documentation"]


def test_the_changelog_tells_which_types_a_shared_configuration_releases(project):
    published = "## [1.2.1](x)\n\n### Build System\n\n* a\n\n## [1.2.0](x)\n\n### Features\n\n* b\n\n### Tests\n\n* c\n"
    project.files({".releaserc": "extends: '@team/config'", "CHANGELOG.md": published})
    project.history("build: a [v1.2.1]").switch("semantic-release")
    assert [project.version_after(each) for each in ("build: d", "test: d")] == ["v1.2.2", "v1.2.1"]


def test_only_committed_files_of_the_replace_plugin_get_the_version(project):
    replacement = {"files": ["./src/about.js", "./lib/about.js"], "from": "v = '.*'", "to": "${nextRelease.version}"}
    plugins = [
        ["semantic-release-replace-plugin", {"replacements": [replacement]}],
        ["@semantic-release/git", {"assets": ["src"]}],
    ]
    project.files({".releaserc": {"plugins": plugins}, "src/about.js": "v = '1.2.0'"})
    project.history("feat: serve tiles [v1.2.0]", "feat: zoom").switch("semantic-release")
    assert project.output("release") == "v1.3.0"
    assert project.read("src/about.js") == "v = '1.3.0'"
