"""The same repository, configuration and flags give the same bytes as the real git-cliff."""

import json
import re
import shlex

import pytest
from harness import HEADED, Repo

from changelog.cli import load_command

CONFIGURATION = r'''
[changelog]
header = "# History of {{ releases | length }}\n"
body = """
{% macro link(commit) %}{{ commit.id | truncate(length=7, end="") }}{% endmacro %}\
## {{ version | default(value="next") | trim_start_matches(pat="v") }} after {{ previous.version | default(value="-") }}
{% if message %}> {{ message }}{% endif %}
{% for group, commits in commits | group_by(attribute="group") %}
    ### {{ group | striptags | trim | upper_first }}
    {% for commit in commits | sort(attribute="message") -%}
        - {% if commit.scope %}*{{ commit.scope }}* {% endif %}{{ commit.message | split(pat="\n") | first }} \
        {{ self::link(commit=commit) }} {{ commit.author.timestamp | date(format="%b %-d") }}\
        {% for link in commit.links %} [{{ link.text }}]({{ link.href }}){% endfor %}\
        {% if commit.breaking %} !{{ commit.breaking_description }}{% endif %}
    {% endfor %}\
{% endfor %}
"""
footer = "<!-- OWNER -->"
postprocessors = [{ pattern = 'OWNER', replace = "the team" }]

[git]
commit_preprocessors = [{ pattern = '\((\w+ )?#(?<n>\d+)\)', replace = "(PR ${n})" }]
commit_parsers = [
  { footer = '^Changelog: ?skip', skip = true },
  { message = '^feat', group = "<!-- 0 -->features", default_scope = "core" },
  { body = '.*security', group = "security" },
  { message = '^(fix|perf)', group = "$1 work" },
  { field = "author.name", pattern = "One", group = "rest" },
]
link_parsers = [{ pattern = 'RFC(\d+)', text = "rfc $1", href = "https://example.com/rfc$1" }]
'''


@pytest.fixture
def project(repo):
    repo.history("lib| feat(api): read RFC9110 (#4)", "lib| Not conventional", "git tag -m 'First release' v1.0.0")
    repo.history("git switch -c topic", "web| fix: quote names\n\nA security matter.\n\nRefs #7", "git switch main")
    repo.history("lib| perf(db)!: batch writes\n\nBREAKING CHANGE: no autocommit", "git merge topic -m 'Merge topic'")
    repo.history("web| docs: typo\n\nChangelog: skip [v1.1.0]", "lib| feat: émoji 🎉\n\nfix: second line [v2.0.0]")
    repo.history("web| fix: last (issue #9)").write("cliff.toml", CONFIGURATION)
    return repo


def assert_same(repo, *flags, **options):
    theirs, ours = repo.git_cliff(*flags, **options), repo.run("generate", "--offline", *flags, **options)
    assert theirs.returncode == 0 and theirs.stdout.strip(), theirs.stderr
    assert (ours.returncode, ours.stdout) == (0, theirs.stdout)


@pytest.mark.parametrize(
    "flags",
    [
        "",
        "--latest --strip all",
        "-u -t v3.0.0 --sort newest",
        "--bump",
        "--bump minor -u",
        "--bumped-version",
        "--include-path web/** --include-path lib/** --exclude-path lib/file6",
        "--skip-tags v1.1 --with-tag-message hello",
        "--ignore-tags v1.1",
        "--limit-tags 2",
        "--with-commit 'feat: invented' -u",
    ],
)
def test_flags(project, flags):
    assert_same(project, *shlex.split(flags))


@pytest.mark.parametrize(
    "settings",
    [
        {"GIT__SPLIT_COMMITS": "true"},
        {"GIT__FILTER_UNCONVENTIONAL": "false", "GIT__LIMIT_COMMITS": "5"},
        {"GIT__CONVENTIONAL_COMMITS": "false", "CHANGELOG__TRIM": "false"},
    ],
    ids=str,
)
def test_keys_set_by_variables(project, settings):
    assert_same(project, env={f"GIT_CLIFF__{key}": value for key, value in settings.items()})


def test_ignore_files(project):
    project.write(".cliffignore", f"# noise\n{project.git('rev-parse', 'HEAD')}\n")
    project.write(".git-blame-ignore-revs", project.git("rev-parse", "v2.0.0"))
    assert_same(project)


def test_replace_command(project):
    project.configure("[git]\ncommit_preprocessors = [{ pattern = '.*', replace_command = 'tr a-e A-E' }]")
    assert_same(project)
    assert_same(project, "--no-exec")


def test_an_empty_file_takes_git_cliffs_defaults(project):
    project.write("cliff.toml", "")
    assert_same(project)


def test_several_repositories(project, tmp_path):
    Repo(tmp_path / "other").history("feat: elsewhere [v0.1.0]")
    assert_same(project, "-r", ".", "../other")


def test_context_is_equal_and_either_tool_renders_the_others(project):
    flags = {"env": {"GIT_CLIFF__GIT__FILTER_UNCONVENTIONAL": "false"}}
    theirs, ours = project.git_cliff("-x", **flags).stdout, project.output("generate", "-x", **flags)
    assert json.loads(ours) == json.loads(theirs)
    project.write("theirs.json", theirs)
    project.write("ours.json", ours)
    expected = project.git_cliff(**flags).stdout
    assert project.run("generate", "--from-context", "theirs.json", **flags).stdout == expected
    assert project.git_cliff("--from-context", "ours.json", **flags).stdout == expected


@pytest.mark.parametrize(
    "old", ["# Log\n\n## v2.0.0\n- last\n", "## v1.1.0\n- reworded\n", "## In the beginning\n- a\n"]
)
@pytest.mark.parametrize("flags", [["-u"], ["-u", "-t", "v3.0.0"]], ids=str)
def test_prepend(project, old, flags):
    """The first file has an entry that reads like a new one."""
    project.configure('header = "# Log\\n\\n"', HEADED.replace("c.message", "c.message | truncate(length=4, end='')"))
    for name in ("theirs.md", "ours.md"):
        project.write(name, old)
    project.git_cliff(*flags, "-p", "theirs.md")
    project.output("generate", *flags, "-p", "ours.md")
    assert project.read("ours.md") == project.read("theirs.md") != old


def test_the_first_release_of_a_package_with_no_commits(project):
    assert_same(project, "--include-path", "new/**", "--tag", "v0.1.0")


def test_the_default_file_name_falls_back_on_the_manifest(project):
    (project.path / "cliff.toml").unlink()
    project.write("pyproject.toml", "[tool.git-cliff.changelog]\nbody = 'from the manifest'")
    assert_same(project, "--config", "cliff.toml")


def test_submodules(repo, tmp_path):
    library = Repo(tmp_path / "library").history("feat: inner one")
    repo.history("feat: outer [v1.0.0]", f"git -c protocol.file.allow=always submodule add {library.path} lib")
    repo.history("feat: add the library [v1.1.0]")
    Repo(repo.path / "lib", existing=True).history("src| fix: inner two", "src| chore: inner three")
    repo.history("git add lib", "fix: raise the library [v1.2.0]")
    body = "{{ version }}{% for path, commits in submodule_commits %} {{ path }}:{% for c in commits %}"
    repo.configure("[git]\nrecurse_submodules = true", body + " {{ c.message }}{% endfor %}{% endfor %}\n")
    assert "v1.2.0 lib: inner three inner two" in repo.output("generate")
    assert_same(repo)
    assert_same(repo, "--latest")


def test_every_flag_of_git_cliff_is_taken(repo):
    listed = re.findall(r"(?m)^ +(?:(-\w), )?(--[\w-]+)", repo.git_cliff("--help").stdout)
    ours = {name for flag in load_command("generate").flags for name in flag.names}
    assert len(listed) > 40
    assert {name for pair in listed for name in pair} - ours == {"", "-h", "--help"}
