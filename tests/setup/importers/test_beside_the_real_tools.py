"""The real tool and `changelog release` make the next release of one history, and must leave the same things."""

import re
import shutil

import pytest
from harness import Repo

SEMANTIC_RELEASE = ["semantic-release", "version", "--no-push", "--no-vcs-release", "--skip-build"]
CHANGES = (
    "feat(api): add paging (#7)",
    "fix: close `idle` sockets\n\nThey piled up.\n\nCloses: #3",
    "docs: explain zoom",
    "chore(deps): update the lock file",
    "build(deps): need a newer parser",
    "build(tools): use a newer linter",
    "Tidy up",
    "perf(Tiles): cache the tiles that were drawn last, so that going back to them costs next to nothing at all",
    "refactor: split the server\n\nfix(http): keep the connection open",
    "feat: drop png\n\nBREAKING CHANGE: png tiles are gone,\nso ask for webp",
)
CUSTOMIZE = r"""
name = "cz_customize"
major_version_zero = true
changelog_file = "docs/NEWS.md"
bump_message = "release $new_version, after $current_version"
[tool.commitizen.customize]
bump_pattern = '^\[(new|fix|break)\]'
bump_map = { break = "MAJOR", new = "MINOR", fix = "PATCH" }
commit_parser = '^\[(?P<change_type>new|fix|break)\] (?P<message>.*)'
changelog_pattern = '^\[(new|fix|break)\]'
change_type_map = { new = "Added", fix = "Fixed", break = "Changed" }
change_type_order = ["Fixed", "Added"]
"""
COMMITIZEN_TEMPLATE = """{% for entry in tree %}

## {{ entry.version }} of {{ product }} ({{ entry.date }})

{% for kind, changes in entry.changes.items() %}
{% for change in changes %}
  * {{ kind }}: {{ change.message }} by {{ change.author }}
{% endfor %}
{% endfor %}
{% endfor %}
"""
SEMANTIC_TEMPLATE = """# News
{% for version, release in context.history.released.items() %}
## {{ version.as_tag() }} ({{ release.tagged_date.strftime("%Y-%m-%d") }})
{% for kind, commits in release["elements"] | dictsort if kind != "unknown" %}
{% for commit in commits %}* {{ kind }}: {{ commit.descriptions[0] }} <{{ commit.hexsha | commit_hash_url }}>
{% endfor %}{% endfor %}{% endfor %}
"""
EXCLUDING = r"""
tag_format = "tiles-{version}"
commit_message = "chore: release {version}"
major_on_zero = false
allow_zero_version = true
[tool.semantic_release.commit_parser_options]
patch_tags = ["fix", "perf", "docs"]
[tool.semantic_release.changelog]
exclude_commit_patterns = ['chore.*', 'build\((?!deps\): .+)', 'fix.*']
"""


def newest_section(text):
    lines = [line for line in re.sub(r"\d{4}-\d\d-\d\d", "DATE", text).splitlines() if line.strip()]
    headings = [number for number, line in enumerate(lines) if "(DATE)" in line and "0.4.0" not in line]
    older = [number for number, line in enumerate(lines) if "0.4.0" in line]
    return lines[headings[0] : older[0] if older else None]


def compare(project, tool, command, changelog):
    theirs = Repo(shutil.copytree(project.path, project.path.with_name("theirs")), existing=True)
    done = theirs.execute(command)
    assert done.returncode == 0, done.stderr
    project.switch(tool)
    project.output("release")

    def outcome(repo):
        tag = repo.git("describe", "--tags", "--exact-match")
        changed = repo.git("show", "--name-only", "--format=").split()
        files = {name: repo.read(name) for name in changed if name != changelog}
        kind, subject = repo.git("cat-file", "-t", tag), repo.git("log", "-1", "--format=%s")
        return tag, kind, subject, files, newest_section(repo.read(changelog))

    assert outcome(project) == outcome(theirs)


@pytest.mark.parametrize(
    ("settings", "changelog", "changes"),
    [
        ("annotated_tag = true", "CHANGELOG.md", CHANGES),
        ('changelog_file = "CHANGES.rst"', "CHANGES.rst", ["fix(http): close sockets", "docs!: drop the manual"]),
        ('template = "notes.j2"\nextras = { product = "Tiles" }', "CHANGELOG.md", CHANGES[:3]),
        (CUSTOMIZE, "docs/NEWS.md", ["[new] zoom", "[break] drop png", "[fix] close files", "[doc] explain"]),
    ],
    ids=["defaults", "restructured-text", "own-template", "customize"],
)
def test_commitizen(project, settings, changelog, changes):
    start = '[tool.commitizen]\nversion = "0.4.0"\ntag_format = "v$version"\nversion_files = ["about.py:__version__"]\n'
    about = '__version__ = "0.4.0"\nOLDEST_CLIENT = "0.4.0"\n'
    project.files({".cz.toml": start + settings, "about.py": about, "notes.j2": COMMITIZEN_TEMPLATE, "docs/a": ""})
    project.history("feat: serve tiles [v0.4.0]", *changes)
    compare(project, "commitizen", ["cz", "bump", "--yes", "--changelog"], changelog)


@pytest.mark.parametrize(
    ("settings", "tag", "files"),
    [
        ("", "v0.4.0", {}),
        (EXCLUDING, "tiles-0.4.0", {}),
        ("", "v0.4.0", {"templates/CHANGELOG.md.j2": SEMANTIC_TEMPLATE}),
    ],
    ids=["defaults", "excluding", "own-template"],
)
def test_python_semantic_release(project, settings, tag, files):
    start = (
        '[project]\nname = "tiles"\nversion = "0.4.0"\n[tool.semantic_release]\n'
        'version_toml = ["pyproject.toml:project.version"]\nversion_variables = ["about.py:__version__"]\n'
    )
    about = '__version__ = "0.4.0"\nOLDEST_CLIENT = "0.4.0"\n'
    project.files({"pyproject.toml": start + (settings or 'commit_message = "{version}"'), "about.py": about, **files})
    project.history(f"feat: serve tiles [{tag}]", *CHANGES)
    compare(project, "python-semantic-release", SEMANTIC_RELEASE, "CHANGELOG.md")


def test_python_semantic_release_lists_once_what_a_squash_repeats(project):
    note = "BREAKING CHANGE: png tiles are gone"
    squash = f"feat: drop png (#8)\n\n{note}\n\n* feat: Drop png\n\n{note}\n\n* feat: ask for webp"
    project.files({"pyproject.toml": "[tool.semantic_release]\n"}).history("feat: serve tiles [v0.4.0]", squash)
    compare(project, "python-semantic-release", SEMANTIC_RELEASE, "CHANGELOG.md")
    assert project.read().count("Drop png") == project.read().count("Png tiles are gone") == 1


@pytest.mark.parametrize(
    ("tool", "command", "candidate"),
    [
        ("commitizen", ["cz", "bump", "--yes", "--changelog"], "v0.5.0rc1"),
        ("python-semantic-release", SEMANTIC_RELEASE, "v0.5.0-rc.1"),
    ],
)
def test_a_plain_run_finishes_a_prerelease(project, tool, command, candidate):
    settings = (
        '[tool.commitizen]\nversion_provider = "scm"\ntag_format = "v$version"\n'
        "[tool.semantic_release]\nallow_zero_version = true\n"
    )
    project.files({"pyproject.toml": settings})
    project.history("feat: serve tiles [v0.4.0]", f"feat: zoom [{candidate}]", "fix: close files")
    theirs = Repo(shutil.copytree(project.path, project.path.with_name("theirs")), existing=True)
    done = theirs.execute(command)
    assert done.returncode == 0, done.stderr
    project.switch(tool)
    assert project.output("next-version", "--pre", "rc") == candidate[:-1] + "2"
    assert project.output("release") == theirs.git("describe", "--tags") == "v0.5.0"


def test_python_semantic_release_in_restructured_text(project):
    settings = '[tool.semantic_release.changelog.default_templates]\nchangelog_file = "CHANGELOG.rst"\n'
    project.files({"pyproject.toml": settings}).history("feat: serve tiles [v0.4.0]", CHANGES[0], CHANGES[-1])
    compare(project, "python-semantic-release", SEMANTIC_RELEASE, "CHANGELOG.rst")
