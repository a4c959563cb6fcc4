"""When a forge is asked, and how flags, variables and keys reach it."""

import ssl

import pytest
import trustme
from forge_apis import APIS
from served_project import CREDITS, TOKEN

from changelog import ChangelogError


@pytest.mark.parametrize("through", ["flags", "variables"])
def test_each_forge_takes_its_repository_token_and_url(small, host, through):
    forges = [host(small, forge) for forge in APIS]
    small.repo.configure(body=" ".join(f"{{{{ commits.0.{forge}.pr_number }}}}" for forge in APIS))
    flags, variables = [], {f"{each.forge.upper()}_API_URL": each.api_url for each in forges}
    for each in forges:
        for name, value in (("repo", f"{each.api.owner}/demo"), ("token", TOKEN + each.forge)):
            if through == "flags":
                flags += [f"--{each.forge.replace('_', '-')}-{name}", value]
            else:
                variables[f"{each.forge}_{name}".upper()] = value
    assert small.repo.output("generate", "--latest", *flags, env=variables) == "2 2 2 2 2"
    for each in forges:
        assert {request.headers["Authorization"] for request in each.requests} == {f"Bearer {TOKEN}{each.forge}"}


def test_the_url_variable_beats_the_key(small, host, monkeypatch, only_loopback):
    served = host(small)
    monkeypatch.setenv("GITHUB_API_URL", served.api_url + "/")
    assert served.text({"remote.github.api_url": only_loopback}, latest=True) == "v1.1.0: bob#2"


def test_a_subgroup_may_be_written_as_git_cliff_needs_it(small, host):
    served = host(small, "gitlab")
    named = {"remote.gitlab.owner": "acme", "remote.gitlab.repo": "tools%2Fdemo"}
    assert served.text(named, latest=True) == "v1.1.0: Bob#2"


@pytest.mark.parametrize(
    ("key", "value", "said"),
    [
        ("api_url", "example.com", "remote.github.api_url is not the address of an API"),
        ("api_url", "ftp://127.0.0.1", "remote.github.api_url is not the address of an API"),
        ("api_url", "http://127.0.0.1:99999", "remote.github.api_url is not the address of an API"),
        ("http_timeout", "0s", "remote.github.http_timeout leaves no time"),
    ],
)
def test_a_bad_setting_is_named(small, host, key, value, said):
    with pytest.raises(ChangelogError, match=said):
        host(small).releases({f"remote.github.{key}": value})


@pytest.mark.parametrize(
    ("body", "is_tracked", "is_asked"), [(CREDITS, True, True), (CREDITS, False, False), ("{{ version }}", True, False)]
)
def test_the_tracked_remote_is_asked_if_a_template_reads_it(small, host, monkeypatch, body, is_tracked, is_asked):
    served = host(small)
    monkeypatch.setenv("GITHUB_API_URL", served.api_url)
    repo = served.repo.configure(body=body)
    repo.git("remote", "add", "origin", "https://github.com/acme/demo.git")
    repo.git("update-ref", "refs/remotes/origin/main", "main")
    if is_tracked:
        repo.git("branch", "--set-upstream-to=origin/main")
    ours = served.text()
    assert bool(served.requests) == is_asked
    assert ours == served.git_cliff()


def test_offline_asks_nothing_and_imports_no_client(small, host):
    served = host(small)
    done = served.repo.run("generate", "--latest", "--offline", env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert done.stdout.strip() == served.text({"remote.offline": True}, latest=True) == "v1.1.0: -#"
    assert served.requests == []
    assert "changelog.forges" in done.stderr and "httpx" not in done.stderr


def test_native_tls_trusts_the_systems_authorities(small, host, tmp_path, monkeypatch):
    authority, tls = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(tls)
    authority.cert_pem.write_to_path(tmp_path / "authority.pem")
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "authority.pem"))
    served = host(small, tls=tls)
    with pytest.raises(ChangelogError, match=r"is not trusted; .* pass --use-native-tls"):
        served.releases()
    assert served.repo.output("generate", "--latest", "--use-native-tls") == "v1.1.0: bob#2"
