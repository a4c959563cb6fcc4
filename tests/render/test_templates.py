"""Both engines' errors and sandboxes. test_generated_input.py compares Tera's behaviour with git-cliff."""

import pytest

from changelog import ChangelogError, get_releases, load_config, render_releases


@pytest.fixture
def render(repo):
    repo.history("feat(ui): one_two <b>", "fix: three [v1.0.0]").configure()

    def render(body, engine="tera", **keys):
        overrides = {f"changelog.{key}": value for key, value in {"body": body, "engine": engine, **keys}.items()}
        config = load_config(workdir=repo.path, overrides=overrides)
        return render_releases(get_releases(config), config)

    return render


@pytest.mark.parametrize(
    ("body", "text"),
    [
        ("{{ 1 + 2 | int }} {{ 7 / 2 }} {{ [1, 'a'] }} {{ true }}", "3 3.5 [1, a] true"),
        ("{{ 'a\\n' ~ 1 }}", "a\\n1"),
        ("{% set n = 0 %}{% for c in commits %}{% set n = 1 %}{% endfor %}{{ n }}", "0"),
        ("{% set n = 0 %}{% for c in commits %}{% set_global n = n + 1 %}{% endfor %}{{ n }}", "2"),
        ("{% for k, v in commits | group_by(attribute='group') %}{{ k }} {% endfor %}", "feat fix "),
        ("{% if not 1 == 'a' %}yes{% else %}no{% endif %}", "no"),
        ("{{ commits.0.message | escape_markdown }}", "one_two \\<b>"),
    ],
)
def test_tera(render, repo, body, text):
    repo.configure("[git]\ncommit_parsers = []")
    assert render(body) == text
    assert "escape_markdown" in body or repo.git_cliff("--body", body).stdout == text


@pytest.mark.parametrize("engine", ["tera", "jinja2"])
@pytest.mark.parametrize(
    ("fault", "named"),
    [("{{ commits[0].scoop }}", "scoop"), ("{{ version | shout }}", "shout"), ("{% endfor %}", "endfor")],
)
def test_an_error_names_the_template_the_line_and_the_culprit(render, engine, fault, named):
    with pytest.raises(ChangelogError, match=f"changelog.body, line 3.*{named}"):
        render(f"a\nb\n{fault}\nd", engine)


@pytest.mark.parametrize("engine", ["tera", "jinja2"])
@pytest.mark.parametrize(
    "path", ["commits[0].revision", "commits[0].measure", "version.__class__", "previous.__dict__"]
)
def test_templates_see_the_context_and_nothing_behind_it(render, engine, path):
    with pytest.raises(ChangelogError):
        render(f"{{{{ {path} }}}}", engine)


def test_jinja2_includes_files_beside_the_configuration_and_no_others(render, repo):
    repo.write("parts/entry.j2", "{{ commit.message | upper_first }};")
    assert render("{% for commit in commits %}{% include 'parts/entry.j2' %}{% endfor %}", "jinja2") == (
        "One_two <b>;Three;"
    )
    for name in ("../home/.gitconfig", ".git/config"):
        with pytest.raises(ChangelogError, match="no file"):
            render(f"{{% include '{name}' %}}", "jinja2")


def test_format_normalises_markdown(render):
    assert render("Title\n=====\n* a\n* b\n\n\n", format=True) == "# Title\n\n- a\n- b\n"


def test_get_env_tells_that_a_forge_token_is_set_but_not_what_it_is(render, monkeypatch):
    monkeypatch.setenv("GITHUB_TOKEN", "hunter2")
    assert render('{{ get_env(name="GITHUB_TOKEN") }} {{ get_env(name="GITEA_TOKEN", default="none") }}') == "*** none"
