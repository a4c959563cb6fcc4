"""What `generate` prints with no configuration."""

import random
import re

import pytest
from markdown_it import MarkdownIt

from changelog.remotes.urls import parse_origin
from changelog.render.markdown import escape_markdown

COMMONMARK = MarkdownIt("commonmark").enable(["strikethrough", "table"])


def test_the_layout(repo):
    repo.history(
        "feat: first [v1.0.0]", "fix(db): close (#5)\n\nFixes #2, #5", "chore: tidy", "perf: cache", "feat(ui): zoom"
    )
    repo.history("build!: need 3.11\n\nBREAKING CHANGE: Upgrade first.\n\nThen reinstall.\n\nRefs: #8 [v2.0.0]")
    repo.git("remote", "add", "origin", "https://bot:hunter2@github.com/acme/tool.git")
    notes = re.sub("[0-9a-f]{7,}", "ID", repo.output("generate", "--latest"))
    assert notes.replace("https://github.com/acme/tool", "").replace(" ([ID](/commit/ID))", " (ID)").split("\n\n") == [
        "# Changelog",
        "## [v2.0.0](/compare/v1.0.0...v2.0.0) - 2024-01-06",
        "### Breaking changes",
        "- need 3.11 (ID)",
        "  Upgrade first.",
        "  Then reinstall.",
        "### Features",
        "- **ui:** zoom (ID)",
        "### Bug fixes",
        "- **db:** close ([#5](/issues/5)) (ID), closes [#2](/issues/2)",
        "### Performance",
        "- cache (ID)",
    ]
    assert "hunter2" not in repo.output("generate", "--context") + repo.output("generate", "-b", "{{ __tera_context }}")


def test_dependency_updates_do_not_crowd_the_fixes(repo):
    notes = repo.history("fix(deps): update lxml to 6", "fix(deps): allow old lxml", "types: export Row").output(
        "generate"
    )
    assert re.findall(r"(?m)^### (.*)\n\n.* (\w+)$", notes) == [
        ("Bug fixes", "lxml"),
        ("Types", "Row"),
        ("Dependencies", "6"),
    ]


def test_a_history_without_conventional_commits_still_gives_notes(repo):
    assert repo.history("Add paging\n\nAt last.", "1.0.0").output("generate").endswith("Features\n\n- Add paging")


def test_a_history_of_chores_says_why_it_has_no_notes(repo):
    assert "changelog explain" in repo.history("chore: tidy").run("generate").stderr


@pytest.mark.parametrize(
    ("remote", "commit_page"),
    [
        ("git@github.com:a/b.git", "https://github.com/a/b/commit/"),
        ("git@github.com-work:a/b.git", "https://github.com/a/b/commit/"),
        ("ssh://git@ssh.github.com:443/a/b", "https://github.com/a/b/commit/"),
        ("https://oauth2:p@ss@gitlab.example.com:8443/a/b/c.git", "https://gitlab.example.com:8443/a/b/c/-/commit/"),
        ("ssh://git@codeberg.org:2222/a/b.git", "https://codeberg.org/a/b/commit/"),
        ("https://me@bitbucket.org/a/b.git", "https://bitbucket.org/a/b/commits/"),
        ("git@ssh.dev.azure.com:v3/org/My%20Project/b", "https://dev.azure.com/org/My%20Project/_git/b/commit/"),
        ("https://org@dev.azure.com/org/p/_git/b", "https://dev.azure.com/org/p/_git/b/commit/"),
        ("https://github.com/a/b?token=secret", "https://github.com/a/b/commit/"),
    ],
)
def test_links_come_from_the_remote(remote, commit_page):
    assert parse_origin(remote).commit_url == commit_page


@pytest.mark.parametrize("remote", ["/srv/git/a/b.git", "file:///srv/a/b", "C:/repos/a/b", "../a/b"])
def test_a_local_remote_gives_no_links(remote):
    assert parse_origin(remote) is None


def rendered_item(text):
    tokens = COMMONMARK.parse(f"- {escape_markdown(text)}")
    assert [token.type for token in tokens[:4]] == ["bullet_list_open", "list_item_open", "paragraph_open", "inline"]
    return [(child.type, child.content) for child in tokens[3].children]


def test_code_spans_are_untouched():
    assert rendered_item("Vec<T> in `__init__<a>` and __init__") == [
        ("text", "Vec<T> in "),
        ("code_inline", "__init__<a>"),
        ("text", " and __init__"),
    ]


def test_any_text_without_code_survives_commonmark():
    pieces = [*"*_<>[]()!#&\\~|-+=:.1 aé", "<div>", "&amp;", "&#27;", "[a](b)", "1. ", "---", "<!--", "__", "**"]
    rng = random.Random(1)
    for _ in range(3000):
        text = "".join(rng.choices(pieces, k=rng.randint(1, 7))).strip() or "a"
        assert rendered_item(text) == [("text", text)]


def test_no_real_change_is_taken_for_a_chore(repo):
    repo.history("feat(release): sign", "fix(test): crash", "ci(security): scan", "Merge tags of two users")
    repo.history("WIP limits on boards", "WIP: half", "net: fix a leak", "Add login\n\n* add a form\n\n* chore: lint")
    assert re.findall("(?m)^- (.*)", repo.output("generate")) == [
        "Add login",
        "**release:** sign",
        "**net:** fix a leak",
        "**test:** crash",
        "Merge tags of two users",
        "WIP limits on boards",
    ]


def test_an_untitled_security_squash_is_listed_and_calls_for_a_release(repo):
    repo.history("feat: one [v1.0.0]", "Merge commit from fork\n\nSigned-off-by: Dev One <one@example.com>")
    assert repo.output("generate", "-u").endswith("### Security\n\n- apply the fix of a security advisory")
    assert repo.output("next-version") == "v1.0.1"


def test_what_tools_commit_is_no_other_change(repo):
    repo.history("Apply suggestions from code review", "Apply 2 suggestion(s) to 1 file(s)", "bump: version 1.0 → 1.1")
    repo.history("Fix two clippy lints", "Merge branch 'a' and tidy", "Update pre-commit hook a/b to v2")
    assert repo.output("generate").endswith("## Unreleased\n\n### Dependencies\n\n- Update pre-commit hook a/b to v2")


def test_upkeep_of_the_changelog_is_no_entry(repo):
    repo.git("add", repo.write("CHANGELOG.md", "# Log\n"))
    repo.history(
        "git commit -m 'Update CHANGELOG.md'", "docs: update the changelog (#4)", "docs: update changelog rules"
    )
    assert repo.output("generate").endswith("## Unreleased\n\n### Documentation\n\n- update changelog rules")


def test_an_issue_that_the_subject_names_is_not_repeated_from_its_address(repo):
    site = "https://github.com/acme/loom"
    repo.history(
        f"git remote add origin {site}", f"fix: trim (closes #3)\n\nFixes {site}/issues/3, fixes {site}/issues/4"
    )
    assert repo.output("generate").endswith(f", closes [#4]({site}/issues/4)")
