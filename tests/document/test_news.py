"""Which releases `update` adds, and which commits count as unreleased."""

import pytest
from harness import HEADED
from updating import REMOTE, updated


@pytest.fixture
def project(repo):
    return repo.history("feat: quills [v1.0.0]", "feat: nibs [v1.1.0]", "feat!: pens [v2.0.0]", "fix: blots [v2.0.1]")


def test_gaps_are_named_and_filled_only_on_request(project):
    archive = "## Earlier\n\nSee the archive.\n\n<!-- end -->\n"
    project.write("CHANGELOG.md", f"## 2.0.0\n\n- Pens.\n\n{archive}")
    assert "--backfill" not in project.run("update").stderr
    assert updated(project) == f"## 2.0.1\n\n- blots\n\n## 2.0.0\n\n- Pens.\n\n{archive}"
    assert project.run("update", "-v").stderr.count("such as v1.1.0; `update --backfill") == 1
    assert updated(project, "--backfill").endswith(
        f"- Pens.\n\n## 1.1.0\n\n- nibs\n\n## 1.0.0\n\n- quills\n\n{archive}"
    )
    assert "--backfill" not in project.run("update", "-v").stderr


def test_a_release_without_entries_is_no_gap_and_no_news(project):
    before = updated(project.history("chore: tidy [v2.0.2]", "fix: ink [v2.0.3]"))
    assert project.history("chore: more [v2.0.4]").run("update").stderr == "" and project.read() == before


def test_a_file_that_lists_releases_of_chores_gets_their_headings(project):
    project.history("chore: tidy [v2.0.2]").write("CHANGELOG.md", "## 2.0.1\n\n### Chores\n\n- Swept.\n")
    assert updated(project).startswith("## 2.0.2\n\n## 2.0.1\n")


def test_a_backport_that_is_tagged_later_is_news(project):
    project.write("CHANGELOG.md", "## 2.0.1\n\n- Blots.\n\n## 1.1.0\n\n- Nibs.\n")
    project.history("git switch -c old v1.1.0", "fix: leak [v1.1.1]", "git switch main", "git merge --no-edit old")
    assert updated(project) == "## 2.0.1\n\n- Blots.\n\n## 1.1.1\n\n- leak\n\n## 1.1.0\n\n- Nibs.\n"


def test_a_candidate_that_the_file_folded_gets_no_section(repo):
    repo.history("feat: a [v1.0.0]", "feat: b [v1.1.0-rc.1]", "fix: c [v1.1.0]").configure(body="## {{ version }}\n")
    repo.write("CHANGELOG.md", text := "## 1.1.0\n\n## 1.0.0\n")
    assert updated(repo, "--backfill") == text


def test_a_stray_fence_hides_no_release(project):
    text = "## 2.0.1\n```\n\n## 2.0.0\n\n## 1.1.0\n\n```sh\n# 0.1.0\n```\n\n## 1.0.0\n"
    project.write("CHANGELOG.md", text)
    assert updated(project, "--backfill") == text


def test_commits_that_a_tag_on_another_branch_shipped_are_not_unreleased(repo):
    repo.history("feat: lanterns", "git switch --detach", "chore: bundle [v1.0.0]", "git switch main", "fix: wicks")
    repo.write("CHANGELOG.md", "## 1.0.0\n\n- First light.\n")
    assert updated(repo) == "## Unreleased\n\n- wicks\n\n## 1.0.0\n\n- First light.\n"


def test_commits_of_a_hand_written_section_whose_tag_is_to_come_are_not_unreleased(project):
    text = "## 2.1.0 - 2024-01-05\n\n- Colours!\n\n## 2.0.1 - 2024-01-04\n\n- Blots.\n"
    project.history("feat: red ink", "feat: blue ink").write("CHANGELOG.md", text)
    assert updated(project) == text
    project.history("git add .", "Prepare the release", "fix: later")
    assert updated(project) == f"## Unreleased\n\n- later\n\n{text}"


def test_a_committed_section_is_not_renamed_by_a_later_release(project):
    updated(project.history("feat: red ink"), "--bump")
    text = updated(project.history("git add .", "chore: release", "feat!: no ink"), "--bump")
    assert text.index("Unreleased") < text.index("no ink") < text.index("v2.1.0")
    text = updated(project, "--tag", "v3.0.0")
    assert text.index("v3.0.0") < text.index("no ink") < text.index("v2.1.0") and text.count("red ink") == 1


def test_an_unreleased_heading_deep_in_the_file_is_left_alone(project):
    text = "## 2.0.1\n\n- Blots.\n\n## Unreleased\n\n- Left here.\n\n## 2.0.0\n\n- Pens.\n"
    project.history("fix: caps").write("CHANGELOG.md", text)
    assert updated(project, "--bump") == f"## 2.0.2\n\n- caps\n\n{text}"


def test_a_file_that_runs_oldest_first_grows_at_its_end(project):
    project.write("CHANGELOG.md", "## 1.1.0\n\n- Nibs.\n\n## 2.0.0\n\n- Pens.\n")
    assert updated(project.history("fix: caps")).endswith("- Pens.\n\n## 2.0.1\n\n- blots\n\n## Unreleased\n\n- caps\n")


@pytest.mark.parametrize("remote", [[], [REMOTE]], ids=["no remote", "remote"])
def test_our_own_file_stays_what_generate_gives(project, remote):
    updated(project.history(*remote))
    for step in ("fix: caps", "feat(a): b\n\nBREAKING CHANGE: see\n\nthis", "docs: c [v3.0.0]", "perf: d [v3.0.1]"):
        assert updated(project.history(step)) == project.run("generate").stdout


def test_a_second_tag_on_a_listed_release_repeats_nothing(project):
    before = updated(project)
    assert updated(project.history("git tag v2.1.0")) == before


def test_a_candidate_that_is_made_final_on_its_own_commit_gets_the_final_section(project):
    updated(project.history("feat: caps [v2.1.0-rc.1]"))
    assert "## v2.1.0 - " in updated(project.history("git tag v2.1.0"))


def test_an_entry_leaves_the_unreleased_section_once_a_tag_without_a_section_ships_it(project):
    updated(project.configure(body=HEADED).history("fix: dry the ink"))
    project.history("git switch -c stable", "chore: stamp [v2.0.2]", "git switch main", "fix: cap the pen")
    assert updated(project).startswith("## Unreleased\n- cap the pen\n\n## v2.0.1\n")


def test_commits_go_to_the_unreleased_section_and_not_to_a_later_plan(project):
    plan = "## 3.0.0 - TBD\n\n- Ballpoints.\n\n"
    project.history("fix: dry the ink").write("CHANGELOG.md", f"{plan}## Unreleased\n\n## 2.0.1\n\n- Blots.\n")
    assert updated(project) == f"{plan}## Unreleased\n\n- dry the ink\n\n## 2.0.1\n\n- Blots.\n"


def test_a_heading_dev_is_the_unreleased_one_and_keeps_its_blank_to_fill(project):
    top = "## dev\n\n- \\[Describe the change.\\]\n"
    project.history("fix: dry the ink").write("CHANGELOG.md", f"{top}\n## 2.0.1\n\n- Blots.\n")
    assert updated(project) == f"{top}- dry the ink\n\n## 2.0.1\n\n- Blots.\n"
    assert updated(project, "--bump") == f"{top}\n## 2.0.2\n\n- dry the ink\n\n## 2.0.1\n\n- Blots.\n"


def test_a_file_that_is_all_archived_gets_only_the_releases_above_the_archive(project):
    archive = "## Older releases\n\nSee [1.x](old.md).\n"
    project.write("CHANGELOG.md", f"# Log\n\n{archive}")
    text = updated(project)
    assert "pens" in text and "nibs" not in text and text.endswith(archive)
    assert "quills" in updated(project, "--backfill")


def test_an_archive_that_names_no_version_has_the_releases_made_before_it(project):
    project.write("CHANGELOG.md", text := "# Log\n\nEarlier releases are in [the archive](old.md).\n")
    assert updated(project) == text
    text = updated(project.history("git add .", "fix: caps [v2.0.2]"))
    assert "caps" in text and "blots" not in text


@pytest.mark.parametrize("title", ["In progress", "develop", "x.y.z"])
def test_more_spellings_of_the_unreleased_heading(project, title):
    project.history("fix: caps").write("CHANGELOG.md", f"## {title}\n\n- Lids.\n\n## 2.0.1\n")
    assert updated(project, "--bump") == "## 2.0.2\n\n- Lids.\n- caps\n\n## 2.0.1\n"


def test_front_matter_holds_no_heading(project):
    front = "---\n# 3.0.0\ntitle: Log\nversion: 2.0.0\n---\n\n"
    project.write("CHANGELOG.md", f"{front}## 2.0.0\n\n- Pens.\n")
    assert updated(project) == f"{front}## 2.0.1\n\n- blots\n\n## 2.0.0\n\n- Pens.\n"


def test_a_section_that_is_renamed_keeps_its_comparison(project):
    site = "https://example.com/compare"
    project.write("CHANGELOG.md", "## [2.0.1]\n\n- Blots.\n\n[2.0.1]: https://example.com/tag/v2.0.1\n")
    project.history("fix: caps").write(
        "CHANGELOG.md", f"## [2.0.2]\n\n- caps\n\n{project.read()}[2.0.2]: {site}/v2.0.1...v2.0.2\n"
    )
    assert updated(project.history("feat: lids"), "--bump").endswith(f"[2.1.0]: {site}/v2.0.1...v2.1.0\n")
