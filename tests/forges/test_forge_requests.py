"""Requests grow with the release, not with the repository. `pytest -s` prints the counts."""

import random

import pytest
from forge_apis import APIS
from harness import Repo
from hosted_project import Project, person, without_account
from served_project import Served

PULLS, LATEST = 3000, 42
NEWCOMERS = [person(f"new{number}") for number in range(5)]
ANN, BOB = person("ann"), person("bob")


@pytest.fixture(scope="module")
def large_projects():
    return []


@pytest.fixture
def large(large_projects, tmp_path):
    """400 authors. The latest release has regulars, newcomers, and two who are easily mistaken for newcomers."""
    if large_projects:
        return large_projects[0]
    project, chance = Project(tmp_path / "large"), random.Random(1)
    people = [person(f"user{number}") for number in range(400)]
    project.squash(person("early"))
    project.squash(person("moved", "moved-before"))
    for number in range(3, PULLS - LATEST + 1):
        tag = {"tag": f"v1.{number}.0"} if number % 100 == 0 or number == PULLS - LATEST else {}
        project.squash(people[number % 400] if number % 3 else chance.choice(people[:8]), **tag)
    authors = [*NEWCOMERS, person("early"), person("moved", "moved-after"), *chance.choices(people, k=LATEST - 8)]
    for author in authors:
        project.squash(author)
    project.squash(people[0], tag="v2.0.0")
    project.pulls[-20].created = project.pulls[0].created
    for pull in chance.sample(project.pulls, 150):
        pull.updated = project.now + chance.randrange(86_400)
    large_projects.append(project.write())
    return project


def credits(release):
    return [(commit.remote.username, commit.remote.pr_number) for commit in release.commits]


def test_the_latest_of_3000_pull_requests_takes_at_most_15_requests(large, serve):
    served = Served(large, "github", serve)
    [release] = served.releases(latest=True)
    ours = len(served.requests)

    assert ours <= 15
    assert not any("Authorization" in request.headers for request in served.requests)
    assert credits(release) == [(pull.author.login, pull.number) for pull in large.pulls[-LATEST:]]
    firsts = {each.username for each in release.contributors["github"] if each.is_first_time}
    assert firsts == {each.login for each in NEWCOMERS}

    served.configure(body="{% for c in github.contributors %}{{ c | json_encode }}\n{% endfor %}")
    theirs = served.git_cliff("--latest")
    print(f"github: {ours} requests; git-cliff: {len(served.requests) - ours}")
    assert len(served.requests) - ours > 60
    assert served.text(latest=True) == theirs


@pytest.mark.parametrize(("forge", "most"), [("gitlab", 5), ("bitbucket", 7), ("azure_devops", 3), ("gitea", 30)])
def test_the_other_forges_read_little_of_a_large_repository(large, serve, forge, most):
    served = Served(large, forge, serve)
    [release] = served.releases(latest=True)
    print(f"{forge}: {len(served.requests)} requests")
    assert len(served.requests) <= most
    assert [number for _, number in credits(release)] == [pull.number for pull in large.pulls[-LATEST:]]
    # Where the username is the commit's `Name <address>`, a new address is a new contributor.
    assert sum(each.is_first_time for each in release.contributors[forge]) == len(NEWCOMERS) + (forge == "bitbucket")


@pytest.mark.parametrize("forge", ["github", "gitlab"])
def test_a_few_old_commits_are_looked_up_one_by_one(large, serve, forge):
    served = Served(large, forge, serve)
    [release] = served.releases(range=f"{large.changes[96].id}..v1.100.0")
    assert [number for _, number in credits(release)] == [98, 99, 100]
    assert len(served.requests) <= 10
    assert served.api.ignored == set()


def test_a_server_that_ignores_the_order_is_read_to_the_end(project, host):
    for _ in range(130):
        project.squash(ANN)
    project.commit(ANN, tag="v1.0.0")
    project.now += 10 * 86_400
    project.pulls[0].change = project.commit(BOB)
    project.pulls[0].updated = project.pulls[100].updated = project.now
    served = host(project, "gitea")
    served.server.answer = lambda request: served.api(request._replace(query=request.query | {"sort": ""}))
    assert served.text(unreleased=True) == "next: bob#1"


@pytest.mark.parametrize("forge", APIS)
def test_a_branch_that_is_partly_pushed_is_credited_as_far_as_it_goes(small, host, forge):
    for number in range(40):
        small.commit(ANN, on="topic", after=small.heads.get("topic") or small.heads["main"], pushed=number < 7)
    served = host(small, forge)
    served.repo.git("symbolic-ref", "HEAD", "refs/heads/topic")
    [release] = served.releases(unreleased=True)
    assert [commit.remote is not None for commit in release.commits] == [True] * 7 + [False] * 33
    assert len(served.requests) <= 12


@pytest.mark.parametrize("forge", APIS)
def test_a_shallow_clone_still_knows_who_came_before(project, host, forge, tmp_path):
    project.squash(BOB)
    for _ in range(110):
        project.commit(ANN)
    project.commit(ANN, tag="v1.0.0")
    project.squash(BOB)
    project.squash(person("cyd"), tag="v1.1.0")
    served = host(project, forge)
    served.repo.git("clone", "--depth=4", served.repo.path.as_uri(), tmp_path / "clone")
    served.repo = Repo(tmp_path / "clone", existing=True)
    [[newcomer]] = served.configure().newcomers(latest=True)
    assert "cyd" in newcomer.lower()


def test_a_rebased_release_commit_does_not_make_a_regular_a_newcomer(project, host):
    long_ago = project.now
    project.squash(ANN, tag="v1.0.0")
    project.squash(ANN, authored=long_ago, tag="v1.1.0")
    assert host(project).newcomers() == [set(), {"ann"}]


def test_commits_of_no_account_do_not_cost_the_whole_history(project, host):
    for number in range(700):
        project.commit(person(f"user{number}"))
    project.commit(ANN, tag="v1.0.0")
    project.commit(without_account("nobody"))
    served = host(project)
    assert served.newcomers(unreleased=True) == [set()]
    assert len(served.requests) <= 5


@pytest.mark.parametrize("command", ["update --all-packages", "preview"])
def test_a_command_asks_nothing_twice(project, host, command):
    project.squash(ANN, folder="a", tag="v1.0.0")
    project.squash(BOB, folder="b")
    project.squash(BOB, folder="a")
    packages = "".join(f'[[package]]\nname = "{name}"\npath = "{name}"\n' for name in "ab")
    served = host(project).configure(
        packages, "## {{ version | default(value='Unreleased') }}\n{{ commits.0.remote.pr_title }}\n"
    )
    project.repo.git("restore", "--source=main", "--staged", "--worktree", ".")
    printed = served.repo.output(*command.split())
    assert "Pull 2" in (printed if command == "preview" else served.repo.read("b/CHANGELOG.md"))
    asked = [request.url_with() for request in served.requests]
    assert len(asked) == len(set(asked))
