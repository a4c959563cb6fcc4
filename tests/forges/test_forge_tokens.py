"""A token goes to the API that the user chose, and nowhere else."""

import zlib
from base64 import b64encode
from pathlib import Path

import pytest
from hosted_project import person
from loopback import Answer
from served_project import CREDITS, TOKEN

from changelog import ChangelogError, get_releases, load_config

WITH_TOKEN = {"remote.github.token": TOKEN}


def credentials(server):
    return {request.headers["Authorization"] for request in server.requests}


def test_a_token_that_the_server_echoes_is_in_no_output_log_or_cache(small, host):
    small.pulls[0].title = f"Rotate {TOKEN}"
    served = host(small)
    done = served.repo.run("generate", "--context", "-vv", env={"GITHUB_TOKEN": TOKEN})
    cached = [zlib.decompress(path.read_bytes()).decode() for path in Path.home().rglob("*.reply")]
    assert credentials(served.server) == {f"Bearer {TOKEN}"}
    assert "Rotate ***" in done.stdout and "/repos/acme/demo/pulls" in done.stderr and cached
    assert TOKEN not in "".join([done.stdout, done.stderr, *cached])


@pytest.mark.parametrize(
    ("forge", "token", "pair"),
    [
        ("azure_devops", TOKEN, f":{TOKEN}"),
        ("azure_devops", "eyJhbGciOi.eyJzdWIiOi.c2lnbmVk", None),
        ("bitbucket", f"ann@example.com:{TOKEN}", f"ann@example.com:{TOKEN}"),
        ("bitbucket", TOKEN, None),
    ],
)
def test_each_kind_of_token_is_sent_as_its_forge_wants_it_and_masked(small, host, forge, token, pair):
    header = f"Basic {b64encode(pair.encode()).decode()}" if pair else f"Bearer {token}"
    small.pulls[1].title = f"{header} {token.rpartition(':')[2]}"
    served = host(small, forge)
    [release] = served.releases({f"remote.{forge}.token": token}, latest=True)
    assert credentials(served.server) == {header}
    assert release.commits[0].remote.pr_title == f"{header.split()[0]} *** ***"


def test_a_refused_bitbucket_token_gets_the_form_of_an_api_token(small, host):
    served = host(small, "bitbucket")
    served.server.answer = lambda _: Answer(status=401)
    with pytest.raises(ChangelogError, match="EMAIL:TOKEN"):
        served.releases({"remote.bitbucket.token": TOKEN})


def test_a_template_cannot_read_the_token(small, host):
    text = host(small).configure(f'token = "{TOKEN}"', "{{ __tera_context }}{{ remote | json_encode }}").text()
    assert "acme" in text and TOKEN not in text


def test_an_error_quotes_neither_the_token_nor_a_password(small, host):
    served = host(small)
    served.server.answer = lambda _: Answer({"message": f"{TOKEN} has expired"}, 401)
    with pytest.raises(ChangelogError, match=r"\*\*\* has expired") as caught:
        served.releases(WITH_TOKEN | {"remote.github.api_url": served.api_url.replace("//", "//me:hunter2@")})
    assert "hunter2" not in str(caught.value)


def test_a_token_that_cannot_be_sent_is_refused_unquoted(small, host):
    with pytest.raises(ChangelogError, match="check GITHUB_TOKEN or --github-token") as caught:
        host(small).releases({"remote.github.token": f"{TOKEN}\nmore"})
    assert TOKEN not in str(caught.value)


def test_a_redirect_to_another_site_drops_the_token(small, host, serve):
    served = host(small)
    other = serve(served.api)
    served.server.answer = lambda request: Answer(b"", 307, {"Location": request._replace(site=other.url).url_with()})
    assert served.text(WITH_TOKEN, latest=True) == "v1.1.0: bob#2"
    assert (credentials(served.server), credentials(other)) == ({f"Bearer {TOKEN}"}, {None})


@pytest.mark.parametrize("forge", ["github", "bitbucket"])
def test_a_paging_link_to_another_site_is_read_from_the_first(project, host, serve, forge):
    for _ in range(120):
        project.squash(person("ann"))
    served = host(project, forge)
    other = serve(served.api)
    served.server.answer = lambda request: served.api(request._replace(site=other.url))
    [release] = served.releases({f"remote.{forge}.token": TOKEN})
    assert [commit.remote.pr_number for commit in release.commits] == list(range(1, 121))
    assert other.requests == []


@pytest.fixture
def published(serve):
    """The URL of a configuration with this text."""
    return lambda text: serve(lambda _: Answer(text.encode())).url + "/cliff.toml"


def test_a_downloaded_api_url_gets_no_token(small, host, published):
    served = host(small)
    url = published(f"[changelog]\nbody = '''{CREDITS}'''\n{served.table()}")
    done = served.repo.run("generate", "--latest", "--config-url", url, env={"GITHUB_TOKEN": TOKEN})
    assert done.stdout.strip() == "v1.1.0: bob#2"
    assert f"the token is not sent to {served.api_url}" in done.stderr and "set GITHUB_API_URL" in done.stderr
    assert credentials(served.server) == {None}


def test_a_downloaded_web_url_gets_no_token(small, host, published):
    served = host(small, "gitea")
    url = published(served.table().replace("api_url", "web_url"))
    get_releases(load_config(url=url, workdir=served.repo.path, overrides={"remote.gitea.token": TOKEN}))
    assert credentials(served.server) == {None}


@pytest.mark.parametrize("variable", ["GITHUB_API_URL", "GIT_CLIFF__REMOTE__GITHUB__API_URL"])
def test_the_user_can_vouch_for_an_api_url(small, host, published, monkeypatch, variable):
    served = host(small)
    monkeypatch.setenv(variable, served.api_url)
    get_releases(load_config(url=published(served.table()), workdir=served.repo.path, overrides=WITH_TOKEN))
    assert credentials(served.server) == {f"Bearer {TOKEN}"}


def test_a_downloaded_configuration_runs_commands_only_when_allowed(repo, published):
    repo.history("feat: one")
    url = published(
        "[changelog]\nbody = '{{ commits.0.message }}'\n"
        "postprocessors = [{ pattern = '.*', replace_command = 'touch after; cat' }]\n"
        "[git]\ncommit_preprocessors = [{ pattern = '.*', replace_command = 'touch before; cat' }]\n"
    )
    traces = [repo.path / "before", repo.path / "after"]
    done = repo.run("generate", "--config-url", url)
    assert done.stdout.strip() == "one" and "pass --allow-exec" in done.stderr
    assert not any(trace.exists() for trace in traces)
    assert repo.output("generate", "--config-url", url, "--allow-exec") == "one"
    assert all(trace.exists() for trace in traces)


@pytest.mark.parametrize("output", [".git/hooks/pre-commit", "../outside", "~/profile"])
def test_a_downloaded_configuration_writes_only_to_ordinary_files_of_the_project(repo, published, output):
    url = published(f"[changelog]\noutput = '{output}'")
    assert "may not write" in repo.history("feat: one").refusal("generate", "--config-url", url, "--no-exec")


def test_a_download_is_retried(serve, pauses):
    answers = [Answer(status=503), Answer(b"[changelog]\nbody = 'fetched'")]
    server = serve(lambda _: answers.pop(0))
    assert load_config(url=server.url, overrides=WITH_TOKEN).changelog.body == "fetched"
    assert credentials(server) == {None}


@pytest.mark.parametrize(
    ("answer", "cause"), [(Answer(status=404), "answered 404"), (Answer(b"#" * 5_000_000), "limit of 4 MiB")]
)
def test_a_failed_download_names_the_flag_but_no_secret_of_its_url(serve, answer, cause):
    with pytest.raises(ChangelogError, match=f"{cause}; check --config-url") as caught:
        load_config(url=f"{serve(lambda _: answer).url}/cliff.toml?token={TOKEN}")
    assert TOKEN not in str(caught.value)
