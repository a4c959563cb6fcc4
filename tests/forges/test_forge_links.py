"""Where links lead, for each way of naming a repository."""

import pytest

ACME = 'owner = "acme"\nrepo = "tiles"\n'
AZURE = '[remote.azure_devops]\nowner = "acme/tools"\nrepo = "tiles"\n'


@pytest.fixture
def linked(repo):
    """The repository's address in the notes, given its remote and its `[remote]` tables."""
    repo.history("fix: one")

    def address(url, table="", **variables):
        repo.configure(table, "{{ forge.url | default(value='none') }}").git("config", "remote.origin.url", url)
        return repo.output("generate", "--offline", env=variables)

    return address


@pytest.mark.parametrize(
    ("url", "address"),
    [
        ("git@ssh.bitbucket.org:acme/tiles.git", "https://bitbucket.org/acme/tiles"),
        ("ssh://git@altssh.gitlab.com:443/acme/tiles", "https://gitlab.com/acme/tiles"),
        ("git@work.github.com:acme/tiles", "https://github.com/acme/tiles"),
        ("git@github.com-work:acme/tiles", "https://github.com/acme/tiles"),
        ("git@ssh.gitlab.example.org:acme/tiles", "https://gitlab.example.org/acme/tiles"),
        ("https://me:secret@gitea.example.org/git/acme/tiles", "https://gitea.example.org/git/acme/tiles"),
        ("https://acme.visualstudio.com/tools/_git/tiles", "https://acme.visualstudio.com/tools/_git/tiles"),
        ("git@personal-github:acme/tiles", "none"),
        ("git@gitlab.example.org-work:acme/tiles", "none"),
        ("https://code.example.org/acme/tiles", "none"),
    ],
)
def test_a_remote_alone(linked, url, address):
    assert linked(url) == address


@pytest.mark.parametrize(
    ("url", "table", "address"),
    [
        ("git@ssh.a.example:acme/tiles", f'[remote.gitea]\n{ACME}api_url = "https://b.example/git/"', "b.example/git"),
        ("git@work:acme/tiles", f'[remote.gitea]\n{ACME}api_url = "https://b.example/git/api/v1"', "b.example/git"),
        ("git@gitlab.com:acme/tiles", f'[remote.gitlab]\n{ACME}api_url = "https://b.example/x/api/v4"', "b.example/x"),
        ("git@work:acme/tiles", f'[remote.github]\n{ACME}api_url = "https://me:pw@b.example/api/v3"', "b.example"),
        ("git@work:acme/tiles", f'[remote.github]\n{ACME}api_url = "https://api.b.ghe.com"', "b.ghe.com"),
        ("git@work:acme/tiles", f'[remote.gitlab]\n{ACME}api_url = "https://api.example/api/v4"', "api.example"),
        ("git@github.com:acme/tiles", f'[remote.github]\n{ACME}api_url = "https://gateway.example/gh"', "github.com"),
        ("git@work:acme/tiles", f"[remote.github]\n{ACME}", "github.com"),
        ("ssh://review.example:29418/acme/tiles", f"[remote.github]\n{ACME}", "github.com"),
        ("git@a.example:acme/tiles", f"[remote.gitea]\n{ACME}", "a.example"),
        ("https://review.example/a/mirror/tiles", f"[remote.github]\n{ACME}", "github.com"),
        ("https://a.example/git/acme/tiles", f"[remote.gitea]\n{ACME}", "a.example/git"),
        ("https://gitea.example/git/fork/tiles", f"[remote.gitea]\n{ACME}", "gitea.example/git"),
        ("https://a.example/git/acme/tiles", '[remote.gitea]\napi_url = "https://a.example/git"', "a.example/git"),
        ("git@work:acme/tiles", '[remote.gitea]\nweb_url = "https://b.example/git"', "b.example/git"),
        ("git@github.com:acme/tiles", '[remote.gitea]\nweb_url = "https://b.example/git"', "github.com"),
        (
            "../mirror",
            f'[remote.gitea]\n{ACME}api_url = "http://inside:3000"\nweb_url = "https://b.example"',
            "b.example",
        ),
    ],
)
def test_a_configured_server(linked, url, table, address):
    assert linked(url, table) == f"https://{address}/acme/tiles"


@pytest.mark.parametrize(
    ("url", "more", "project"),
    [
        ("https://acme.visualstudio.com/tools/_git/tiles", "", "acme.visualstudio.com/tools"),
        ("https://acme.visualstudio.com/DefaultCollection/tools/_git/tiles", "", "acme.visualstudio.com/tools"),
        ("acme@vs-ssh.visualstudio.com:v3/acme/tools/tiles", "", "dev.azure.com/acme/tools"),
        ("ssh://a.example:22/tfs/acme/tools/_git/tiles", "", "a.example/tfs/acme/tools"),
        ("git@work:tiles", 'api_url = "https://a.example/tfs"', "a.example/tfs/acme/tools"),
        ("git@work:tiles", 'api_url = "https://acme.visualstudio.com"', "acme.visualstudio.com/tools"),
    ],
)
def test_azure_devops(linked, url, more, project):
    assert linked(url, AZURE + more) == f"https://{project}/_git/tiles"


@pytest.mark.parametrize(
    ("url", "table", "address"),
    [
        ("git@work:acme/tiles", f"[remote.gitlab]\n{ACME}", "https://a.example/x/acme/tiles"),
        ("git@ssh.a.example:acme/tiles", "", "https://a.example/x/acme/tiles"),
        ("git@gitlab.com:acme/tiles", "", "https://gitlab.com/acme/tiles"),
        ("git@other.example:acme/tiles", "", "none"),
    ],
)
def test_the_variable_of_an_api_speaks_for_the_repositories_on_its_server(linked, url, table, address):
    assert linked(url, table, GITLAB_API_URL="https://a.example/x/api/v4") == address


def test_the_longest_shorthand_is_expanded(repo, linked):
    repo.git("config", "url.https://gitlab.com/.insteadOf", "ou")
    for shorthand in ("ours:", "mine:"):
        repo.git("config", "--add", "url.git@github.com:acme/.insteadOf", shorthand)
    assert linked("ours:tiles") == linked("mine:tiles") == "https://github.com/acme/tiles"


def test_a_rule_that_leads_to_a_mirror_costs_no_links(repo, linked):
    repo.git("config", "url./srv/mirror/.insteadOf", "https://github.com/")
    assert linked("https://github.com/acme/tiles") == "https://github.com/acme/tiles"


def test_a_second_url_of_a_remote_is_only_pushed_to(repo):
    repo.history("fix: one", "git remote add origin https://github.com/acme/tiles")
    repo.git("remote", "set-url", "--add", "origin", "https://gitlab.com/backup/tiles")
    assert repo.configure(body="{{ forge.url }}").output("generate") == "https://github.com/acme/tiles"
