"""The presets that print what a forge knows."""

import re

import pytest
from forge_apis import APIS
from hosted_project import person, without_account

from changelog.forges.servers import LAYOUTS

GITHUB = "by @cyd\\[bot\\] in [#3](https://github.com/acme/demo/pull/3)"
GITLAB = "by @cyd\\[bot\\] in [!3](https://gitlab.com/acme/tools/demo/-/merge_requests/3)"
AZURE = "by Cyd\\[Bot\\] in [!3](https://dev.azure.com/acme/tools/_git/demo/pullrequest/3)"


def with_preset(served, preset, **more):
    keys = {"owner": served.api.owner, "repo": "demo", "api_url": served.api_url, "web_url": LAYOUTS[served.forge].site}
    overrides = {f"remote.{served.forge}.{key}": value for key, value in keys.items()}
    return served.text(overrides | more, preset, unreleased=True)


def entries(text):
    """The items of a list, without their links."""
    return sorted(re.sub(r"\[[#!](\d+)\]\(.*\)", r"\1", line[2:]) for line in text.split("\n") if line[:2] == "- ")


@pytest.mark.parametrize(
    ("preset", "forge", "entry", "newcomers"),
    [
        ("github", "github", f"Pull 3 {GITHUB}", ["@cyd\\[bot\\]"]),
        ("github-keepachangelog", "github", f"A feature {GITHUB}", ["@cyd\\[bot\\]"]),
        ("gitlab", "gitlab", f"Pull 3 {GITLAB}", ["Gone", "Cyd\\[Bot\\]"]),
        ("gitlab-keepachangelog", "gitlab", f"A feature {GITLAB}", ["Gone", "Cyd\\[Bot\\]"]),
        ("azure-devops-keepachangelog", "azure_devops", f"A feature {AZURE}", ["Gone", "Cyd\\[Bot\\]"]),
    ],
)
def test_a_preset_credits_authors_and_newcomers(small, host, preset, forge, entry, newcomers):
    small.squash(person("cyd[bot]", "cyd"))
    small.commit(without_account("gone"))
    small.commit(person("ann"))
    small.commit(person("dee"), pushed=False)
    text = with_preset(host(small, forge), preset) + "\n\n"
    assert f"\n- {entry}\n" in text
    assert "\n### First contributions\n\n" + "".join(f"- {name}\n" for name in newcomers) + "\n" in text


@pytest.fixture
def merged(small):
    """Max merges a branch of Cyd's that took in the main branch, and rebases one of Dee's after a commit of hers."""
    small.commit(person("cyd"), "feat: one half", on="topic", after=small.heads["main"])
    meanwhile = small.commit(person("ann"), "fix: meanwhile")
    small.commit(person("cyd"), "Merge branch 'main' into topic", on="topic", merging=meanwhile)
    branch = small.commit(person("cyd"), "feat: other half", on="topic")
    small.pull(small.commit(person("max"), "Merged PR 3: both halves", merging=branch), person("cyd"))
    small.commit(person("dee"), "fix: direct")
    small.commit(person("dee"), "fix: first")
    small.squash(person("dee"), "fix: second").messages = ("fix: first\n\nWhy.", "fix: second")
    return small


@pytest.mark.parametrize(("preset", "ann", "dee"), [("github", "@ann", "@dee"), ("gitlab", "Ann", "Dee")])
def test_a_flat_preset_lists_a_pull_request_once_under_its_author(merged, host, preset, ann, dee):
    listed, _, newcomers = with_preset(host(merged, preset), preset).partition("### First")
    expected = ["Pull 3 by @cyd in 3", "Pull 4 by @dee in 4", f"fix: direct by {dee}", f"fix: meanwhile by {ann}"]
    assert entries(listed) == expected
    assert [name.lstrip("@").lower() for name in entries(newcomers)] == ["cyd", "dee"]


@pytest.mark.parametrize("forge", ["github", "gitlab", "azure_devops"])
def test_a_grouped_preset_lists_the_changes_and_not_their_merge(merged, host, forge):
    text = with_preset(host(merged, forge), f"{forge.replace('_', '-')}-keepachangelog")
    assert entries(text.partition("### First")[0].replace("@", "").lower()) == [
        "direct by dee",
        "first by dee in 4",
        "meanwhile by ann",
        "one half by cyd in 3",
        "other half by cyd in 3",
        "second by dee in 4",
    ]


def test_offline_a_merged_branch_is_listed_once(merged, host):
    text = with_preset(host(merged), "github", **{"remote.offline": True})
    assert "one half" in text and "Merge" not in text


@pytest.mark.parametrize("forge", APIS)
def test_whole_pulls_gives_each_commit_of_a_branch_its_pull_request(merged, host, forge):
    served = host(merged, forge)

    def numbers(is_on):
        [release] = served.releases({"remote.whole_pulls": is_on}, unreleased=True)
        return {commit.message: commit.remote.pr_number for commit in release.commits if commit.remote.pr_number}

    assert numbers(False) == {"second": 4}
    assert numbers(True) == {"one half": 3, "other half": 3, "first": 4, "second": 4}
    assert served.api.ignored == set()


def test_a_pull_request_inside_another_keeps_its_own_commits(small, host):
    start = small.heads["main"]
    small.commit(person("ann"), "fix: on develop", on="develop", after=start)
    inner = small.commit(person("bob"), "fix: inner", on="topic", after=start)
    small.pull(small.commit(person("ann"), "Merge topic", on="develop", merging=inner), person("bob"))
    small.pull(small.commit(person("ann"), "Merge develop", merging=small.heads["develop"]), person("ann"))
    [release] = host(small).releases({"remote.whole_pulls": True}, unreleased=True)
    assert {commit.message: commit.remote.pr_number for commit in release.commits} == {"on develop": 4, "inner": 3}
