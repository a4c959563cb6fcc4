"""Which requirements are links inside the repository, and how each is raised."""

import json

import pytest

from changelog import ChangelogError
from changelog.ecosystems import Sources, Target, find_requirements, write_requirements, write_version
from changelog.ecosystems.requirements.ranges import is_satisfied, raised
from changelog.model.package import VersionFile


@pytest.mark.parametrize(
    ("syntax", "text", "version", "after"),
    [
        ("npm", "^1.2.0", "1.3.0", None),
        ("npm", "^1.2.0", "2.0.0", "^2.0.0"),
        ("npm", "1.x", "2.1.0", "2.x"),
        ("npm", "1.2.0", "1.2.1", "1.2.1"),
        ("npm", "^1 || ^2", "3.0.0", "^1 || ^2 || ^3"),
        ("npm", "1.2 - 1.9", "2.0.0", "2.0 - 2.0"),
        ("npm", ">1.0.0 <2.0.0-0", "2.0.0", ">=2.0.0 <3.0.0-0"),
        ("npm", "^1.2", "1.3.0rc1", "^1.3.0-rc.1"),
        ("npm", "^1.3.0-rc.1", "1.3.0-rc.2", None),
        ("npm", "^1.3.0-rc.1", "1.3.0", "^1.3.0"),
        ("npm", "*", "2.0.0-rc.1", None),
        ("cargo", "1.2.0", "1.3.0", None),
        ("cargo", "1.2", "2.0.0", "2.0"),
        ("cargo", "0.3.*", "0.4.0", "0.4.*"),
        ("cargo", "0.2.0", "0.3.0", "0.3.0"),
        ("cargo", "=1.2.0", "1.2.1+7", "=1.2.1"),
        ("cargo", "~1.2.0", "1.2.1", None),
        ("cargo", ">=0.3, <0.4", "0.4.0", ">=0.4, <0.5"),
        ("cargo", ">=1.2, <2", "2.0.0-rc.1", ">=2.0.0-rc.1, <3"),
        ("helm", ">= 1.2, < 2, != 1.4.0", "1.3.0", None),
        ("helm", ">=0.0.0-0", "1.3.0-rc.1", None),
        ("helm", "1.x.x", "2.0.0", "2.x.x"),
        ("go", "v1.2.0", "1.3.0", None),
        ("go", "v1.3.0-rc.1", "1.3.0", "v1.3.0"),
        ("pep440", ">=1.4,<2", "2.0.0", ">=2.0,<3"),
        ("pep440", "~=1.2", "2.0.0-rc.1", "~=2.0rc1"),
        ("pep440", "~=2.0rc1", "2.0.0", "~=2.0"),
        ("pep440", "==1.2", "1.2.1", "==1.2.1"),
        ("pep440", "==1.*", "2.0.0", "==2.*"),
        ("poetry", "^1.2", "1.9.0", None),
        ("poetry", "^0.2", "0.3.0", "^0.3"),
        ("poetry", "~1.2.0", "1.3.0", "~1.3.0"),
        ("poetry", "*", "3.0.0", None),
    ],
)
def test_a_range_is_raised_only_if_it_refuses(syntax, text, version, after):
    assert is_satisfied(text, version, syntax) == (after is None)
    if after:
        assert raised(text, version, syntax) == after


def track(repo, files):
    for name, content in files.items():
        repo.write(name, json.dumps(content) if isinstance(content, dict) else content)
    repo.git("add", "-A")


def written(repo, folder="core", version="2.0.0", always=False, entries=()):
    """The new text of each file that changes."""
    sources = Sources(repo.path)
    target = Target(sources, repo.path / folder, version, ("1.2.0",))
    write_version(target, entries, not entries, repo.path / "CHANGELOG.md")
    write_requirements(sources, {target.folder: ("1.2.0", version)}, always)
    return {each.name: each.new().decode() for each in sources.opened() if each.new() != each.old}


def npm_workspace(text, table="dependencies"):
    return {
        "package.json": {"workspaces": ["core", "app"]},
        "core/package.json": {"name": "core", "version": "1.2.0"},
        "app/package.json": {"name": "app", table: {"core": text}},
    }


@pytest.mark.parametrize(
    ("text", "accepted"),
    [("workspace:*", 0), ("workspace:~", 1), ("workspace:^", 2), ("file:../core", 3), ("npm:core@~1.2.0", 1)],
)
def test_what_npms_protocols_accept(repo, text, accepted):
    track(repo, npm_workspace(text, "peerDependencies"))
    [found] = find_requirements(Sources(repo.path))
    assert (found.folder.name, found.dependency.name, found.text, found.is_development) == ("app", "core", text, False)
    assert sum(found.accepts(version, "1.2.0") for version in ("1.2.1", "1.3.0", "2.0.0")) == accepted


def test_a_substituted_file_is_read(repo):
    track(repo, npm_workspace("^1.2.0"))
    other = {repo.path / "app/package.json": b'{"devDependencies": {"core": "1.x"}}'}
    [found] = find_requirements(Sources(repo.path, other.get))
    assert (found.text, found.is_development, found.dependency_version) == ("1.x", True, "1.2.0")


def test_always_raises_a_range_that_fits(repo):
    track(repo, npm_workspace("^1.2.0"))
    assert "app/package.json" not in written(repo, version="1.3.0")
    assert '"^1.3.0"' in written(repo, version="1.3.0", always=True)["app/package.json"]


def test_what_comes_from_a_registry_stays(repo):
    others = {"example/package.json": {"dependencies": {"core": "^1.2.0"}}, "fixture/package.json": "{"}
    track(repo, npm_workspace("^0.9.0") | others | {"fixture/package-lock.json": "{", "fixture/Cargo.toml": "["})
    assert list(written(repo)) == ["core/package.json"]


def test_a_malformed_member_stops_the_release(repo):
    track(repo, npm_workspace("^1.2.0") | {"app/package.json": "{"})
    with pytest.raises(ChangelogError, match=r"app/package\.json is not valid JSON"):
        written(repo)


def test_a_malformed_lock_of_a_raised_requirement_is_named(repo, caplog):
    track(repo, npm_workspace("^1.2.0") | {"pnpm-lock.yaml": "importers: ["})
    assert "app/package.json" in written(repo)
    assert "pnpm-lock.yaml is not valid YAML" in caplog.text


def test_a_requirement_stays_if_the_version_is_not_written(repo):
    track(repo, npm_workspace("^1.2.0") | {"core/VERSION": "1.2.0"})
    assert list(written(repo, entries=(VersionFile("VERSION"),))) == ["core/VERSION"]


def test_version_files_govern_only_the_packages_own_lock(repo):
    locks = {
        "package-lock.json": {"packages": {"core": {"version": "1.2.0"}}},
        "demo/package-lock.json": {"packages": {"../core": {"version": "1.2.0"}}},
    }
    track(repo, npm_workspace("*") | locks)
    assert set(written(repo, entries=(VersionFile("package.json"),))) == {"core/package.json", "demo/package-lock.json"}


def test_crates_that_inherit_the_version_move_with_the_workspace(repo):
    root = (
        '[workspace]\r\nmembers = ["a"]\r\n[workspace.package]\r\nversion = "%s"\r\n[workspace.dependencies]\r\n'
        'other = "1.2.0"\r\nalias = { package = "a", path = "a", version = "%s" }\r\n'
    )
    track(
        repo, {"Cargo.toml": root % ("1.2.0", "1.2"), "a/Cargo.toml": '[package]\nname = "a"\nversion.workspace = true'}
    )
    assert written(repo, ".") == {"Cargo.toml": root % ("2.0.0", "2.0")}


def test_poetrys_range_is_raised_and_its_lock_is_named(repo, caplog):
    app = '[tool.poetry.dependencies]\ncore = "%s"\n[tool.poetry.group.dev.dependencies]\ncore = { path = "../core" }\n'
    files = {
        "core/pyproject.toml": '[tool.poetry]\nname = "core"\nversion = "1.2.0"\n',
        "app/pyproject.toml": app % "^1.2",
        "app/poetry.lock": '[[package]]\nname = "core"\nsource = { type = "directory", url = "../core" }\n',
    }
    track(repo, files)
    assert written(repo)["app/pyproject.toml"] == app % "^2.0"
    assert "`poetry lock` in app" in caplog.text


def test_a_module_of_a_go_workspace_is_raised_and_its_sums_are_named(repo, caplog):
    app = "module example.com/app\nrequire (\n\texample.com/core %s // indirect\n\texample.com/other v1.2.0\n)\n"
    files = {"go.work": "use (\n\t./app\n\t./core\n)\n", "core/go.mod": "module example.com/core\n"}
    track(repo, files | {"app/go.mod": app % "v1.2.0", "example/go.mod": app % "v1.2.0"})
    assert written(repo, version="1.3.0", always=True) == {"app/go.mod": app % "v1.3.0"}
    assert "`go mod tidy` in app" in caplog.text
