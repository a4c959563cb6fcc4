"""Manifests of Python, Ruby, PHP, Dart, Elixir, R and CMake get their own version, and nothing else changes."""

import pytest

from changelog.ecosystems import Sources, Target, write_version
from changelog.model.package import VersionFile

# In each sample, @@ marks the places that must change, and 1.2.0 those that must not.
DYNAMIC = '[project]\nname = "map-tiles"\ndynamic = ["version"]\n'
MODULE = '# __version__ = "1.2.0"\nOLDEST = "1.2.0"\nauthor = "Zoë"; __version__: str = "@@"\n'
GEM = {
    "tiles.gemspec": 'require_relative "lib/tiles/version"\nGem::Specification.new do |s|\n  s.name = "tiles"\n'
    '  # s.version = "1.2.0"\n  s.version = Tiles::VERSION\n  s.add_dependency "png", "1.2.0"\nend\n',
    "lib/tiles/version.rb": 'module Tiles\n  module Api\n    VERSION = "1.2.0"\n  end\n  MIN_SERVER_VERSION = "1.2.0"\n'
    "  VERSION = '@@'.freeze\nend\n",
    "Gemfile.lock": "PATH\n  remote: .\n  specs:\n    tiles (@@)\n      png (= 1.2.0)\n\nGEM\n  specs:\n"
    "    png (1.2.0)\n\nCHECKSUMS\n  png (1.2.0) sha256=ab\n  tiles (@@)\n",
}
MIX = (
    'defmodule T do\n  # @version "1.2.0"\n  @version %s\n  def project do\n'
    '    [releases: [a: [version: "1.2.0"]], version: @version, deps: [{:png, "1.2.0"}]]\n  end\nend\n'
)
PROJECTS = {
    "hatch": {"pyproject.toml": DYNAMIC + '[tool.hatch.version]\npath = "a.py"\n', "a.py": MODULE},
    "hatch pattern": {
        "pyproject.toml": DYNAMIC + "[tool.hatch.version]\npath = 'a'\npattern = 'own (?P<version>.+)'\n",
        "a": "other 1.2.0\nown @@\n",
    },
    "hatch-vcs": {"pyproject.toml": DYNAMIC + '[tool.hatch.version]\nsource = "vcs"\n'},
    "pdm": {"pyproject.toml": DYNAMIC + '[tool.pdm.version]\nsource = "file"\npath = "a.py"\n', "a.py": MODULE},
    "flit": {
        "pyproject.toml": DYNAMIC + '[build-system]\nbuild-backend = "flit_core.buildapi"\n',
        "src/map_tiles/__init__.py": MODULE,
    },
    "re-exported": {
        "pyproject.toml": DYNAMIC + '[tool.setuptools]\npackage-dir = {"" = "lib"}\n'
        'dynamic.version.attr = "tiles.__version__"\n',
        "lib/tiles/__init__.py": "from .about import __version__\n",
        "lib/tiles/about.py": MODULE,
    },
    "setup.cfg": {"setup.cfg": "[other]\nversion = 1.2.0\n[metadata]\nversion = @@\n"},
    "setup.cfg attr": {
        "setup.cfg": "[metadata]\nversion = attr: t.__version__\n[options]\npackage_dir =\n  = lib\n",
        "lib/t.py": MODULE,
    },
    "setup.py": {"setup.py": 'V = "@@"\nsetup(version=V, install_requires=["png==1.2.0"])\n'},
    "setup.py import": {"setup.py": "import t\nsetuptools.setup(version=t.__version__)\n", "t.py": MODULE},
    "versioneer": {"setup.py": "setup(version=versioneer.get_version())\n"},
    "gem": GEM,
    "gem literal": {"t.gemspec": 'Gem::Specification.new do |spec|\n  spec.version = "@@"\nend\n'},
    "composer": {"composer.json": '{"require": {"a/b": "1.2.0"}, "version": "@@"}'},
    "composer without": {"composer.json": '{"require": {"a/b": "1.2.0"}}'},
    "dart": {"pubspec.yaml": "name: t\nversion: @@\ndependencies:\n  png: 1.2.0\n"},
    "mix": {"mix.exs": MIX % '"@@"'},
    "mix file": {"mix.exs": MIX % '"RELEASE" |> File.read!() |> String.trim()', "RELEASE": "@@\n"},
    "r": {"DESCRIPTION": "Package: t\nVersion: @@\nImports: png (>= 1.2.0)\n"},
    "cmake": {
        "CMakeLists.txt": "cmake_minimum_required(VERSION 1.2.0)\n# project(t VERSION 1.2.0)\nPROJECT(t\n VERSION @@)\n"
    },
    "cmake variable": {"CMakeLists.txt": 'set(V "@@")\nset(W 1.2.0)\nproject(t VERSION ${V} LANGUAGES C)\n'},
    "plain": {"VERSION": "v@@\n", "version.txt": "@@"},
}


def released(folder, files, version="1.3.0", current=("1.2.0",), listed=(), find=True):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text.encode())
    sources = Sources(folder)
    entries = tuple(map(VersionFile, listed))
    write_version(Target(sources, folder, version, current), entries, find, folder / "CHANGELOG.md")
    return files | {source.name: source.new().decode() for source in sources.opened()}


def at(version, files):
    return {name: text.replace("@@", version) for name, text in files.items()}


@pytest.mark.parametrize("mark, line_end", [("", "\n"), ("\ufeff", "\r\n")])
@pytest.mark.parametrize("name", PROJECTS)
def test_only_the_own_version_changes(tmp_path, caplog, name, mark, line_end):
    files = {path: mark + text.replace("\n", line_end) for path, text in PROJECTS[name].items()}
    assert released(tmp_path, at("1.2.0", files)) == at("1.3.0", files)
    assert not caplog.messages


@pytest.mark.parametrize("stale", ["0.4.0", "7.0.0"])
@pytest.mark.parametrize("name", ["hatch", "setup.py", "gem", "composer", "dart", "mix", "r", "cmake", "plain"])
def test_a_stale_manifest_stays_and_is_named_once(tmp_path, caplog, name, stale):
    files = at(stale, PROJECTS[name])
    assert released(tmp_path, files) == files
    (warning,) = caplog.messages
    assert f"({stale})" in warning


@pytest.mark.parametrize(
    "name, old, version, new",
    [
        ("hatch", "1.3.0.dev0", "1.3.0-rc.1", "1.3.0rc1"),
        ("hatch", "1.2.0", "1.3.0-nightly.1", "1.2.0"),
        ("gem", "1.2.0", "1.3.0-rc.1", "1.3.0.rc.1"),
        ("dart", "1.2.0+9", "1.3.0", "1.3.0+10"),
        ("dart", "1.3.0+10", "1.3.0", "1.3.0+10"),
        ("r", "1.2.0.9000", "1.2.1", "1.2.1"),
        ("r", "1.2-0", "1.3.0", "1.3.0"),
        ("r", "1.2.0", "1.3.0-rc.1", "1.2.0"),
        ("cmake", "1.2", "1.3.0-rc.1", "1.3.0"),
        ("plain", "3.11-slim", "1.3.0", "3.11-slim"),
    ],
)
def test_spellings(tmp_path, name, old, version, new):
    assert released(tmp_path, at(old, PROJECTS[name]), version) == at(new, PROJECTS[name])


def test_the_first_release_needs_no_evidence(tmp_path):
    assert released(tmp_path, {"VERSION": "0.0.1\n"}, current=()) == {"VERSION": "1.3.0\n"}


@pytest.mark.parametrize("old", ["1.2.0", "1.3.0rc1"])
def test_a_manifest_decides_the_spelling_of_the_file_that_it_reads(tmp_path, old):
    files = {"setup.cfg": "[metadata]\nversion = file: VERSION\n", "VERSION": "@@\n"}
    assert released(tmp_path, at(old, files), "1.3.0-rc.1") == at("1.3.0rc1", files)


def test_an_entry_decides_the_spelling_of_a_file_that_a_manifest_names(tmp_path):
    files = PROJECTS["hatch"] | {"a.py": '__version__ = "@@"\n'}
    result = released(tmp_path, at("1.2.0", files), "1.3.0-rc.1", listed=["pyproject.toml", "a.py"])
    assert result == at("1.3.0-rc.1", files)


@pytest.mark.parametrize(
    "files",
    [
        {"setup.py": 'print "old"\nsetup(version="@@")\n'},
        {"setup.py": 'setup(version="@@",\n download_url="a/v@@.zip",\n install_requires=["png==1.2.0"])\n'},
        {"version.rb": 'module T\n  VERSION = "@@"\n  MIN_SERVER = "1.2.0"\nend\n'},
        {"version.rb": 'RELEASE = "@@"\n'},
        {"mix.exs": MIX % '"@@"'},
        {"VERSION": "tiles @@\n"},
        GEM,
    ],
)
def test_listed_files(tmp_path, files):
    assert released(tmp_path, at("1.2.0", files), listed=files, find=False) == at("1.3.0", files)


def test_a_broken_manifest_does_not_stop_the_release(tmp_path, caplog):
    assert released(tmp_path, {"composer.json": "{", "VERSION": "1.2.0"})["VERSION"] == "1.3.0"
    assert "composer.json is not valid JSON" in caplog.text


def test_the_command_that_refreshes_composers_lock_is_named(tmp_path, caplog):
    released(tmp_path, at("1.2.0", PROJECTS["composer"]) | {"composer.lock": "{}"})
    assert "composer update --lock" in caplog.text


def test_a_generated_file_stays(repo):
    files = {".gitignore": "VERSION\n", "VERSION": "1.2.0\n"}
    assert released(repo.path, files) == files
