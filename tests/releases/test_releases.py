"""Which release a commit lands in, above all where git-cliff's answer is wrong."""

import pytest

WITH_PREVIOUS = "{{ version | default(value='next') }}<{{ previous.version | default(value='') }} "


@pytest.fixture
def betas(repo):
    repo.history("feat: base [v0.9.0]", "feat: tabs [v1.0.0-beta.1]", "fix: leak [v1.0.0]")
    return repo.history("feat: zoom [v1.1.0-beta.1]", "fix: blur").configure('[git]\nignore_tags = "beta"')


@pytest.fixture
def backport(repo):
    repo.history("feat: base [v1.0.0]", "git branch old", "feat!: redo [v2.0.0]", "fix: new", "git switch old")
    return repo.history("fix: backport [v1.0.1]", "git switch main").configure()


def test_latest_and_unreleased_span_ignored_tags(betas):
    assert betas.output("generate", "--latest") == "v1.0.0: tabs leak"
    assert betas.output("generate", "--unreleased") == "next: zoom blur"


def test_a_later_backport_is_not_the_latest_release(backport):
    assert backport.output("generate", "--latest") == "v2.0.0: redo"
    assert backport.output("generate", "--unreleased") == "next: new"
    assert backport.output("next-version") == "v2.0.1"


def test_a_maintenance_branch_has_its_own_latest_unless_topo_order_is_on(backport):
    backport.history("git switch old")
    assert backport.output("generate", "--latest") == "v1.0.1: backport"
    assert backport.output("generate", "--latest", "--topo-order") == "v2.0.0: redo"


def test_a_merged_backport_is_neither_the_latest_nor_the_previous_release(backport):
    backport.history("git merge old -m 'Merge old'")
    assert backport.output("next-version") == "v2.0.1"
    assert backport.output("generate", "-b", WITH_PREVIOUS) == "next<v2.0.0 v2.0.0<v1.0.0 v1.0.1<v1.0.0 v1.0.0< "


def test_a_branch_merged_after_a_tag_lands_in_the_next_release(repo):
    repo.history("feat: base", "git switch -c topic", "feat: early", "git switch main", "fix: late [v1.0.0]")
    repo.history("git merge topic -m 'Merge topic'", "git tag v1.1.0").configure()
    assert repo.output("generate") == "v1.1.0: early\nv1.0.0: base late"


def test_a_tag_on_a_branch_that_was_never_merged_still_ships_its_commits(repo):
    repo.history("feat: base [v1.0.0]", "feat: shipped", "git switch -c release", "chore: stamp [v1.1.0]")
    repo.history("git switch main", "fix: fresh").configure()
    assert repo.output("generate") == "next: shipped fresh\nv1.0.0: base"
    assert repo.output("generate", "--unreleased") == "next: fresh"
    assert repo.output("next-version") == "v1.1.1"


@pytest.mark.parametrize(
    ("tags", "flags", "chosen"),
    [
        ("v3.0.0, v3.0.0-rc.4", [], "v3.0.0"),
        ("v3.9.0, v3.10.0", [], "v3.10.0"),
        ("v3.0.0, zz-nightly", ["--ignore-tags", "nightly"], "v3.0.0"),
        ("api-v1.0.0, web-v4.0.0", ["--current", "--tag-pattern", "^api"], "api-v1.0.0"),
    ],
)
def test_one_of_several_tags_on_a_commit_is_chosen(repo, tags, flags, chosen):
    assert repo.history(f"feat: one [{tags}]").configure().output("generate", *flags) == f"{chosen}: one"


def test_a_path_filter_removes_commits_but_not_boundaries(repo):
    repo.history("lib| feat: one", "web| feat: other [v1.0.0]", "lib| fix: two").configure()
    assert repo.output("generate", "--include-path", "lib/**") == "next: two\nv1.0.0: one"
    assert repo.output("generate", cwd="lib") == "next: two\nv1.0.0: one"


def test_a_path_filter_does_not_adopt_the_tags_of_another_package(repo):
    repo.history("lib| feat: one [lib-v1.0.0]", "lib| fix: two", "web| feat: other [web-v7.0.0]").configure()
    assert repo.output("generate", "--include-path", "lib/**") == "next: two\nlib-v1.0.0: one"


def test_an_added_commit_joins_the_given_tag(repo):
    repo.history("feat: one [v1.0.0]").configure()
    assert repo.output("generate", "-t", "v1.0.1", "--with-commit", "fix: two") == "v1.0.1: two\nv1.0.0: one"


@pytest.mark.parametrize(
    ("expression", "notes"),
    [
        ("v1.0.0..", "next: three\nv1.1.0: two"),
        ("v1.0.0...v1.1.0", "v1.1.0: two"),
        ("HEAD~2", "v1.0.0: one"),
    ],
)
def test_ranges_read_as_in_git(repo, expression, notes):
    repo.history("feat: one [v1.0.0]", "feat: two [v1.1.0]", "fix: three").configure()
    assert repo.output("generate", expression) == notes


def test_a_nested_tag_marks_its_commit_and_a_tag_on_a_blob_marks_nothing(repo):
    repo.history("feat: one", "git tag -m inner inner", "git tag -m outer v1.0.0 inner", "git tag -d inner")
    repo.history("git tag v9.0.0 HEAD:file0", "git tag -m tree v8.0.0 HEAD^{tree}")
    assert repo.configure(body="{{ version }} {{ message }}").output("generate") == "v1.0.0 outer"


def test_a_path_filter_sees_the_files_of_the_first_commit(repo):
    repo.history("lib| feat: one", "lib| fix: two").configure()
    assert repo.output("generate", "--exclude-path", "lib/file0") == "next: two"


def test_what_main_released_after_a_fork_does_not_move_the_maintenance_branch(repo):
    repo.history("feat: base [v1.0.0]", "chore: reopen", "git branch old", "feat!: redo [v2.0.0]", "git switch old")
    assert repo.history("fix: backport").configure().output("next-version") == "v1.0.1"


def test_a_development_branch_counts_what_was_merged_into_main_and_tagged_there(repo):
    repo.history("feat: base [v1.0.0]", "git switch -c develop", "feat: shipped", "git switch main")
    repo.history("git merge --no-ff develop -m Release", "git tag v1.1.0", "git switch develop", "fix: fresh")
    assert repo.configure().output("generate", "--unreleased", "--bump") == "v1.1.1: fresh"
