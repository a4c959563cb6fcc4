import sys
import zipfile

import pytest
from harness import PROJECT

import changelog


def test_load_get_and_render(repo):
    repo.history("feat(api): one [v1.0.0]", "fix!: two\n\nRefs: 7").configure()
    config = changelog.load_config(workdir=repo.path)
    coming, first = releases = changelog.get_releases(config)
    assert (first.version, first.commits[0].scope, coming.previous.version) == ("v1.0.0", "api", "v1.0.0")
    assert coming.commits[0].footers == [changelog.Footer("Refs", ":", "7", breaking=False)]
    assert changelog.render_releases(releases, config) == "next: two\nv1.0.0: one\n"
    assert changelog.get_next_version(config) == "v2.0.0"


def test_a_fault_is_one_exception(tmp_path):
    with pytest.raises(changelog.ChangelogError, match="not in a git repository"):
        changelog.get_releases(changelog.load_config(workdir=tmp_path))


def test_every_public_name_exists():
    assert [getattr(changelog, name).__name__ for name in changelog.__all__] == changelog.__all__


def test_a_wheel_built_from_the_sdist_finds_its_templates(repo, tmp_path):
    built = repo.execute([sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path / "dist", PROJECT])
    assert built.returncode == 0, built.stderr
    site = tmp_path / "site"
    with zipfile.ZipFile(next((tmp_path / "dist").glob("*.whl"))) as wheel:
        wheel.extractall(site)
    assert (site / "changelog/py.typed").exists()
    preset = site / "changelog/templates/default.toml"
    preset.write_text(preset.read_text().replace("# Changelog", "# From the wheel"))
    repo.history("feat: one").output("preview", "--html", "page.html", env={"PYTHONPATH": str(site)})
    assert repo.output("generate", env={"PYTHONPATH": str(site)}).startswith("# From the wheel")


def test_a_bare_configuration_has_the_tables_of_the_formats():
    config = changelog.Config()
    assert (config.gerrit.enabled, config.cdevents.file, config.nostr.repo, config.vccp.names) == (
        False,
        None,
        None,
        "client",
    )
    assert config.formats["gerrit"] is config.gerrit


def test_the_table_of_a_format_is_read_and_replaced_like_any_other(repo):
    config = changelog.load_config(workdir=repo.path)
    changed = config._replace(gerrit=config.gerrit._replace(enabled=True))
    assert (config.gerrit.enabled, changed.gerrit.enabled, changed.nostr) == (False, True, config.nostr)
