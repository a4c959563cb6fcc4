"""`changelog release`, when every step succeeds."""

import subprocess

import git
import pytest
from harness import HEADED
from release_support import MANIFEST, committed_files, hook, ready, state, with_hub

import changelog


@pytest.fixture
def project(repo):
    return ready(repo)


def tag_message(repo, tag):
    return repo.git("tag", "--list", "--format=%(contents)", tag)


def test_a_release_and_then_nothing_to_release(project):
    assert project.output("release") == "v1.3.0"
    assert project.git("describe") == "v1.3.0" and project.git("status", "--porcelain") == ""
    assert project.git("log", "-1", "--format=%B") == "chore(release): v1.3.0"
    assert committed_files(project) == ["CHANGELOG.md", "package.json"]
    assert project.read("package.json") == MANIFEST % "1.3.0"
    assert tag_message(project, "v1.3.0") == "### Features\n\n- add zoom"
    before = state(project)
    for flags, status in [((), 0), (("--exit-code",), 3), (("--bump", "major"), 0), (("--tag", "v1.3.0"), 0)]:
        done = project.run("release", *flags)
        assert (done.returncode, done.stdout, done.stderr) == (status, "", "nothing to release\n")
    assert "no commit since v1.3.0" in project.refusal("release", "--tag", "v2.0.0")
    assert state(project) == before


def test_a_pre_release_and_its_final(project):
    assert project.output("release", "--pre", "rc") == "v1.3.0-rc.1"
    assert project.output("release", "--final") == "v1.3.0"
    assert project.git("show", "v1.3.0-rc.1:package.json") + "\n" == MANIFEST % "1.3.0-rc.1"
    assert project.read("package.json") == MANIFEST % "1.3.0"


def test_a_first_release_does_not_lower_the_manifest_unasked(repo):
    repo.git("add", repo.write("package.json", MANIFEST % "1.0.0"))
    assert "--tag" in repo.history("feat: serve tiles").refusal("release")
    assert repo.output("release", "--tag", "v1.0.0") == "v1.0.0"
    assert committed_files(repo) == ["CHANGELOG.md"]


def test_a_dry_run_prints_a_patch_and_changes_nothing(project):
    before = state(project)
    done = project.run("release", "--dry-run")
    assert state(project) == before
    assert done.stderr.splitlines() == [
        "would write CHANGELOG.md",
        "would write package.json",
        "would commit CHANGELOG.md, package.json as 'chore(release): v1.3.0'",
        "would tag HEAD as v1.3.0",
        "would release v1.3.0",
    ]
    project.git("apply", stdin=done.stdout.encode())
    assert project.read("package.json") == MANIFEST % "1.3.0" and "add zoom" in project.read()


def test_the_files_alone_then_hand_edits_then_the_rest(project):
    assert project.output("release", "--no-commit", "--bump", "major") == "v2.0.0"
    assert project.git("status", "--porcelain").split() == ["M", "package.json", "??", "CHANGELOG.md"]
    project.write("CHANGELOG.md", project.read().replace("- add zoom\n", "- add zoom\n\nThank you all.\n"))
    assert project.output("release") == "v2.0.0"
    assert project.git("status", "--porcelain") == "" and project.read("package.json") == MANIFEST % "2.0.0"
    assert tag_message(project, "v2.0.0").endswith("- add zoom\n\nThank you all.")


@pytest.mark.parametrize(
    ("flags", "meanwhile", "tag", "warning"),
    [
        ("--pre rc", [], "v1.3.0-rc.1", ""),
        ("--pre rc", ["feat!: drop png"], "v1.3.0-rc.1", "call for v2.0.0"),
        ("--bump patch", [], "v1.2.1", "call for v1.3.0"),
        ("--bump auto", ["feat!: drop png"], "v2.0.0", "becomes v2.0.0"),
        ("--bump auto", ["git add -A", "feat!: drop png"], "v1.3.0", "call for v2.0.0"),
    ],
)
def test_the_version_that_was_chosen_with_the_files_alone(project, flags, meanwhile, tag, warning):
    project.output("release", "--no-commit", *flags.split())
    done = project.history(*meanwhile).run("release")
    assert done.stdout == f"{tag}\n" and project.read("package.json") == MANIFEST % tag[1:]
    assert warning in done.stderr and bool(warning) == ("warning" in done.stderr)


def test_a_section_from_update_gets_its_version_files(project):
    project.output("update", "--bump")
    project.history("git add -A", "git commit -m 'chore: notes'")
    assert project.output("release") == "v1.3.0"
    assert committed_files(project) == ["package.json"] and project.git("describe") == "v1.3.0"


def test_a_planned_version_is_not_taken_for_a_prepared_one(repo):
    repo.history("feat: serve tiles [v1.2.0]")
    repo.git("add", repo.write("CHANGELOG.md", "# Changes\n\n## v1.3.0 (unreleased)\n\n## v1.2.0\n\n- serve tiles\n"))
    assert repo.history("chore: open 1.3", "feat: add zoom").output("release") == "v1.3.0"
    assert "add zoom" in repo.git("show", "v1.3.0:CHANGELOG.md")


MERGES = {
    "squash": ("git merge --squash release", "git commit -m 'chore(release): v1.3.0 (#9)'"),
    "merge": ("git merge --no-ff release",),
    "fast-forward": ("git merge --ff-only release",),
}


@pytest.mark.parametrize("merge", MERGES.values(), ids=MERGES)
def test_a_merged_release_is_only_tagged_and_later_commits_wait(project, merge):
    assert project.history("git switch -c release").output("release", "--no-tag") == "v1.3.0"
    assert project.git("tag") == "v1.2.0" and project.output("release", "--no-tag") == ""
    project.write("CHANGELOG.md", project.read().replace("add zoom", "add zoom, at last"))
    project.history("git commit -am 'chore: polish the notes'", "git switch main", *merge, "fix: close files")
    head, merged = project.git("rev-parse", "HEAD", "HEAD^").split()
    done = project.run("release")
    assert done.stdout == "v1.3.0\n" and "later commits wait" in done.stderr
    assert project.git("rev-parse", "HEAD", "v1.3.0^{commit}").split() == [head, merged]
    assert tag_message(project, "v1.3.0").endswith("add zoom, at last")
    assert project.output("release") == "v1.3.1"


@pytest.mark.parametrize(
    ("meanwhile", "warning"), [("chore: tidy", ""), ("fix: close files", "may lack"), ("feat!: drop png", "v2.0.0")]
)
def test_what_was_merged_before_the_release_is_mentioned(project, meanwhile, warning):
    project.history("git switch -c release").output("release", "--no-tag")
    done = project.history("git switch main", meanwhile, *MERGES["squash"]).run("release")
    assert done.stdout == "v1.3.0\n" and warning in done.stderr and bool(warning) == bool(done.stderr)


def test_the_commits_that_wrote_the_notes_are_not_missed_in_them(project):
    project.configure(body=HEADED).history("git switch -c release").output("release", "--no-tag")
    project.write("CHANGELOG.md", project.read().replace("add zoom", "Add zoom"))
    done = project.history("git commit -am 'docs: polish'", "git switch main", *MERGES["merge"]).run("release")
    assert (done.stdout, done.stderr) == ("v1.3.0\n", "")


def test_other_work_stays_out_of_the_commit(project):
    project.git("add", project.write("staged", "draft"))
    project.write("file0", "edited")
    project.write("Chart.yaml", "version: 1.2.0\n")
    project.write("package-lock.json", '{"version": "1.2.0"}')
    project.write(".git/info/exclude", "package-lock.json\n")
    done = project.run("release")
    assert committed_files(project) == ["CHANGELOG.md", "package.json"]
    assert project.git("status", "--porcelain").split() == ["M", "file0", "A", "staged", "??", "Chart.yaml"]
    assert "Chart.yaml gets the version but is not committed" in done.stderr
    assert project.read("package-lock.json") == '{"version": "1.3.0"}'


def test_the_keys(project):
    project.git("add", project.write("about.txt", "Tiles 1.2.0\n"))
    keys = """[release]
        commit_message = "bump {previous_version} to {version} ({previous_tag}..{tag})\\n\\n{notes}"
        tag_type = "lightweight"
        version_files = ["about.txt", { path = "absent", optional = true }]"""
    project.history("fix: $(touch owned) `touch owned` {tag}").configure(keys, HEADED).output("release")
    subject, notes = project.git("log", "-1", "--format=%B").split("\n", 1)
    assert subject == "bump 1.2.0 to 1.3.0 (v1.2.0..v1.3.0)" and "- $(touch owned) `touch owned` {tag}" in notes
    assert project.git("cat-file", "-t", "v1.3.0") == "commit" and not (project.path / "owned").exists()
    assert committed_files(project) == ["CHANGELOG.md", "about.txt"]


@pytest.mark.parametrize(
    ("keys", "files"),
    [
        ("version_files = []", ["CHANGELOG.md"]),
        ("manifests = true\nversion_files = ['VERSION']", ["CHANGELOG.md", "VERSION", "package.json"]),
        ("update_changelog = false", ["VERSION", "package.json"]),
    ],
)
def test_choosing_the_files(project, keys, files):
    project.git("add", project.write("VERSION", "1.2.0\n"))
    project.history("fix: close files").configure(f"[release]\n{keys}", HEADED).output("release")
    assert committed_files(project) == files and "- add zoom" in tag_message(project, "v1.3.0")


def test_all_packages_share_a_commit_and_a_lock(repo):
    lock = '{"packages": {"a": {"version": "%s"}, "b": {"version": "%s"}, "c": {"version": "1.0.0"}}}'
    keys = "".join(f"[[package]]\nname = '{n}'\npath = '{n}'\ntag_pattern = '^{n}-v'\n" for n in "cab")
    repo.configure(keys + "manifests = true\nversion_files = ['VERSION']", HEADED)
    repo.write("package-lock.json", lock % ("1.0.0", "1.0.0"))
    repo.write("b/VERSION", "1.0.0")
    for name in "abc":
        repo.write(f"{name}/package.json", MANIFEST % "1.0.0")
    repo.history("git add -A", "feat: start [a-v1.0.0, b-v1.0.0, c-v1.0.0]", "a| fix: one", "b| feat: two")
    assert repo.output("release", "--all-packages") == "a-v1.0.1\nb-v1.1.0"
    assert repo.git("log", "-1", "--format=%s") == "chore(release): a-v1.0.1, b-v1.1.0"
    assert repo.git("tag", "--points-at", "HEAD") == "a-v1.0.1\nb-v1.1.0"
    assert repo.read("package-lock.json") == lock % ("1.0.1", "1.1.0") and repo.read("b/VERSION") == "1.1.0"
    assert tag_message(repo, "b-v1.1.0") == "- two" and not (repo.path / "c/CHANGELOG.md").exists()
    assert repo.history("a| fix: three").output("release", "--all-packages", "--bump", "major") == "a-v2.0.0"


@pytest.mark.skipif(git.Git().version_info < (2, 34), reason="older gits cannot sign with SSH keys")
def test_gits_settings_sign_and_its_hooks_run(project, tmp_path):
    subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", tmp_path / "key"], check=True)
    settings = {"gpg.format": "ssh", "user.signingKey": tmp_path / "key", "commit.gpgSign": "1", "tag.gpgSign": "1"}
    for key, value in settings.items():
        project.git("config", key, value)
    hook(project, "pre-commit", "git diff --cached --name-only -- '*.json'; echo made > extra; git add extra")
    done = project.run("release")
    assert done.stdout == "v1.3.0\n" and done.stderr.startswith("package.json\n")
    assert "SSH SIGNATURE" in project.git("cat-file", "tag", "v1.3.0")
    assert "SSH SIGNATURE" in project.git("cat-file", "commit", "HEAD")
    assert "extra" in committed_files(project) and project.git("status", "--porcelain") == ""


def test_a_push_sends_the_branch_and_only_the_new_tag(project):
    hub = with_hub(project)
    project.history("git tag -a private -m private HEAD^", "git config push.followTags true")
    assert project.output("release", "--push") == "v1.3.0"
    assert hub.git("describe", "main") == "v1.3.0" and hub.git("tag") == "v1.2.0\nv1.3.0"


def test_a_push_from_a_detached_head(project):
    hub = with_hub(project)
    assert "--branch" in project.history("git switch --detach").refusal("release", "--push")
    project.output("release", "--push", "--remote", hub.path, "--branch", "main")
    assert hub.git("describe", "main") == "v1.3.0"


def test_a_release_branch_is_not_pushed_over_its_upstream_and_its_tag_needs_no_branch(project):
    hub = with_hub(project)
    project.history("git switch -c release origin/main").output("release", "--no-tag", "--push")
    assert hub.git("log", "--format=%s", "main..release") == "chore(release): v1.3.0" and hub.git("tag") == "v1.2.0"
    project.history("fix: close files", "git push origin HEAD:main", "git switch main", "git merge release^")
    assert project.output("release", "--push") == "v1.3.0"
    assert hub.git("describe", "main^") == "v1.3.0"


def test_a_linked_work_tree_with_converted_line_ends(project, tmp_path):
    project.history("git config core.autocrlf true", f"git worktree add -b other {tmp_path / 'linked'}")
    project.output("release", "--no-commit", cwd="../linked")
    assert project.output("release", "--workdir", "../linked") == "v1.3.0"
    assert project.read("../linked/package.json") == (MANIFEST % "1.3.0").replace("\n", "\r\n")
    assert project.git("describe", "other") == "v1.3.0" and project.git("status", "-s", cwd="../linked") == ""


def test_the_python_function(project):
    config = changelog.load_config(workdir=project.path)
    outcome = changelog.make_release(config, changelog.Selection(pre="rc"), changelog.ReleaseSteps(dry_run=True))
    assert outcome.tags == ("v1.3.0-rc.1",) and '+  "version": "1.3.0-rc.1"' in outcome.diff
    outcome = changelog.make_release(config)
    assert [path.name for path in outcome.files] == ["CHANGELOG.md", "package.json"]
    assert project.git("describe") == "v1.3.0" and changelog.make_release(config).tags == ()


@pytest.mark.parametrize(("keys", "tag"), [("", "api-v1.0.0"), ("", "@a/api@1.0.0"), ("tag_pattern = '^s'", "s-1.0.0")])
def test_the_whole_repository_does_not_take_a_packages_tag(repo, keys, tag):
    repo.configure(f"[[package]]\nname = 'api'\npath = 'api'\n{keys}", HEADED)
    repo.history(f"api| feat: start [{tag}]", "web| feat: zoom")
    assert "would be one of the package `api`; pass --all-packages" in repo.refusal("release")
    assert repo.git("tag") == tag
    assert repo.output("release", "--tag", "v1.0.0") == "v1.0.0"


def test_the_python_function_releases_the_package_that_it_runs_in(repo):
    repo.configure("[[package]]\nname = 'app'\npath = '.'\nexclude_paths = ['api/**']", HEADED)
    repo.history("feat: start [v1.0.0]", "api| feat: serve", "fix: zoom")
    assert changelog.make_release(changelog.load_config(workdir=repo.path)).tags == ("v1.0.1",)


def test_a_push_with_nothing_to_release_mentions_an_unpushed_release(project):
    with_hub(project)
    project.output("release")
    done = project.run("release", "--push")
    assert done.stdout == "" and "`git push --atomic origin main v1.3.0` pushes it" in done.stderr
    project.git("push", "--atomic", "origin", "main", "v1.3.0")
    assert project.run("release", "--push").stderr == "nothing to release\n"
