import pytest


@pytest.mark.parametrize(("tool", "level"), [("standard-version", "###"), ("commit-and-tag-version", "##")])
def test_the_defaults(project, tool, level):
    project.history("feat: serve tiles [v0.4.0]", "feat: add zoom", "perf: cache tiles").switch(tool)
    assert project.notes() == [
        f"{level} [0.4.1](~/compare/v0.4.0...v0.4.1) (2024-06-01)",
        "### Features",
        "* add zoom ([ID](~/commit/ID))",
    ]
    assert project.version_after("feat!: drop png") == "v0.5.0"


def test_any_commit_makes_a_release(project):
    project.files({"package.json": {"version": "1.2.0"}}).history("feat: serve tiles [v1.2.0]", "Tidy up")
    project.switch("standard-version")
    assert project.output("release") == "v1.2.1"
    assert project.git("log", "-1", "--format=%s") == "chore(release): 1.2.1"
    assert "### [1.2.1]" in project.read() and "Tidy" not in project.read()


def test_types_links_and_files(project):
    settings = {
        "types": [{"type": "chore", "scope": "deps", "section": "Updates"}, {"type": "chore", "hidden": True}],
        "issuePrefixes": ["MAP-"],
        "issueUrlFormat": "https://tracker.example.com/{{prefix}}{{id}}",
        "bumpFiles": [
            {"filename": "VERSION", "type": "plain-text"},
            "app/build.gradle",
            {"filename": "action.yml", "updater": "update.js"},
        ],
        "scripts": {"postbump": "touch ran"},
    }
    package = {"standard-version": {"infile": "NEWS.md"}, "scripts": {"release": "standard-version -t tiles-"}}
    files = {"VERSION": "1.2.0", "app/build.gradle": "version = '1.2.0'\n", "action.yml": "image: tiles:1.2.0\n"}
    project.files({".versionrc": settings, "package.json": package, **files})
    project.history("feat: serve [tiles-1.2.0]", "chore(deps): update for MAP-12", "chore: tidy")
    assert project.switch("standard-version") == ["scripts", "bumpFiles.updater"]
    assert project.notes()[1:] == [
        "### Updates",
        "* **deps:** update for [MAP-12](https://tracker.example.com/MAP-12) ([ID](~/commit/ID))",
    ]
    assert project.output("release") == "tiles-1.2.1"
    assert project.git("grep", "-l", "1.2.1").split() == ["NEWS.md", "VERSION", "action.yml", "app/build.gradle"]
