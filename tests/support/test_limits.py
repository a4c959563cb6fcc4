"""Runaway input is refused with a message, under a cap on memory and processor time."""

import sys

import pytest
from harness import CHANGELOG

from changelog.support import limits

CAPS = "ulimit -t 40; " + "ulimit -v 1500000; " * (sys.platform == "linux")
TEMPLATES = {
    "nested blocks": ("tera", "{% if true %}" * 500 + "{% endif %}" * 500),
    "nested brackets": ("tera", "{{ " + "(" * 5000 + "1" + ")" * 5000 + " }}"),
    "long chain": ("tera", "{{ 1" + " + 1" * 20000 + " }}"),
    "recursion": ("tera", "{% macro m() %}{{ self::m() }}{% endmacro %}{{ self::m() }}"),
    "range": ("tera", "{% for i in range(end=4000000000) %}{% endfor %}"),
    "loops": ("tera", "{% for i in range(end=99999) %}{% for j in range(end=99999) %}{% endfor %}{% endfor %}"),
    "doubling": ("tera", "{% set s = 'x' %}{% for i in range(end=99) %}{% set_global s = s ~ s %}{% endfor %}"),
    "indent": ("tera", "{% set s = 'x' %}" + "{% set s = s | replace(from='x', to='xxxxxxxxxxxxxxxx') %}" * 12),
    "jinja nesting": ("jinja2", "{{ " + "(" * 5000 + "1" + ")" * 5000 + " }}"),
    "jinja recursion": ("jinja2", "{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}"),
    "jinja range": ("jinja2", "{% for i in range(10**10) %}{% endfor %}"),
    "jinja loops": ("jinja2", "{% for i in range(99999) %}{% for j in range(99999) %}{% endfor %}{% endfor %}"),
    "jinja repetition": ("jinja2", "{{ 'x' * 10**10 }}"),
    "jinja power": ("jinja2", "{{ 9 ** (9 ** 9) }}"),
    "jinja padding": ("jinja2", "{{ 'x' | center(10**10) }}"),
    "jinja format": ("jinja2", "{{ '%9999999999s' % 'x' }}"),
    "jinja format method": ("jinja2", "{{ '{:>9999999999}'.format('x') }}"),
    "jinja method": ("jinja2", "{{ 'x'.ljust(10**10) }}"),
    "jinja output": ("jinja2", "{% for i in range(9999) %}{{ 'x' * 10**6 }}{% endfor %}"),
}


def capped(repo, *arguments):
    return repo.execute(["sh", "-c", f'{CAPS}exec "$@"', "sh", *CHANGELOG, *arguments])


def assert_refused(done):
    assert (done.returncode, done.stdout) == (1, "")
    assert "limit" in done.stderr and "memory" not in done.stderr and done.stderr.count("\n") == 1


@pytest.mark.parametrize(("engine", "body"), TEMPLATES.values(), ids=TEMPLATES)
def test_runaway_templates(repo, engine, body):
    assert_refused(capped(repo.history("feat: one").configure(f"engine = '{engine}'", body), "generate"))


@pytest.mark.parametrize("pattern", ["(" * 999 + ")" * 999, "(a{999}){999}{999}", "^fix: (a|aa|aaa)+$"], ids=len)
def test_runaway_patterns(repo, pattern):
    repo.history(f"fix: {'a' * 200}!").configure(f"[git]\ncommit_parsers = [{{ message = '{pattern}' }}]")
    assert_refused(capped(repo, "generate"))


@pytest.mark.parametrize(
    ("words", "size"),
    [
        (["generate", "--config"], limits.CONFIG_BYTES),
        (["generate", "--from-context"], limits.DOCUMENT_BYTES),
        (["update"], limits.DOCUMENT_BYTES),
        (["lint"], limits.DOCUMENT_BYTES),
    ],
    ids=str,
)
def test_oversized_files(repo, words, size):
    with open(repo.history("feat: one").path / "big", "wb") as file:
        file.truncate(size + 1)
    assert_refused(capped(repo, *words, "big"))


@pytest.mark.parametrize("preset", ["default", "cliff"])
def test_long_messages_stall_nothing(repo, preset):
    fillers = ["a ", "`", "[", "(", "_", "http://", "\n", "\nA: b", " ", "\n* fix: a", "&#", "`a``"]
    messages = [f"{kind}: a{filler * 30_000}z" for filler in fillers for kind in ("fix", "chore", "feat!: a\n\nb")]
    commit = "commit refs/heads/main\ncommitter A <a@example.com> {} +0000\ndata <<.\n{}\n.\n"
    repo.git("fast-import", "--quiet", stdin="".join(map(commit.format, range(99), messages)).encode())
    done = capped(repo, "generate", "--config", preset)
    assert done.returncode == 0 and "a a z" in done.stdout
