import pytest
from harness import HEADED

PACKAGES = """
[[package]]
name = "api"
path = "libs/api"
tag_pattern = "^api-v"

[[package]]
name = "web"
path = "web"
tag_pattern = "^web-v"
output = "WEB.md"
"""


@pytest.fixture
def monorepo(repo):
    repo.history("libs/api| feat: serve [api-v1.0.0]", "web| feat: draw", "libs/api| fix: hang", "docs: root")
    return repo.configure(PACKAGES, HEADED)


def test_all_packages_are_updated_and_checked(monorepo):
    assert monorepo.run("update", "--all-packages", "--check").returncode == 1
    monorepo.output("update", "--all-packages", cwd="web")
    assert monorepo.read("libs/api/CHANGELOG.md") == "## Unreleased\n- hang\n\n## api-v1.0.0\n- serve\n\n"
    assert monorepo.read("WEB.md") == "## Unreleased\n- draw\n\n"
    assert monorepo.output("update", "--all-packages", "--check") == ""


def test_all_packages_are_versioned(monorepo):
    assert monorepo.output("next-version", "--all-packages") == "api api-v1.0.1\nweb web-v0.1.0"


def test_all_packages_share_one_walk(monorepo, tmp_path):
    monorepo.output("update", "--all-packages", env={"GIT_TRACE": str(tmp_path / "trace")})
    assert (tmp_path / "trace").read_text().count("git rev-list") == 1


def test_one_package_is_selected_in_every_command(monorepo):
    assert monorepo.output("generate", "--package", "web") == "## Unreleased\n- draw"
    assert monorepo.output("preview", "--package", "api") == "## api-v1.0.1\n- hang"
    assert "path filter" in monorepo.output("explain", "HEAD", "--package", "api")
    monorepo.history("web| sloppy")
    assert monorepo.output("lint", "--range", "HEAD~2..", "--package", "api") == ""
    assert "sloppy" in monorepo.refusal("lint", "--range", "HEAD~2..", "--package", "web")


def test_an_unknown_package_is_refused(monorepo):
    assert "`api`" in monorepo.refusal("update", "--package", "apy")


def test_tags_that_are_named_for_a_package_need_no_pattern(repo):
    repo.history("a| feat: one", "b| feat: two", "chore: release [a-v1.0.0]", "a| fix: three")
    repo.configure("[[package]]\nname = 'a'\npath = 'a'\n[[package]]\nname = 'b'\npath = 'b'")
    assert repo.output("next-version", "--all-packages") == "a a-v1.0.1\nb 0.1.0"


def test_slips_in_the_tables_are_reported(monorepo):
    assert "no package ``" in monorepo.refusal("update", "--package", "")
    monorepo.configure(
        PACKAGES.replace("WEB.md", "libs/api/CHANGELOG.md").replace('path = "web"', 'path = "wbe"'), HEADED
    )
    said = monorepo.refusal("update", "--all-packages")
    assert "two packages have the output" in said and "wbe of the package `web` does not exist" in said
