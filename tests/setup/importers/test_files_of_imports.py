"""After an import, a release changes the project's own version everywhere, and nothing else."""

import json

import pytest

CSPROJ = """<Project><PropertyGroup><Version>@@</Version></PropertyGroup>
<ItemGroup><PackageReference Include="Png">
<Version>4.1.0</Version>
</PackageReference></ItemGroup></Project>
"""
PYPROJECT = '[project]\nname = "tiles"\nversion = "@@"\n'
UV_LOCK = '[[package]]\nname = "tiles"\nversion = "@@"\nsource = { editable = "." }\n'


def release_please(kind, **more):
    package = {"release-type": kind, "package-name": "tiles", "include-component-in-tag": False, **more}
    return "release-please", {"release-please-config.json": json.dumps({"packages": {".": package}})}


def extra_xml(xpath):
    return release_please("simple", **{"extra-files": [{"type": "xml", "path": "app.config", "xpath": xpath}]})


def commitizen(*files):
    return "commitizen", {".cz.toml": f'[tool.commitizen]\ntag_format = "v$version"\nversion_files = {list(files)}\n'}


def bump_files(*files):
    return "commit-and-tag-version", {".versionrc": json.dumps({"bumpFiles": files})}


CASES = {
    "a csproj": (*bump_files("Tiles.csproj"), {"Tiles.csproj": CSPROJ}),
    "a typed csproj": (*bump_files({"filename": "tiles.build", "type": "csproj"}), {"tiles.build": CSPROJ}),
    "an XPath": (*extra_xml("/a/v"), {"app.config": "<a><v>@@</v><b><v>4.1.0</v></b></a>"}),
    "an attribute": (*extra_xml("//b[@id='x']/@v"), {"app.config": '<a><b id="x" v="@@"/><b v="1.2.0"/></a>'}),
    "Ruby": (*release_please("ruby"), {"lib/tiles/version.rb": 'MIN_SERVER = "4.1.0"\nVERSION = "@@"\n'}),
    "another Ruby file": (*release_please("ruby", **{"version-file": "v.rb"}), {"v.rb": 'V = "@@"\nW = "4.1.0"\n'}),
    "Maven": (
        *release_please("maven"),
        {"pom.xml": "<project><parent><version>4.1.0</version></parent><version>@@</version></project>"},
    ),
    "setup.py": (*release_please("python"), {"setup.py": 'need(version="4.1.0")\nsetup(version="@@")\n'}),
    "opam": (*release_please("ocaml"), dict.fromkeys(["a.opam", "a.opam.locked"], 'version: "@@"\n')),
    "a lock of release-please": (*release_please("python"), {"pyproject.toml": PYPROJECT, "uv.lock": UV_LOCK}),
    "a lock of commitizen": (*commitizen("pyproject.toml:version"), {"pyproject.toml": PYPROJECT, "uv.lock": UV_LOCK}),
    "a lock that is stale already": (
        *release_please("python"),
        {"pyproject.toml": PYPROJECT, "uv.lock": UV_LOCK.replace("@@", "0.1.0")},
    ),
}


def commit(repo, files, version):
    for name, text in files.items():
        repo.write(name, text.replace("@@", version))
    repo.history("git add -A", f"chore: release [v{version}]")


def switch(repo, tool):
    repo.output("init", "--from", tool)
    return repo.history("git add -A", "feat: add zoom").run("release")


@pytest.mark.parametrize(("tool", "settings", "files"), CASES.values(), ids=CASES)
def test_only_the_own_version_changes(repo, tool, settings, files):
    commit(repo, settings | files, "1.2.0")
    assert switch(repo, tool).stdout == "v1.3.0\n"
    assert {name: repo.read(name) for name in files} == {name: files[name].replace("@@", "1.3.0") for name in files}


@pytest.mark.parametrize(("tool", "settings"), [release_please("simple"), commitizen(), bump_files()])
def test_an_import_learns_from_the_last_release(repo, tool, settings):
    for version in ("1.1.0", "1.2.0"):
        commit(repo, settings | {"about.go": 'const Version = "@@"\n'}, version)
    switch(repo, tool)
    assert repo.read("about.go") == 'const Version = "1.3.0"\n'


@pytest.mark.parametrize("files", [{}, {"about.py": 'version = "0.9.0"\n'}])
def test_an_optional_file_is_not_passed_over_in_silence(repo, files):
    tool, settings = commitizen("about.py:version")
    commit(repo, settings | files, "1.2.0")
    done = switch(repo, tool)
    assert done.stdout == "v1.3.0\n"
    assert "about.py" in done.stderr.partition("warning: ")[2]


def test_a_lock_that_the_releases_leave_to_a_later_step_is_named(repo):
    tool, settings = release_please("python")
    commit(repo, settings | {"pyproject.toml": PYPROJECT, "uv.lock": UV_LOCK.replace("@@", "1.1.0")}, "1.2.0")
    repo.write("uv.lock", UV_LOCK.replace("@@", "1.2.0"))
    said = repo.history("git commit -am 'chore: lock'").run("init", "--from", tool).stderr
    assert "add uv.lock to version_files" in said
    assert "uv.lock" not in repo.read("cliff.toml")
