"""When a forge is asked, and how flags, variables and keys reach it."""

import ssl
from base64 import b64encode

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
        token = TOKEN + each.forge
        sent = (
            f"Basic {b64encode(f':{token}'.encode()).decode()}" if each.forge == "azure_devops" else f"Bearer {token}"
        )
        assert {request.headers["Authorization"] for request in each.requests} == {sent}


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
        ("web_url", "example.com", "remote.github.web_url is not a web address"),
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


def cloned_from(repo, url):
    repo.configure(body=CREDITS).git("remote", "add", "origin", url)
    return repo.history("git update-ref refs/remotes/origin/main main", "git branch --set-upstream-to=origin/main")


@pytest.mark.parametrize(
    ("url", "warns"),
    [("ssh://me@review.example.org:29418/acme/demo", False), ("git@github.corp.example:acme/demo.git", True)],
)
def test_a_remote_on_another_host_is_not_looked_up_on_github(small, url, warns):
    """A request would meet the closed proxy, and fail the run."""
    variables = {"GITHUB_TOKEN": TOKEN, "GITHUB_API_URL": "https://api.github.com"}
    done = cloned_from(small.write().repo, url).run("generate", "--latest", env=variables)
    assert (done.returncode, done.stdout.strip()) == (0, "v1.1.0: -#")
    assert ("set remote.github.api_url" in done.stderr) == warns


def test_a_variable_alone_does_not_make_an_unknown_host_a_forge(small, host):
    served = host(small)
    repo = cloned_from(served.repo, "https://review.example.org/acme/demo")
    assert repo.output("generate", "--latest", env={"GITHUB_API_URL": served.api_url}) == "v1.1.0: -#"
    assert served.requests == []


@pytest.mark.parametrize(("forge", "key"), [("github", "api_url"), ("gitlab", "web_url"), ("gitea", "web_url")])
def test_a_configured_server_is_asked_for_the_tracked_remote(small, host, forge, key):
    served = host(small, forge)
    cloned_from(served.repo, f"git@work:{served.api.owner}/demo.git")
    assert served.text({f"remote.{forge}.{key}": served.server.url}, latest=True).lower() == "v1.1.0: bob#2"


def job_variables(served):
    path, site = f"{served.api.owner}/demo", served.server.url
    github = {"GITHUB_REPOSITORY": path, "GITHUB_SERVER_URL": site, "GITHUB_API_URL": served.api_url}
    return {
        "github": github,
        "gitea": github | {"GITEA_ACTIONS": "true", "GITHUB_API_URL": f"{site}/api/v1"},
        "gitlab": {"CI_PROJECT_PATH": path, "CI_SERVER_URL": site},
        "bitbucket": {"BITBUCKET_REPO_FULL_NAME": path, "BITBUCKET_API_URL": served.api_url},
        "azure_devops": {"BUILD_REPOSITORY_PROVIDER": "TfsGit", "BUILD_REPOSITORY_URI": f"{site}/acme/tools/_git/demo"},
    }[served.forge]


@pytest.mark.parametrize("forge", APIS)
def test_a_job_names_the_repository_of_a_detached_head(small, host, forge):
    served = host(small, forge)
    repo = cloned_from(served.repo, f"https://job:secret@internal/{served.api.owner}/demo").history(
        "git switch --detach"
    )
    assert repo.output("generate", "--latest") == "v1.1.0: -#"
    assert repo.output("generate", "--latest", env=job_variables(served)).endswith("#2")


def test_a_job_does_not_speak_for_another_repository_that_it_cloned(small, host):
    served = host(small)
    repo = cloned_from(served.repo, "https://github.com/acme/other").history("git switch --detach")
    assert repo.output("generate", "--latest", env=job_variables(served)) == "v1.1.0: -#"
    assert served.requests == []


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
