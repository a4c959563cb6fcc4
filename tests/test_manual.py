"""The manual's examples run, and it names every key and flag."""

import re
import sys
from typing import get_args

import pytest
from harness import PROJECT

from changelog import Config
from changelog.cli import COMMANDS, load_command
from changelog.config.presets import presets
from changelog.config.validate import keys_of
from changelog.model.context import RELEASE_FIELDS
from changelog.render.helpers import HELPER_FILTERS
from changelog.support import limits

PAGES = {path.name: path.read_text() for path in [PROJECT / "README.md", *sorted(PROJECT.glob("docs/*.md"))]}
# The first would ask a forge, so it has its own test here. tests/formats runs the second, which needs sample files.
RUN_ELSEWHERE = ("forges.md", "sources.md")
NOT_OURS = ("pip ", "pipx ", "gh ", "make ")


def examples(*languages):
    return [
        pytest.param(text, id=f"{name}-{number}")
        for name, page in PAGES.items()
        for number, (language, text) in enumerate(re.findall(r"(?ms)^```(\w+)\n(.*?)^```$", page))
        if language in languages and name not in RUN_ELSEWHERE and not text.startswith(NOT_OURS)
    ]


@pytest.fixture
def sample(repo):
    return repo.history(
        "feat: serve files [v1.0.0]",
        "feat(api): add paging",
        "chore: tidy imports",
        "fix(http): close idle sockets (#14)",
    )


def shell(repo, script, **options):
    done = repo.execute(["bash", "-e", "-c", script], **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("text", examples("console"))
def test_a_transcript_is_true(sample, text):
    for command, shown in re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", text):
        assert shell(sample, command).rstrip("\n") == shown.rstrip("\n")


@pytest.mark.parametrize("text", examples("sh"))
def test_a_script_runs(sample, text):
    assert shell(sample, text) or sample.git("status", "--porcelain")


@pytest.mark.parametrize("text", examples("python"))
def test_a_program_runs(sample, text):
    assert "add paging v1.1.0" in sample.execute([sys.executable, "-c", text]).stdout


@pytest.mark.parametrize("text", examples("toml"))
def test_a_configuration_works_without_a_warning(sample, text):
    sample.write("cliff.toml", text)
    done = sample.run("generate")
    assert done.stderr == "" and "paging" in done.stdout


def test_the_forge_examples_run_offline(sample):
    page, offline = PAGES["forges.md"], {"GIT_CLIFF_OFFLINE": "true"}
    [command] = re.findall(r"(?m)^    (.*changelog generate.*)$", page)
    assert "serve files" in shell(sample, command, env=offline).lower()
    [table] = re.findall(r"(?ms)^```toml\n(.*?)^```$", page)
    done = sample.configure(table, "{{ forge.url }}").run("generate", "--latest", env=offline)
    assert (done.stdout, done.stderr) == ("https://git.example.com/group/subgroup/project", "")


def undocumented(names):
    """Any page may describe a name, as code."""
    text = "\n".join(PAGES.values())
    written = " ".join(re.findall(r"`[^`\n]+`", text))
    return sorted(set(names) - set(re.findall(r"[\w-]+", written)))


def keys_in(kind):
    for argument in get_args(kind):
        yield from keys_in(argument)
    for name, inner in keys_of(kind).items() if hasattr(kind, "_fields") else ():
        yield name
        yield from keys_in(inner)


@pytest.mark.parametrize("table", keys_of(Config))
def test_every_key_is_documented(table):
    keys = {table, *keys_in(keys_of(Config)[table])}
    assert undocumented(keys) == []


@pytest.mark.parametrize("command", COMMANDS)
def test_every_flag_is_documented_and_in_the_help(repo, command):
    flags = [name for flag in load_command(command).flags for name in flag.names]
    assert undocumented(flags) == []
    shown = repo.output(*command.split(), "--help", env={"COLUMNS": "200"})
    assert "Examples:" in shown and [flag for flag in flags if flag not in shown] == []


def test_every_preset_helper_field_and_limit_is_documented():
    assert undocumented([*presets(), *HELPER_FILTERS, *RELEASE_FIELDS]) == []
    assert undocumented(filter(str.isupper, vars(limits))) == ["CACHE_DAYS", "MIB"]


def test_every_link_between_pages_leads_somewhere():
    for name, page in PAGES.items():
        folder = PROJECT if name == "README.md" else PROJECT / "docs"
        for file, anchor in re.findall(r"\]\(([\w./]*)(?:#([\w-]+))?\)", page):
            target = folder / (file or name)
            assert target.exists(), (name, file)
            if anchor:
                headings = re.findall(r"(?m)^#+ (.*)", target.read_text())
                assert anchor in [heading.lower().replace(" ", "-") for heading in headings], (name, anchor)


@pytest.mark.parametrize(("typed", "offered"), [("prev", "preview"), ("update --rel", "--released-only")])
def test_shell_completion(repo, typed, offered):
    variables = {"_CHANGELOG_COMPLETE": "complete_bash", "COMP_WORDS": f"changelog {typed}"}
    assert repo.output(env={**variables, "COMP_CWORD": str(len(typed.split()))}) == offered
