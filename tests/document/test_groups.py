"""A new entry goes into the file's own groups, in the form that the file's entries have."""

import pytest
from updating import REMOTE, SITE, updated


def new_part(repo, old, *flags):
    repo.write("CHANGELOG.md", old)
    text = updated(repo, *flags)
    assert text.endswith(old)
    return text.removesuffix(old)


def test_groups_are_learned_from_where_commits_went(repo):
    repo.history("feat: warp (#1)", "fix: knots (#2) [v1.0.0]", "fix: frays", "feat: weft [v1.1.0]")
    old = "## 1.0.0\n\n### Исправления\n\n- Узлы (#2)\n\n### Новое\n\n- Основа (#1)\n"
    assert new_part(repo, old) == "## 1.1.0\n\n### Исправления\n\n- frays\n\n### Новое\n\n- weft\n\n"


def test_groups_are_learned_by_elimination_where_no_entry_names_a_commit(repo):
    repo.history("fix: knots [v1.0.0]", "feat: warp", "fix: hems [v1.1.0]", "fix: frays", "feat: weft [v1.2.0]")
    old = "## 1.1.0\n\n### Neu\n\n- Kette.\n\n### Behoben\n\n- Saum.\n\n## 1.0.0\n\n### Behoben\n\n- Knoten.\n"
    assert new_part(repo, old) == "## 1.2.0\n\n### Neu\n\n- weft\n\n### Behoben\n\n- frays\n\n"


def test_the_topic_of_one_release_is_no_group(repo):
    repo.history("feat: warp [v1.0.0]", "feat: dyes [v1.1.0]", "feat: weft [v1.2.0]")
    old = "## 1.1.0\n\n### Colour at last\n\n- dyes\n\n## 1.0.0\n\n- warp\n"
    assert new_part(repo, old) == "## 1.2.0\n\n- weft\n\n"


def test_groups_by_size_of_release(repo):
    repo.history("fix: knots [v1.0.0]", "fix: frays", "feat: weft", "feat!: no fringe [v2.0.0]")
    assert new_part(repo, "## 1.0.0\n\n### Patch Changes\n\n- Knots.\n") == (
        "## 2.0.0\n\n### Major Changes\n\n- no fringe\n\n### Minor Changes\n\n- weft\n\n"
        "### Patch Changes\n\n- frays\n\n"
    )


@pytest.mark.parametrize(
    ("message", "group", "entry"),
    [
        ("tweak: tighter hems", "### Tweaks\n\n- ", "tighter hems"),
        ("enhancement: tighter hems", "### Enhancements\n\n- ", "tighter hems"),
        ("loom: tighter hems", "### Changed\n\n- ", "**loom:** tighter hems"),
        ("fix: frays", "### Changes and fixes\n\n- ", "frays"),
        ("fix: frays", "* Bugfixes\n  * ", "frays"),
    ],
)
def test_an_entry_finds_its_group(repo, message, group, entry):
    repo.history("feat: warp [v1.0.0]", "feat: weft [v1.1.0]", f"{message} [v1.1.1]")
    old = f"## 1.1.0\n\n{group}Wide.\n\n## 1.0.0\n\n{group}Long.\n"
    assert new_part(repo, old) == f"## 1.1.1\n\n{group}{entry}\n\n"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("- Old thing (#3)", "- **hem:** Stop frays (#12)"),
        ("- [BUGFIX] warp: Old thing. #3", "- [BUGFIX] hem: Stop frays. #12"),
        (f"- **warp**: old thing [#3]({SITE}/pull/3).", f"- **hem**: stop frays [#12]({SITE}/pull/12)."),
    ],
)
def test_the_form_of_an_entry(repo, old, new):
    repo.history(REMOTE, "feat: warp [v1.0.0]", "fix(hem): stop frays (#12) [v1.0.1]")
    assert new_part(repo, "## 1.0.0\n\n" + f"{old}\n" * 8) == f"## 1.0.1\n\n{new}\n\n"


def test_a_name_from_the_code_is_not_capitalised(repo):
    repo.history("feat: warp [v1.0.0]", "fix: hem_width is kept [v1.0.1]")
    assert "- hem" in new_part(repo, "## 1.0.0\n\n" + "- Old thing\n" * 8)


@pytest.mark.parametrize(("listed", "new"), [("", "- frays\n"), ("- explain the warp\n", "- frays\n- explain hems\n")])
def test_documentation_is_listed_as_it_was_before(repo, listed, new):
    repo.history("feat: warp", "docs: explain the warp [v1.0.0]", "fix: frays", "docs: explain hems [v1.0.1]")
    assert new_part(repo, f"## 1.0.0\n\n- warp\n{listed}") == f"## 1.0.1\n\n{new}\n"


def test_unwanted_documentation_opens_no_section_but_a_release_keeps_its_only_entry(repo):
    repo.history("feat: warp", "docs: explain the warp [v1.0.0]", "docs: explain hems [v1.0.1]", "docs: more")
    assert new_part(repo, "## 1.0.0\n\n- warp\n") == "## 1.0.1\n\n- explain hems\n\n"


def test_explain_says_that_the_file_lists_no_documentation(repo):
    repo.history("feat: warp", "docs: explain the warp [v1.0.0]", "docs: explain hems")
    repo.write("CHANGELOG.md", "## 1.0.0\n\n- warp\n")
    assert "lists no documentation changes" in repo.output("explain", "HEAD")


def test_groups_take_the_order_that_most_sections_have(repo):
    repo.history("fix: a [v1.0.0]", "fix: b [v1.0.1]", "fix: c [v1.0.2]", "fix: frays", "feat: weft [v1.1.0]")
    added, fixed = "### Added\n\n- Warp.\n\n", "### Fixed\n\n- Knots.\n\n"
    new = new_part(repo, f"## 1.0.2\n\n{fixed}{added}## 1.0.1\n\n{added}{fixed}## 1.0.0\n\n{added}{fixed}")
    assert new.index("Added") < new.index("Fixed")


def test_groups_that_stand_ready_all_stay_unreleased(repo):
    repo.history("feat: warp [v1.0.0]", "feat: weft [v1.1.0]")
    empty = "### Fixed\n\n### Removed\n\n"
    repo.write("CHANGELOG.md", f"## Unreleased\n\n### Added\n\n- weft\n\n{empty}## 1.0.0\n\n- warp\n")
    assert updated(repo).startswith(f"## Unreleased\n\n### Added\n\n{empty}## 1.1.0\n\n### Added\n\n- weft\n\n## 1.0")
