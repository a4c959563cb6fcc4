"""The action and the jobs of docs/recipes.md, run step by step."""

import os
import re
import sys
from pathlib import Path

import pytest
import yaml
from actions_runner import ACTION, OUR_NAME, TOKEN, Runner, StepError
from harness import PROJECT, Repo
from programs import copy_of_project, find_program, needs_program

# One worker runs them all, so the action installs itself once.
pytestmark = pytest.mark.xdist_group("recipes")

PAGE = (PROJECT / "docs" / "recipes.md").read_text()
FILES = re.findall(r"(?ms)^```yaml\n(.*?)^```$", PAGE)
WORKFLOWS = [text for text in FILES if OUR_NAME in text]
GITHUB = {name: job["steps"] for text in WORKFLOWS for name, job in yaml.safe_load(text)["jobs"].items()}
[GITLAB] = [yaml.safe_load(text) for text in FILES if "GIT_DEPTH" in text]
PACKAGES = {"s3": "store", "s4": "sort"}


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The runner's own variables, after the action's step has installed the project with pip."""
    folder = tmp_path_factory.mktemp("runner")
    variables = {"RUNNER_TEMP": str(folder), "GITHUB_ACTION_PATH": str(copy_of_project(folder / "action"))}
    [step] = [step for step in ACTION["runs"]["steps"] if step.get("id") == "install"]
    runner = Runner(None, Repo(folder, existing=True), variables, [])
    runner.steps([step], {"steps.python.outputs.python-path": sys.executable})
    return variables | {"PYTHONDONTWRITEBYTECODE": ""}


@pytest.fixture
def hub(tmp_path):
    return Repo(tmp_path / "hub", "--bare")


@pytest.fixture
def project(repo, hub):
    repo.history("feat: serve files [v1.0.0]", "feat: add paging", f"git remote add origin {hub.path}")
    return repo.history("git push origin main --tags")


@pytest.fixture
def runner(installed, project, hub, tmp_path):
    """Makes a runner with an empty workspace and no git identity. Its `gh` prints what it is given."""
    gh = project.write("../bin/gh", '#!/bin/sh\necho "gh $1 $2 $3 with $GH_TOKEN"\nfor last; do :; done\ncat "$last"\n')
    gh.chmod(0o755)
    workspaces = []

    def start(ref="refs/heads/main", **more):
        workspaces.append(tmp_path / f"workspace-{len(workspaces)}")
        workspaces[-1].mkdir()
        variables = {
            "GITHUB_REF": ref,
            "GITHUB_REF_NAME": ref.split("/", 2)[2],
            "GITHUB_STEP_SUMMARY": str(tmp_path / "summary"),
            "HOME": str(tmp_path),
            "PATH": f"{gh.parent}{os.pathsep}{os.environ['PATH']}",
        }
        return Runner(hub, Repo(workspaces[-1], existing=True), installed | variables | more, [])

    return start


def test_github_releases_and_publishes_in_one_job(runner, hub):
    job = runner()
    outputs = job.steps(GITHUB["release"])
    assert job.log[-1].startswith(f"gh release create v1.1.0 with {TOKEN}\n") and "add paging" in job.log[-1]
    assert outputs["steps.changelog.outputs.notes"] == job.log[-1].partition("\n")[2].rstrip("\n")
    assert hub.git("describe", "main") == "v1.1.0" and "## v1.1.0" in hub.git("show", "main:CHANGELOG.md")
    assert hub.git("log", "-1", "--format=%an") == "github-actions[bot]"
    assert job.workspace.git("status", "--porcelain") == ""

    again = runner()
    outputs = again.steps(GITHUB["release"])
    assert [outputs[f"steps.changelog.outputs.{name}"] for name in ("released", "version")] == ["false", ""]
    assert "gh release" not in "".join(again.log)


@pytest.mark.parametrize(
    ("inputs", "released", "version"),
    [
        ({"args": "--pre\n  rc", "push": "false"}, "true", "v1.1.0-rc.1"),
        ({"args": "--no-commit", "working-directory": "my project"}, "false", "v1.1.0"),
        ({"args": "--dry-run"}, "false", ""),
    ],
)
def test_a_release_that_is_not_pushed(runner, hub, inputs, released, version):
    outputs = runner().action(**inputs)
    assert (outputs["released"], outputs["version"], hub.git("tag")) == (released, version, "v1.0.0")
    assert ("add paging" in outputs["notes"]) == bool(version)


@pytest.mark.parametrize("args", ["", "--no-commit"])
def test_a_release_without_a_changelog_has_notes(project, runner, args):
    project.write("cliff.toml", 'extends = "default"\n[release]\nupdate_changelog = false\n')
    project.history("git add .", "chore: configure", "git push origin main")
    outputs = runner().action(args=args)
    assert outputs["version"] == "v1.1.0" and outputs["notes"].startswith("## v1.1.0")
    assert "add paging" in outputs["notes"] and "serve files" not in outputs["notes"]


@pytest.fixture
def monorepo(project):
    packages = "".join(
        f'[[package]]\nname = "{name}"\npath = "{name}"\ntag_pattern = "^{name}-v"\n' for name in PACKAGES
    )
    project.write("cliff.toml", f'extends = "default"\n[release]\ntag_type = "lightweight"\n{packages}')
    return project.history("git add .", "s3| feat: store", "s4| feat: sort", "git push origin main")


def test_one_package_of_a_monorepo(monorepo, runner):
    outputs = runner().action(package="s4")
    assert (outputs["tags"], outputs["notes"]) == ("s4-v0.1.0", "### Features\n\n- sort")


@pytest.mark.parametrize("args", ["--all-packages", "--all-packages --no-tag"])
def test_all_packages_of_a_monorepo(monorepo, runner, args):
    outputs = runner().action(args=args)
    assert outputs["tags"] == "s3-v0.1.0\ns4-v0.1.0"
    assert outputs["notes"] == "## s3-v0.1.0\n\n### Features\n\n- store\n\n## s4-v0.1.0\n\n### Features\n\n- sort"


@pytest.mark.parametrize("name", PACKAGES)
def test_the_notes_of_a_tag_are_those_of_its_package(monorepo, runner, name):
    monorepo.history("git tag s3-v1.0.0", "git tag s4-v1.0.0", "git push origin --tags")
    notes = runner(f"refs/tags/{name}-v1.0.0").action(command="notes")["notes"]
    assert re.findall("(?m)^- (.*)", notes) == [PACKAGES[name]]


@pytest.mark.parametrize("args", ["--package s3", "--config=cliff.toml"])
def test_args_that_choose_the_project_are_refused_before_the_release(monorepo, runner, hub, args):
    with pytest.raises(StepError, match="use the inputs config, package"):
        runner().action(args=args)
    assert hub.git("tag") == "v1.0.0"


def test_neither_inputs_nor_commits_become_commands(project, runner):
    project.history("fix: $(touch run) `touch run`\n\nEOF\nreleased=never", "git push origin main")
    job = runner()
    for name in ("command", "args", "config", "package"):
        with pytest.raises(StepError, match="error: "):
            job.action(**{name: '"; touch run; $(touch run) *'})
    outputs = job.action()
    assert outputs["released"] == "true" and "$(touch run)" in outputs["notes"]
    assert not (job.workspace.path / "run").exists()
    assert re.fullmatch(r"(?s)::stop-commands::(\w{32})\n.*::\1::\n", job.log[-1])


@pytest.mark.parametrize(("variables", "tokens"), [({}, "set unset"), ({"GITEA_ACTIONS": "true"}, "unset set")])
def test_the_token_is_only_for_the_jobs_forge(project, runner, variables, tokens):
    shown = " ".join(f'{{{{ get_env(name="{name}_TOKEN", default="unset") }}}}' for name in ("GITHUB", "GITEA"))
    project.configure(body=shown).history("git add .", "fix: one [v1.1.0]", "git push origin main --tags")
    notes = runner("refs/tags/v1.1.0", **variables).action(command="notes")["notes"]
    assert notes.replace("***", "set") == tokens


def gitlab(project, job, **variables):
    return project.execute(["bash", "-e", "-c", "\n".join(GITLAB[job]["script"])], env=variables)


@pytest.mark.parametrize("words", ["add paging", "add pages, in a person's words"])
def test_the_notes_of_a_tag_come_from_the_changelog_if_it_has_them(project, runner, words):
    if words != "add paging":
        project.output("update", "--tag", "v1.1.0")
        project.write("CHANGELOG.md", project.read().replace("add paging", words))
    project.history("git add .", "chore: release [v1.1.0]", "git push origin main --tags", "git switch --detach")
    job = runner("refs/tags/v1.1.0")
    job.steps(GITHUB["notes"])
    assert gitlab(project, "notes", CI_COMMIT_TAG="v1.1.0").returncode == 0
    for notes in (job.log[-1], project.read("notes.md")):
        assert words in notes and "serve files" not in notes


def test_a_pull_request_is_previewed_and_linted(project, runner):
    base = project.git("rev-parse", "HEAD")
    project.history("git switch --create topic", "fix: close sockets", "git switch --detach main")
    project.git("merge", "--no-ff", "topic", "-m", f"Merge {project.git('rev-parse', 'topic')} into {base}")
    project.git("push", "origin", "HEAD:refs/pull/1/merge")
    job = runner("refs/pull/1/merge", GITHUB_BASE_REF="main")
    job.steps(GITHUB["check"])
    assert gitlab(project, "check", CI_MERGE_REQUEST_DIFF_BASE_SHA=base).returncode == 0
    for preview in (Path(job.variables["GITHUB_STEP_SUMMARY"]).read_text(), project.read("preview.html")):
        assert "close sockets" in preview and "paging" not in preview

    project.history("Sloppy", "git push origin HEAD:refs/pull/1/merge")
    with pytest.raises(StepError, match="Sloppy"):
        runner("refs/pull/1/merge", GITHUB_BASE_REF="main").steps(GITHUB["check"])
    assert gitlab(project, "check", CI_MERGE_REQUEST_DIFF_BASE_SHA=base).returncode == 1


@pytest.mark.parametrize(("command", "cure"), [("notes", "on: push: tags"), ("check", "on: pull_request")])
def test_a_command_in_the_wrong_kind_of_job(runner, command, cure):
    with pytest.raises(StepError, match=cure):
        runner().action(command=command)


def test_gitlab_releases_from_a_detached_head(project, hub):
    project.history("git switch --detach", "git remote set-url origin nowhere")
    variables = {"PUSH_URL": str(hub.path), "CI_COMMIT_BRANCH": "main"}
    assert gitlab(project, "release", **variables).stdout == "v1.1.0\n"
    assert hub.git("describe", "main") == "v1.1.0"
    again = gitlab(project, "release", **variables)
    assert (again.returncode, again.stdout) == (0, "")


def test_every_input_and_output_is_documented():
    assert [name for name in [*ACTION["inputs"], *ACTION["outputs"]] if f"`{name}`" not in PAGE] == []


@needs_program("actionlint")
def test_actionlint_passes_the_workflows_and_the_action(repo):
    """It reads only the inputs and outputs of an action, so the steps are given to it as a job as well."""
    repo.write("changelog/action.yml", (PROJECT / "action.yml").read_text())
    inputs = {name: {"type": "string"} for name in ACTION["inputs"]}
    job = {"runs-on": "ubuntu-latest", "steps": ACTION["runs"]["steps"]}
    job["outputs"] = {name: output["value"] for name, output in ACTION["outputs"].items()}
    steps = yaml.safe_dump({"on": {"workflow_call": {"inputs": inputs}}, "jobs": {"steps": job}})
    for number, text in enumerate([*WORKFLOWS, steps]):
        repo.write(f".github/workflows/{number}.yml", text.replace(OUR_NAME, "./changelog"))
    done = repo.execute([find_program("actionlint")])
    assert (done.returncode, done.stdout) == (0, "")

    repo.write(".github/workflows/0.yml", repo.read(".github/workflows/0.yml").replace(".released", ".done"))
    assert '"done" is not defined' in repo.execute([find_program("actionlint")]).stdout
