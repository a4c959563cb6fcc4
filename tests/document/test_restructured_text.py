"""reStructuredText, checked with docutils."""

import pytest
from docutils import nodes
from docutils.core import publish_doctree
from updating import REMOTE, SITE, updated

from changelog.render.restructured_text import escape_rst


def parsed(text):
    """Any warning is an error."""
    return publish_doctree(text, settings_overrides={"halt_level": 2, "report_level": 5, "doctitle_xform": False})


def titles(text):
    return [title.astext() for title in parsed(text).findall(nodes.title)]


@pytest.mark.parametrize(
    "text",
    [
        "accept *args and **kwargs",
        "rename foo_ to __bar__ and |baz|",
        "see [1]_ and `unclosed",
        "C:\\new\\ path",
        "- dash",
        "1. first",
        "A. Person",
        ":field: value",
        "--flag  is gone",
        ".. raw:: html",
        ">>> 1",
        "ends in::",
        "====",
    ],
)
def test_commit_text_stays_text(text):
    [item] = parsed(f"- {escape_rst(text)}\n").findall(nodes.list_item)
    assert [type(child) for child in item.findall(nodes.Element)] == [nodes.list_item, nodes.paragraph]
    assert item.astext() == " ".join(text.split())


def test_code_spans_blocks_and_lists_carry_over():
    tree = parsed(escape_rst("Pass `None`s:\n- a *b\n- c\n\n```py\nif x:\n    y(*z)\n```\nDone"))
    assert [node.astext() for node in tree.findall(nodes.literal)] == ["None"]
    assert [node.astext() for node in tree.findall(nodes.list_item)] == ["a *b", "c"]
    assert [node.astext() for node in tree.findall(nodes.literal_block)] == ["if x:\n    y(*z)"]


@pytest.mark.parametrize("arguments", [["CHANGELOG.rst"], ["--config", "restructuredtext"]], ids=str)
def test_a_new_file_and_its_updates(repo, arguments):
    repo.history(REMOTE, "feat(*): add ladles (#3) [v1.0.0]", "fix: bend")
    updated(repo, *arguments, name="CHANGELOG.rst")
    repo.history("feat!: drop `x`\n\nBREAKING CHANGE: use\n\n```\ny\n```", "feat!: more [v2.0.0]", "docs: how")
    text = updated(repo, *arguments, name="CHANGELOG.rst")
    assert text == repo.run("generate", "--config", "restructuredtext").stdout
    assert titles(text)[:5] == ["Changelog", "Unreleased", "Documentation", "v2.0.0 - 2024-01-05", "Breaking changes"]
    assert f"{SITE}/issues/3" in [link["refuri"] for link in parsed(text).findall(nodes.reference)]


@pytest.mark.parametrize("name", ["CHANGES.rst", "History"])
def test_a_file_is_found_and_keeps_its_adornments(repo, name):
    old = ".. _v1.9.0:\n\n=============\nVersion 1.9.0\n=============\n\nFixed\n+++++\n\n*   Ladles.\n"
    repo.history("feat: ladles [1.9.0]", "feat: accept `None` and *args [1.10.0]").write(name, old)
    text = updated(repo, name=name)
    heading = ".. _v1.10.0:\n\n==============\nVersion 1.10.0\n==============\n\n"
    assert text == f"{heading}Added\n+++++\n\n*   accept ``None`` and \\*args\n\n{old}"
    assert titles(text) == ["Version 1.10.0", "Added", "Version 1.9.0", "Fixed"]


def test_a_section_that_says_unreleased_below_its_heading_gets_its_date_there(repo):
    old = "Version 1.0.0\n-------------\n\nReleased 2024-01-01\n\n-   Ladles.\n"
    planned = "Version 1.1.0\n-------------\n\nUnreleased\n\n-   Longer\n    handles. :pr:`7`\n"
    repo.history("feat: ladles [1.0.0]", "feat: stretch (#7)", "fix: bend").write("CHANGES.rst", f"{planned}\n{old}")
    assert updated(repo, name="CHANGES.rst") == f"{planned}-   bend\n\n{old}"
    released = planned.replace("Unreleased", "Released 2024-01-03")
    assert updated(repo.history("git tag 1.1.0"), name="CHANGES.rst") == f"{released}-   bend\n\n{old}"
