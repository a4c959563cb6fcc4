"""`changelog update`, `--prepend` and `--check`, with a template of the user's."""

import codecs

import pytest
from harness import HEADED
from updating import updated

LINKS = """
footer = '''{% for release in releases %}[{{ release.version | default(value="unreleased") }}]: \
https://example.com/{{ release.previous.version | default(value="") }}...{{ release.version | default(value="HEAD") }}
{% endfor %}'''
"""


@pytest.fixture
def project(repo):
    return repo.history("feat: one [v1.0.0]", "fix: two [v1.0.1]", "feat: three").configure(body=HEADED)


def test_a_missing_file_is_created(project):
    assert updated(project) == project.run("generate").stdout


def test_each_missing_release_goes_in_its_place_and_nothing_else_moves(project):
    project.history("git tag v1.1.0", "fix: four")
    intro, kept, ancient = "# News\n\nHello.  \n\n", "## v1.0.1\n- Two, *reworded*\n\n", "## 0.1\nFrom CVS.\n\n[a]: b"
    project.write("CHANGELOG.md", intro + kept + ancient)
    new = "## Unreleased\n- four\n\n## v1.1.0\n- three\n\n"
    assert updated(project) == f"{intro}{new}{kept}{ancient}"
    assert updated(project, "--backfill") == f"{intro}{new}{kept}## v1.0.0\n- one\n\n{ancient}"


@pytest.mark.parametrize(
    "heading",
    [
        "## [1.0.0] - 2024-01-01",
        "## v1.0.0 (2024-01-01)",
        "# [1.0.0](https://example.com/compare/v0.9.0...v1.0.1) (2024-01-01)",
        "Version 1.0.0\n-------------",
        "# mylib v1.0.0",
        "### 1.0.0 - First release",
        "## 2024.01.01 - v1.0.0",
        "## Python 3.12 support (1.0.0)",
        '### v1.0.0 "Aardvark"',
        "## _1.0.0_",
        "## mylib@1.0.0",
        "**1.0.0** (2024-01-01)",
        '<a name="1.0.0"></a>\n### <small>1.0.0 (2024-01-01)</small>',
    ],
)
def test_headings_are_recognised_as_other_tools_write_them(project, heading):
    project.write("CHANGELOG.md", f"{heading}\n\nOld words.\n")
    assert updated(project) == f"## Unreleased\n- three\n\n## v1.0.1\n- two\n\n{heading}\n\nOld words.\n"


def test_a_heading_in_a_code_fence_or_a_comment_is_no_release(project):
    intro = "~~~\n## v1.0.1\n~~~\n\n<!--\n## v1.0.0\n-->\n\n"
    project.write("CHANGELOG.md", intro)
    assert updated(project) == intro + project.run("generate").stdout


@pytest.mark.parametrize(
    ("mark", "encoding", "end"),
    [(codecs.BOM_UTF8, "utf-8", "\r\n"), (codecs.BOM_UTF16_LE, "utf-16-le", "\r\n"), (b"", "latin-1", "\n")],
)
def test_the_encoding_and_line_ends_stay(project, mark, encoding, end):
    def saved(text):
        return mark + text.replace("\n", end).encode(encoding)

    path = project.write("CHANGELOG.md", saved("# Café\n\n## v1.0.0\n- one\n"))
    project.output("update")
    assert path.read_bytes() == saved("# Café\n\n## Unreleased\n- three\n\n## v1.0.1\n- two\n\n## v1.0.0\n- one\n")


def test_hand_written_lines_survive_a_refresh_and_move_into_the_release(project):
    project.write("CHANGELOG.md", updated(project).replace("- three\n", "Read this first.\n\n- three\n  (thanks!)\n"))
    project.history("fix: four").output("update")
    body = "Read this first.\n\n- three\n  (thanks!)\n- four\n\n## v1.0.1"
    assert project.read().startswith(f"## Unreleased\n{body}")
    assert updated(project, "--bump").startswith(f"## v1.1.0\n{body}")
    assert updated(project.history("git tag v1.1.0", "fix: five")).startswith(
        f"## Unreleased\n- five\n\n## v1.1.0\n{body}"
    )


def test_the_entry_of_an_amended_commit_is_replaced(project):
    updated(project)
    project.history("git commit --amend -m 'feat: drei'")
    assert updated(project) == project.run("generate").stdout


def test_a_version_that_was_announced_but_never_tagged_is_renamed(project):
    updated(project, "--bump")
    project.history("feat!: four")
    assert updated(project, "--bump") == project.run("generate", "--bump").stdout


def test_footer_links_are_refreshed_and_other_definitions_stay(project):
    project.configure(LINKS, HEADED).write("CHANGELOG.md", "## v1.0.0\n- one\n\n[unreleased]: stale\n[docs]: /docs\n")
    assert updated(project).partition("- one\n\n")[2].split("\n") == [
        "[unreleased]: https://example.com/v1.0.1...HEAD",
        "[v1.0.1]: https://example.com/v1.0.0...v1.0.1",
        "[docs]: /docs",
        "",
    ]


@pytest.mark.parametrize("command", [["update"], ["generate", "-o", "CHANGELOG.md"]], ids=str)
def test_check_prints_a_diff_that_git_can_apply_and_writes_nothing(project, command):
    before = updated(project)
    done = project.history("fix: four").run(*command, "--check")
    assert (done.returncode, project.read()) == (1, before)
    project.git("apply", stdin=done.stdout.encode())
    assert project.output(*command, "--check") == ""


def test_prepend_never_repeats_a_section(project):
    project.write("CHANGELOG.md", "## v1.0.1\n- two\n")
    for flags in ([], [], ["--tag", "v1.1.0"]):
        project.output("generate", "--unreleased", "--prepend", "CHANGELOG.md", *flags)
    assert project.read() == "## v1.1.0\n- three\n\n## v1.0.1\n- two\n"


def test_a_template_without_headings_is_refused(project):
    project.configure().write("CHANGELOG.md", "Mine.\n")
    assert "no heading" in project.refusal("update")
    assert project.read() == "Mine.\n"


def test_a_heading_about_a_version_is_not_that_release(project):
    project.write("CHANGELOG.md", "## Upgrading to 1.0.1\nBack up.\n\n## v1.0.0\n- one\n")
    assert "Back up.\n\n## Unreleased\n- three\n\n## v1.0.1\n- two" in updated(project)


@pytest.mark.parametrize("heading", ["[Unreleased] - ReleaseDate", "1.1.0 - Unreleased", "main (unreleased)", "vNext"])
def test_other_names_of_the_unreleased_section(project, heading):
    project.write("CHANGELOG.md", f"## {heading}\nMine.\n\n## v1.0.1\n\n## v1.0.0\n")
    assert updated(project, "--bump") == "## v1.1.0\nMine.\n\n- three\n\n## v1.0.1\n\n## v1.0.0\n"


def test_standing_sections_stay_where_they_are(repo):
    above, below = "## Upcoming breaking changes\nSoon.\n\n", "## Contributing\nPlease do.\n"
    repo.history("feat: one").configure(body=HEADED).write("CHANGELOG.md", f"{above}## Unreleased\n- one\n\n{below}")
    assert updated(repo, "--bump") == f"{above}## 0.1.0\n- one\n\n{below}"


def test_an_unreleased_heading_keeps_its_link_definition(project):
    project.write("CHANGELOG.md", "## [Unreleased]\n\n## v1.0.1\n\n## v1.0.0\n\n[Unreleased]: /compare\n")
    assert updated(project).startswith("## [Unreleased]\n- three\n")


def test_a_note_stays_with_its_entry_when_only_older_commits_are_tagged(project):
    project.write("CHANGELOG.md", updated(project.history("fix: four")).replace("- four\n", "- four\n  (mine)\n"))
    project.git("tag", "v1.1.0", "HEAD~1")
    assert updated(project).startswith("## Unreleased\n- four\n  (mine)\n\n## v1.1.0\n- three\n\n## v1.0.1")


def test_a_commit_between_the_announcement_and_the_tag_ends_up_in_the_release(project):
    updated(project, "--bump")
    assert updated(project.history("fix: late")).startswith("## Unreleased\n- late\n\n## v1.1.0\n- three\n\n")
    assert updated(project.history("git tag v1.1.0")) == project.run("generate").stdout


def test_words_added_to_the_heading_of_a_renamed_version_stay(project):
    project.write("CHANGELOG.md", updated(project, "--bump").replace("## v1.1.0", "## v1.1.0 Aardvark"))
    assert "its section becomes v2.0.0" in project.run("update", "--tag", "v2.0.0").stderr
    assert "Aardvark" in project.read()


def test_a_clone_without_tags_does_not_release_everything_again(project):
    before = updated(project)
    project.git("tag", "--delete", "v1.0.0", "v1.0.1")
    assert "git fetch --tags" in project.refusal("update", "--bump")
    assert updated(project) == before


@pytest.mark.parametrize("flags", [["--tag", "v1.0.1"], ["--bump", "patch"]], ids=str)
def test_a_release_that_is_asked_for_is_written_even_without_entries(repo, flags):
    repo.history("feat: one [v1.0.0]", "Tidy").configure(body=HEADED)
    repo.write("CHANGELOG.md", "## Unreleased\n- Mine\n\n## v1.0.0\n")
    assert updated(repo, *flags) == "## v1.0.1\n- Mine\n\n## v1.0.0\n"


@pytest.mark.parametrize(("tag", "cause"), [("v1.0.1", "already released"), ("", "is empty")])
def test_a_tag_that_cannot_be_new_is_refused(project, tag, cause):
    assert cause in project.refusal("update", "--tag", tag)


def test_a_line_that_goes_is_reported(project):
    updated(project)
    assert "reverted, replaced or released: - three" in project.history("git reset --hard HEAD~1").run("update").stderr


def test_prepending_the_latest_release_leaves_the_unreleased_section(project):
    unreleased = "## Unreleased\nMine.\n- three\n\n"
    project.write("CHANGELOG.md", f"{unreleased}## v1.0.0\n- one\n")
    project.output("generate", "--latest", "--prepend")
    assert project.read() == f"{unreleased}## v1.0.1\n- two\n\n## v1.0.0\n- one\n"


def test_a_plan_for_a_higher_version_stays_and_gives_up_only_the_released_entries(project):
    project.write("CHANGELOG.md", "## 3.0.0 (unreleased)\nMine.\n\n- Three\n\n## v1.0.1\n\n## v1.0.0\n")
    assert updated(project, "--bump").startswith("## 3.0.0 (unreleased)\nMine.\n\n## v1.1.0\n- Three\n\n## v1.0.1")


def test_a_template_that_prints_lines_and_figures_doubles_neither(project):
    lines = "{% for c in commits %}{{ c.message }} |\n{% endfor %}\n- {{ commits | length }} commits\n\n"
    updated(project.configure(body=HEADED.partition("{%")[0] + lines))
    assert updated(project.history("fix: four")) == project.run("generate").stdout


def test_a_template_that_shortens_messages_doubles_no_entry(project):
    updated(project.configure(body=HEADED.replace("c.message", "c.message | truncate(length=3, end='')")))
    assert updated(project.history("fix: four")) == project.run("generate").stdout


def test_a_limit_on_tags_does_not_hide_the_coming_release(project):
    project.configure("[git]\nlimit_tags = 2", HEADED).write("CHANGELOG.md", "## v1.0.1\n- two\n")
    assert updated(project, "--bump") == "## v1.1.0\n- three\n\n## v1.0.1\n- two\n"
