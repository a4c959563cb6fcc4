"""After a release, the real package managers accept the tree with their locked, offline checks."""

import json
import os
import sys
from pathlib import Path

import pytest
from programs import NODE_TOOLS, find_program, needs_node_package, needs_program

OFFLINE = {
    "npm_config_offline": "true",
    "npm_config_audit": "false",
    "npm_config_update_notifier": "false",
    "YARN_ENABLE_NETWORK": "0",
    "YARN_ENABLE_TELEMETRY": "0",
    "UV_OFFLINE": "1",
    "UV_PYTHON": sys.executable,
    "CARGO_NET_OFFLINE": "true",
    "RUSTUP_HOME": os.environ.get("RUSTUP_HOME", str(Path.home() / ".rustup")),
    "GOPROXY": "off",
    "GOTOOLCHAIN": "local",
}
SCRIPTS = {"pnpm": "pnpm/bin/pnpm.cjs", "yarn": "yarn/bin/yarn.js", "berry": "berry/bin/yarn.js"}


def manage(repo, command, cwd="."):
    name, *arguments = command.split()
    program = ["node", NODE_TOOLS / "node_modules" / SCRIPTS[name]] if name in SCRIPTS else [find_program(name)]
    done = repo.execute([*program, *arguments], env=OFFLINE, cwd=cwd)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def write(repo, files):
    for name, content in files.items():
        repo.write(name, json.dumps(content, indent=2) + "\n" if isinstance(content, dict) else content)


def release(repo, change="feat!", tag="{}-v1.2.0", more=""):
    """Release a change of `core`, on which `app` depends, and return the warnings."""
    tables = "".join(f'[[package]]\nname = "{name}"\npath = "{name}"\n' for name in ("core", "app"))
    repo.write("cliff.toml", f'extends = "default"\n{more}{tables}')
    repo.write(".gitignore", "node_modules\n.yarn\n.pnp.*\n*.tgz\n")
    repo.history("git add -A", f"feat: begin [{tag.format('core')}, {tag.format('app')}]", f"core| {change}: change")
    done = repo.run("release", "--all-packages")
    assert done.returncode == 0, done.stderr
    assert repo.git("status", "--porcelain") == ""
    return [line for line in done.stderr.splitlines() if "warning" in line]


def javascript(repo, protocol="", alias=None):
    members = ["core", "app", "loose"]
    uses = {"@acme/core": f"{protocol}^1.2.0"} | ({"heart": alias} if alias else {})
    write(
        repo,
        {
            "package.json": {
                "private": True,
                "workspaces": members,
                "devDependencies": {"@acme/core": protocol + "1.x"},
            },
            "core/package.json": {"name": "@acme/core", "version": "1.2.0"},
            "app/package.json": {"name": "app", "version": "1.2.0", "dependencies": uses},
            "loose/package.json": {
                "name": "loose",
                "version": "1.0.0",
                "devDependencies": {"@acme/core": protocol + "*"},
                "peerDependencies": {"@acme/core": ">=1.2 <2"},
            },
        },
    )


@needs_program("npm")
@pytest.mark.parametrize("lock_version", [2, 3])
def test_npm(repo, lock_version):
    javascript(repo)
    write(repo, {"demo/package.json": {"name": "demo", "dependencies": {"@acme/core": "file:../core"}}})
    for folder in (".", "demo"):
        manage(repo, f"npm install --package-lock-only --lockfile-version {lock_version}", folder)
    assert release(repo) == []
    assert '"^2.0.0"' in repo.read("app/package.json")
    manage(repo, "npm ci")
    for folder in (".", "demo"):
        manage(repo, "npm install --package-lock-only", folder)
    assert repo.git("diff") == ""


@needs_node_package("pnpm")
@pytest.mark.parametrize("protocol", ["workspace:", ""])
def test_pnpm(repo, protocol):
    javascript(repo, protocol, alias="workspace:@acme/core@~1.2.0")
    repo.write("pnpm-workspace.yaml", "packages: [core, app, loose]\nlinkWorkspacePackages: true\n")
    manage(repo, "pnpm install --offline --lockfile-only")
    assert release(repo) == []
    assert "workspace:@acme/core@~2.0.0" in repo.read("app/package.json")
    manage(repo, "pnpm install --offline --frozen-lockfile")


@needs_node_package("yarn")
def test_yarn_classic(repo):
    javascript(repo)
    manage(repo, "yarn install --offline")
    assert release(repo) == []
    manage(repo, "yarn install --offline --frozen-lockfile")


@needs_node_package("berry")
@pytest.mark.parametrize("protocol", ["workspace:", ""])
def test_yarn_berry(repo, protocol):
    javascript(repo, protocol)
    manage(repo, "berry install --no-immutable")
    assert release(repo) == []
    assert "^2.0.0" in repo.read("yarn.lock")
    manage(repo, "berry install --immutable")


@needs_program("uv")
def test_uv(repo):
    project = '[project]\nname = "{}"\nversion = "1.2.0"\nrequires-python = ">=3.11"\ndependencies = [{}]\n'
    write(
        repo,
        {
            "pyproject.toml": '[tool.uv.workspace]\nmembers = ["core", "app"]\n'
            "[tool.uv.sources]\nacme-core = { workspace = true }\n",
            "core/pyproject.toml": project.format("Acme_Core", "") + "[project.optional-dependencies]\nfast = []\n",
            "app/pyproject.toml": project.format("app", "\"acme.core[fast] >=1.2,<2 ; python_version >= '3.2'\""),
            "demo/pyproject.toml": project.format("demo", '"acme-core~=1.2"')
            + '[tool.uv.workspace]\n[tool.uv.sources]\nacme-core = { path = "../core" }\n',
        },
    )
    for folder in (".", "demo"):
        manage(repo, "uv lock", folder)
    assert release(repo) == []
    assert "acme.core[fast] >=2.0,<3 ; python_version >= '3.2'" in repo.read("app/pyproject.toml")
    for folder in (".", "demo"):
        manage(repo, "uv lock --locked", folder)


@needs_program("cargo")
def test_cargo(repo):
    crate = '[package]\nname = "{}"\nversion = "1.2.0"\nedition = "2021"\n[lib]\npath = "lib.rs"\n'
    write(
        repo,
        {
            "Cargo.toml": '[workspace]\nmembers = ["core", "app"]\n[workspace.dependencies]\n'
            'heart = { package = "tiles", path = "core", version = ">=1.2, <2" }\n',
            "core/Cargo.toml": crate.format("tiles"),
            "app/Cargo.toml": crate.format("app") + "[dependencies]\nheart.workspace = true\n",
            "fuzz/Cargo.toml": crate.format("fuzz")
            + '[workspace]\n[target."cfg(unix)".dev-dependencies]\ntiles = { path = "../core", version = "1.2.*" }\n',
            "fixture/Cargo.toml": crate.format("tiles") + "[workspace]\n",
        },
    )
    for folder in (".", "fuzz", "fixture"):
        manage(repo, "cargo generate-lockfile", folder)
    assert release(repo) == []
    assert '">=2.0, <3"' in repo.read("Cargo.toml")
    for folder in (".", "fuzz", "fixture"):
        manage(repo, "cargo metadata --locked --format-version 1", folder)


@needs_program("helm")
@pytest.mark.parametrize("is_locked", [False, True])
def test_helm(repo, is_locked):
    chart = "apiVersion: v2\nname: {}\nversion: 1.2.0\n"
    uses = "dependencies:\n  - name: core\n    version: ~1.2.0\n    repository: file://../core\n"
    write(repo, {"core/Chart.yaml": chart.format("core"), "app/Chart.yaml": chart.format("app") + uses})
    if is_locked:
        manage(repo, "helm dependency update --skip-refresh", "app")
    warnings = release(repo)
    assert len(warnings) == is_locked
    if is_locked:
        assert "app/Chart.lock" in warnings[0] and "`helm dependency update` in app" in warnings[0]
        manage(repo, "helm dependency update --skip-refresh", "app")
    manage(repo, "helm dependency build --skip-refresh", "app")
    assert (repo.path / "app/charts/core-2.0.0.tgz").exists()


@needs_program("go")
def test_go(repo):
    uses = "require example.com/r/core v1.2.1-rc.1\n\nreplace example.com/r/core v1.2.1-rc.1 => ../core\n"
    write(
        repo,
        {
            "core/go.mod": "module example.com/r/core\n\ngo 1.21\n",
            "core/core.go": "package core\n",
            "app/go.mod": f"module example.com/r/app\n\ngo 1.21\n\n{uses}",
            "app/app.go": 'package app\n\nimport _ "example.com/r/core"\n',
        },
    )
    assert release(repo, "fix", tag="{}/v1.2.0") == []
    assert "example.com/r/core v1.2.1 => ../core" in manage(repo, "go list -mod=readonly -m all", "app")
    manage(repo, "go build -mod=readonly ./...", "app")
