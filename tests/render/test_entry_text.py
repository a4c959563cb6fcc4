"""The text of an entry: its breaking note, its closed issues, and no control characters."""

import pytest

from changelog.commits.grammar import parse_message
from changelog.model.context import Commit
from changelog.model.history import Revision
from changelog.render.commit_filters import breaking_notes
from changelog.render.page import render_page


def notes_of(message, **options):
    commit = Commit(Revision("a" * 40, message=message))
    commit.read_as(parse_message(message))
    return breaking_notes(commit, **options)


@pytest.mark.parametrize(
    "rest",
    [
        "\n\n* test: cover webp\n\nAll of it.\n\n* lint",
        "\n* test: cover webp",
        "\n\n* please the linter\n\n* again",
        "\n\nCc: Ann <ann@example.com>\nSigned-off-by: Dev <one@example.com>",
        "\r\n\r\nPR-URL: https://example.com/1\r\nArea: tiles,\r\n  formats",
        "\nJira: TILE-12",
        "\n\nSee-also: x\n[skip ci]\n\n# Conflicts:\n#\ta.py",
        "\n\nCloses #1, closes #2\n\n---------\n\nCo-authored-by: Dev <one@example.com>",
    ],
)
def test_a_note_ends_before_trailers_and_the_next_commit(rest):
    assert notes_of(f"feat: a (#5)\n\nBREAKING CHANGE: png is gone{rest}") == ["png is gone"]


@pytest.mark.parametrize(
    "note",
    [
        "these are gone:\n\n* png\n\n* gif",
        "these moved:\n\n- types: to a package\n- build: to dist",
        "renamed.\n\nBefore: png()\nAfter: webp()",
        "send this:\n\n```\nContent-Type: image/webp\nFixes #1\n\n* fix: x\n```",
    ],
)
def test_a_note_keeps_its_own_lists_labels_and_code(note):
    assert notes_of(f"feat: a (#5)\n\nBREAKING CHANGE: {note}") == [note]


@pytest.mark.parametrize(
    ("body", "notes"),
    [
        ("Use webp.\n\nIt is smaller.", ["Use webp.\n\nIt is smaller."]),
        ("* feat!: drop png\n\n* lint", []),
        ("feat: Drop png.", []),
        ("Bumps [ink](x) from 4 to 5.\n\n---\nupdated-dependencies:\n- dependency-name: ink", []),
        ("<!-- Say why. -->\n## Summary\n\nUse webp.\n\n## Test plan\n\nRan it.", ["Use webp."]),
        (
            "## Why\nSize.\n## Migration\nRun:\n\n```\n# all\n\nconvert\n```\n## Tests\nNone.",
            ["Run:\n\n```\n# all\n\nconvert\n```"],
        ),
        ("One\ntwo\nthree." + "\n\nMore." * 20, ["One\ntwo\nthree."]),
    ],
)
def test_a_body_that_stands_in_for_a_note_is_brief(body, notes):
    assert notes_of(f"feat!: drop png (#5)\n\n{body}", brief=True) == notes


def test_every_closed_issue_is_linked(repo):
    repo.history("fix: a\n\nCloses a/b#1, closes https://github.com/a/b/issues/2, fixes c/d#3")
    repo.git("remote", "add", "origin", "git@github.com:a/b.git")
    closes = repo.output("generate").partition(", closes ")[2]
    assert closes.split(", ") == [
        "[#1](https://github.com/a/b/issues/1)",
        "[#2](https://github.com/a/b/issues/2)",
        "[c/d#3](https://github.com/c/d/issues/3)",
    ]


def test_control_characters_reach_neither_the_notes_nor_the_page(repo):
    notes = repo.history("fix(a\x07): \x1b[31mred\x1b[0m \u202etext\n\nBREAKING CHANGE: b\x9b1m\x08c").output(
        "generate"
    )
    assert notes.endswith("- **a:** red text\n\n  bc")
    page = render_page("\x1b[1mbold\x1b[0m &#x202e;!", "ti\x1btle")
    assert "<p>bold !</p>" in page and "\x1b" not in page
