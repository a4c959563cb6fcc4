"""Which tags are releases when there is no configuration, and what becomes of candidates."""

import re

import pytest

CHAIN = "{{ previous.version or '' }}..{{ version or '' }}:{% for c in commits %} {{ c.message }}{% endfor %}\n"


def headings(repo, *flags, **options):
    return " ".join(re.findall(r"(?m)^## (\S+)", repo.output("generate", *flags, **options).replace("\\", "")))


@pytest.mark.parametrize(
    ("tags", "releases"),
    [
        (["v1.0.0", "nightly"], "Unreleased v1.0.0"),
        (["nightly"], "Unreleased"),
        (["build-7", "latest"], "Unreleased build-7"),
        (["v3.6.0", "v3", "v3.6", "v3.6.x"], "Unreleased v3.6.0"),
        (["v1", "v2", "v2.1", "v2.1.1"], "v2.1.1 v2.1"),
        (["v1", "v2", "v2.1"], "v2.1 v2 v1"),
        (["v3.5.0", "v3.6.0-rc.1, v3.6"], "v3.6.0-rc.1 v3.5.0"),
        (["v2.0.0-rc.1", "v2.0"], "v2.0"),
        (["v1.8.0, webhook/v1.8.0", "webhook/v1.8.1"], "Unreleased v1.8.0"),
        (["v1.8.0", "chart-2.0.0"], "Unreleased v1.8.0"),
        (["v1.7.0", "webhook/v1.8.0", "webhook/v1.8.1"], "Unreleased v1.7.0"),
        (["v1.0.0", "chart-1.0.1", "chart-1.0.2"], "Unreleased v1.0.0"),
        (["webhook/v0.1.0", "v1.0.0"], "v1.0.0"),
        (["v1.8.0", "nightly-2024.1.2", "nightly-2024.1.3"], "Unreleased v1.8.0"),
        (["tiles-1.0.0", "chart-5.0.0", "tiles-1.1.0"], "tiles-1.1.0 tiles-1.0.0"),
        (["tiles-1.0.0", "v2.0.0"], "v2.0.0 tiles-1.0.0"),
        (["v1.0.0", "repo-v1.1.0"], "repo-v1.1.0 v1.0.0"),
        (["release/1.0.0", "lib/v1.0.0", "lib/v1.1.0"], "Unreleased release/1.0.0"),
        (["lib/v1.0.0"], "Unreleased"),
    ],
)
def test_only_the_versions_of_the_project_are_releases(repo, tags, releases):
    repo.git("remote", "add", "origin", "https://example.com/acme/repo.git")
    repo.history(*(f"lib| fix: number {at} [{names}]" for at, names in enumerate(tags)))
    assert headings(repo) == releases


def test_a_folder_or_a_pattern_chooses_another_series(repo):
    repo.history("lib| feat: one [v1.0.0, lib/v0.1.0]", "lib| fix: two [nightly]")
    assert headings(repo, cwd="lib") == headings(repo, "--tag-pattern", "^lib") == "Unreleased lib/v0.1.0"
    assert headings(repo, "--tag-pattern", "nightly") == "nightly"
    assert "nightly is no release of this project, under git.version_tags_only" in repo.output("explain")


def test_several_series_of_equal_standing_get_a_warning(repo):
    done = repo.history("feat: one [api-v1.0.0]", "feat: two [web-v1.0.0]").run("next-version")
    assert "api-v1.0.0 and web-v1.0.0" in done.stderr and "[[package]]" in done.stderr
    repo.write("cliff.toml", "extends = 'default'\npackage = [{ name = 'api', path = 'api' }]")
    assert "pass --package" in repo.run("next-version").stderr


def test_a_series_that_others_have_outgrown_gets_a_warning(repo):
    assert repo.history("feat: one [v1.0.0]", "api| fix: two [api-v1.0.1]").run("next-version").stderr == ""
    done = repo.history("fix: three [api-v1.0.2]").run("next-version")
    assert done.stdout == "v1.0.1\n" and "v1.0.0 and api-v1.0.2" in done.stderr


@pytest.fixture
def candidates(repo):
    repo.write("cliff.toml", f"extends = 'default'\n[changelog]\nheader = ''\nengine = 'jinja2'\nbody = '''{CHAIN}'''")
    return repo.history("feat: one [v1.0.0]", "fix: two [v1.0.1-rc.1]", "feat: three [v1.1.0-rc.1]")


def test_candidates_keep_their_sections_until_a_final_release_takes_them_in(candidates):
    ahead = "v1.0.1-rc.1..v1.1.0-rc.1: three"
    assert candidates.output("generate") == f"{ahead}\nv1.0.0..v1.0.1-rc.1: two\n..v1.0.0: one"
    candidates.history("chore: stamp [v1.1.0]")
    assert candidates.output("generate") == "v1.0.0..v1.1.0: two three\n..v1.0.0: one"
    assert candidates.output("generate", "--latest") == "v1.0.0..v1.1.0: two three"
    assert candidates.output("generate", "v1.0.1-rc.1..") == "v1.0.1-rc.1..v1.1.0: three"
    assert "v1.1.0-rc.1 is folded into a later release" in candidates.output("explain", "HEAD~1")
    assert candidates.history("git switch --detach v1.1.0-rc.1").output("generate", "--current") == ahead


@pytest.mark.parametrize(
    ("flags", "version"), [(["--final"], "v1.1.0"), (["--tag", "v1.1.0"], "v1.1.0"), (["--bump", "major"], "v2.0.0")]
)
def test_the_coming_final_release_takes_them_in_too(candidates, flags, version):
    assert candidates.output("preview", *flags) == f"v1.0.0..{version}: two three"
    candidates.history("fix: four")
    assert candidates.output("generate", *flags) == f"v1.0.0..{version}: two three four\n..v1.0.0: one"


def test_the_next_candidate_holds_only_its_own_changes(candidates):
    assert candidates.history("fix: four").output("preview") == "v1.1.0-rc.1..v1.1.0-rc.2: four"


def test_a_final_release_on_its_branch_takes_in_the_candidates_on_main(candidates):
    candidates.history("git switch -c release", "fix: four [v1.1.0]", "git switch main", "fix: five")
    assert candidates.output("generate") == "v1.1.0..: five\nv1.0.0..v1.1.0: two three four\n..v1.0.0: one"


def test_a_revision_of_a_release_is_no_candidate(repo):
    repo.history("feat: one [1.0.0]", "fix: two [1.0.0-1]", "fix: three [1.0.1]")
    assert headings(repo) == "1.0.1 1.0.0-1 1.0.0"


def test_current_is_never_an_older_release(repo):
    assert "needs a tag" in repo.history("feat: one [v1.0.0]", "fix: two").refusal("generate", "--current")
    assert headings(repo.history("git tag nightly"), "--current") == "Unreleased"
