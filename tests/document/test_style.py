"""Without a template of the user's, a new section looks like the file's newest ones."""

import pytest
from updating import REMOTE, SITE, updated

MARCH_FIRST = {"SOURCE_DATE_EPOCH": "1709294400"}


@pytest.fixture
def project(repo):
    return repo.history("feat: rugs [v1.0.0]", "feat: mats [v1.1.0]", "fix: corners [v1.1.1]")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("## 1.1.0 (2024-01-02)", "## 1.1.1 (2024-01-03)"),
        ("# loom v1.1.0", "# loom v1.1.1"),
        ("### Version 1.1.0 - January 2nd, 2024", "### Version 1.1.1 - January 3rd, 2024"),
        ("## 1.1.0, 02 Jan 2024", "## 1.1.1, 03 Jan 2024"),
        ("## 1.1.0 (21/12/2023)", "## 1.1.1 (03/01/2024)"),
        ("## 1.1.0 (12/21/2023)", "## 1.1.1 (01/03/2024)"),
        ("## 2024.01.02 - v1.1.0", "## 2024.01.03 - v1.1.1"),
        ("1.1.0 / 2024-01-02\n==================", "1.1.1 / 2024-01-03\n=================="),
        ('## 1.1.0 "Aardvark" - 2024-01-02 [YANKED]', "## 1.1.1 - 2024-01-03"),
        ("## 1.1.0 - The big one 🎉", "## 1.1.1"),
        ("## 1.1.0\n\nReleased on 2024-01-02", "## 1.1.1\n\nReleased on 2024-01-03"),
        ('<a name="1.1.0"></a>\n## <small>1.1.0</small>', '<a name="1.1.1"></a>\n## <small>1.1.1</small>'),
        (f"## [1.1.0]({SITE}/compare/v1.0.0..v1.1.0)", f"## [1.1.1]({SITE}/compare/v1.1.0..v1.1.1)"),
        (f"## [1.1.0]({SITE}/tree/v1.1.0)", f"## [1.1.1]({SITE}/tree/v1.1.1)"),
        ("## [1.1.0](https://blog.example.com/mats)", "## 1.1.1"),
        ("**1.1.0** (2024-01-02)", "**1.1.1** (2024-01-03)"),
        (f"## 1.1.0 - [#14]({SITE}/pull/14)", "## 1.1.1"),
        ("## 1.1.0 (2024-01-02, PR #14)", "## 1.1.1 (2024-01-03)"),
        ("## 1.1.0 (#14)", "## 1.1.1"),
    ],
)
def test_the_heading(project, old, new):
    project.write("CHANGELOG.md", f"{old}\n\n- Mats.\n")
    assert updated(project) == f"{new}\n\n- corners\n\n{old}\n\n- Mats.\n"


def test_patch_releases_keep_their_lower_level(project):
    project.write("CHANGELOG.md", "## 1.1.1\n\n- Corners.\n\n# 1.1.0\n\n- Mats.\n")
    assert updated(project.history("feat: hems [v1.2.0]", "fix: seams [v1.2.1]")).startswith(
        "## 1.2.1\n\n- seams\n\n# 1.2.0\n\n- hems\n\n## 1.1.1"
    )


def test_groups_bullets_gaps_and_rules(project):
    old = "## 1.1.1\n#### 🐛 Fix\n  * Corners.\n\n#### ✨ Feat\n  * Edges.\n\n---\n\n## 1.1.0\n"
    project.history("feat: hems", "docs: how", "fix: seams [v1.2.0]").write("CHANGELOG.md", old)
    new = "#### 🐛 Fix\n  * seams\n\n#### ✨ Feat\n  * hems\n\n#### Documentation\n  * how\n\n---\n\n"
    assert updated(project) == f"## 1.2.0\n{new}{old}"


def test_a_flat_list_still_marks_a_breaking_change(project):
    project.history("feat!: no fringe [v2.0.0]").write("CHANGELOG.md", "## 1.1.1\n\n- Corners.\n")
    assert updated(project).startswith("## 2.0.0\n\n- **Breaking:** no fringe\n\n")


def test_keep_a_changelog(project):
    old = "## [1.1.1] - 2024-01-03\n\n### Fixed\n\n- Corners.\n\n"
    first = "[1.1.1]: https://blog.example.com/corners\n"
    links = f"[Unreleased]: {SITE}/compare/v1.1.1...HEAD\n{first}"
    project.write("CHANGELOG.md", f"## [Unreleased]\n\n### Added\n\n- By hand.\n\n### Removed\n\n{old}{links}")
    project.history("fix: seams", "perf: weave faster", "feat: hems")
    assert updated(project, "--bump", env=MARCH_FIRST) == (
        "## [Unreleased]\n\n### Removed\n\n## [1.2.0] - 2024-03-01\n\n### Added\n\n- By hand.\n- hems\n\n"
        f"### Changed\n\n- weave faster\n\n### Fixed\n\n- seams\n\n{old}"
        f"[Unreleased]: {SITE}/compare/v1.2.0...HEAD\n[1.2.0]: {SITE}/compare/v1.1.1...v1.2.0\n{first}"
    )


@pytest.mark.parametrize(
    ("planned", "released"),
    [
        ("## 1.2.0 - TBD", "## 1.2.0 - 2024-03-01"),
        ("## 1.2.0 Aardvark - 2024-xx-xx", "## 1.2.0 Aardvark - 2024-03-01"),
        ("## 1.2.0dev", "## 1.2.0 - 2024-03-01"),
        ("## 1.1.2 (unreleased)", "## 1.2.0 - 2024-03-01"),
        ("## Unreleased <!-- no toc -->", "## Unreleased <!-- no toc -->\n\n## 1.2.0 - 2024-03-01"),
        ("## (development version)", "## 1.2.0 - 2024-03-01"),
    ],
)
def test_a_planned_section_is_released(project, planned, released):
    rest = "\n\n- Hems, at last.\n\n## 1.1.1 - 2024-01-03\n\n- Corners.\n"
    project.history("feat: hems").write("CHANGELOG.md", planned + rest)
    assert updated(project, "--bump", env=MARCH_FIRST) == released + rest


def test_entries_stay_above_the_rule_that_closes_their_section(project):
    project.history("fix: seams").write("CHANGELOG.md", "## Unreleased\n\n---\n\n## 1.1.1\n\n- Corners.\n\n---\n")
    assert updated(project).startswith("## Unreleased\n\n- seams\n\n---\n\n## 1.1.1")


def test_a_template_of_the_users_wins_and_a_finished_link_stays(project):
    old = "# 1.1.0\n\n* Mats.\n\n[1.1.0]: https://blog.example.com/mats\n"
    project.history(REMOTE).write("CHANGELOG.md", old)
    text = updated(project, "--config", "keepachangelog")
    assert text.startswith("## [1.1.1] - 2024-01-03\n\n### Fixed\n\n- Corners\n\n# 1.1.0")
    assert text.endswith(f"[1.1.1]: {SITE}/compare/v1.1.0...v1.1.1\n[1.1.0]: https://blog.example.com/mats\n")


def test_plain_labels_are_groups(repo):
    old = "## 1.0.0\n\nFEATURES:\n\n* Warp.\n"
    repo.history("feat: warp [v1.0.0]", "feat: weft", "fix: knots [v1.1.0]").write("CHANGELOG.md", old)
    assert updated(repo) == f"## 1.1.0\n\nFEATURES:\n\n* weft\n\nBUG FIXES:\n\n* knots\n\n{old}"


def test_the_marks_of_a_yanked_release_are_not_copied(repo):
    repo.history("feat: warp [v1.0.0]", "fix: knots [v1.0.1]").write("CHANGELOG.md", "## ~~1.0.0~~ [YANKED]\n\n- A.\n")
    assert updated(repo).startswith("## 1.0.1\n")
