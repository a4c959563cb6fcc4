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
    assert repo.output("next-version", "--all-packages") == "a a-v1.0.1\nb b-v0.1.0"


def test_slips_in_the_tables_are_reported(monorepo):
    assert "no package ``" in monorepo.refusal("update", "--package", "")
    monorepo.configure(
        PACKAGES.replace("WEB.md", "libs/api/CHANGELOG.md").replace('path = "web"', 'path = "wbe"'), HEADED
    )
    said = monorepo.refusal("update", "--all-packages")
    assert "two packages have the output" in said and "wbe of the package `web` does not exist" in said


def tables(**folders):
    return "".join(f"[[package]]\nname = '{name}'\npath = '{folder}'\n" for name, folder in folders.items())


@pytest.mark.parametrize(
    ("sibling", "first"),
    [
        ("api@1.0.0", "web@0.1.0"),
        ("libs/api/v1.0.0", "libs/web/v0.1.0"),
        ("@shop/api@1.0.0", "@shop/web@0.1.0"),
        ("v1.0.0", "web-v0.1.0"),
    ],
)
def test_a_first_version_is_named_as_the_siblings_are(repo, sibling, first):
    repo.history(f"libs/api| feat: serve [{sibling}]", "libs/web| feat: draw")
    repo.configure(tables(root=".", api="libs/api", web="libs/web"))
    assert repo.output("next-version", "--package", "web") == first
    repo.history(f"git tag {first}", "libs/web| fix: blur")
    assert repo.output("next-version", "--package", "web") == first.replace("0.1.0", "0.1.1")


def test_a_package_leaves_out_and_takes_in_paths(repo):
    repo.history("feat: base [v1.0.0]", "plugin| feat!: hook", "fix: hang", "proto| feat: wire")
    root = tables(root=".") + "exclude_paths = ['plugin/**', 'proto/**']\n"
    repo.configure(root + tables(plugin="plugin") + "include_paths = ['proto/**']")
    assert repo.output("generate", "-u", "--bump") == "v1.0.1: hang"
    assert repo.output("generate", "--package", "plugin") == "next: hook wire"


def test_a_package_has_its_own_rules_for_the_version(repo):
    repo.history("a| feat: one [a-v0.1.0]", "a| feat!: two", "b| feat: new")
    own = "bump = { breaking_always_bump_major = false }\n"
    repo.configure(tables(a="a") + own + tables(b="b") + "bump.initial_tag = '1.0.0'")
    assert repo.output("next-version", "--all-packages") == "a a-v0.2.0\nb b-v1.0.0"


def test_a_run_in_the_folder_of_a_package_is_a_run_for_it(monorepo):
    monorepo.write("web/src/empty", "")
    assert monorepo.output("next-version", cwd="web/src") == "web-v0.1.0"
    assert monorepo.output("next-version", "--workdir", "web") == "web-v0.1.0"
    assert monorepo.output("next-version", "--package", "api", cwd="web") == "api-v1.0.1"
    monorepo.output("update", cwd="web")
    assert monorepo.read("WEB.md").strip() == "## Unreleased\n- draw"


def test_only_the_packages_that_changed_are_previewed_and_listed(monorepo):
    assert monorepo.output("preview", "--all-packages") == (
        "# api\n\n## api-v1.0.1\n- hang\n\n# web\n\n## web-v0.1.0\n- draw"
    )
    monorepo.history("git tag api-v1.0.1")
    assert monorepo.output("preview", "--all-packages") == "# web\n\n## web-v0.1.0\n- draw"
    assert monorepo.output("next-version", "--all-packages", "--changed") == "web web-v0.1.0"
    monorepo.history("git tag web-v0.1.0")
    done = monorepo.run("preview", "--all-packages")
    assert (done.stdout, done.stderr) == ("", "No package has anything to release.\n")
    assert monorepo.output("next-version", "--all-packages", "--changed") == ""


def test_a_branch_is_previewed_for_the_packages_that_it_changes(monorepo):
    monorepo.history("git switch -c topic", "libs/api| feat: page")
    assert monorepo.output("preview", "--all-packages", "--base", "main") == (
        "# api\n\n## api-v1.1.0\n- page\n\nThis branch moves the next version from api-v1.0.1 to api-v1.1.0."
    )


def test_the_last_part_of_a_name_or_folder_finds_the_tags(repo):
    repo.write("libs/api/manifest", "")
    repo.write("libs/web/manifest", "")
    repo.history("git add libs", "chore: release [api-v1.0.0, web-v3.0.0]", "libs/api| fix: hang", "new| feat: start")
    repo.configure(tables(**{"@shop/api": "libs/api", "site": "libs/web", "@shop/new": "new"}))
    assert repo.output("next-version", "--all-packages", "--changed") == "@shop/api api-v1.0.1\n@shop/new new-v0.1.0"


def test_two_packages_never_share_a_short_name(repo):
    repo.history("libs/api| feat: serve [api-v1.0.0]", "a| feat: one", "b| feat: two")
    repo.configure(tables(**{"@shop/api": "libs/api", "@a/core": "a", "@b/core": "b"}))
    assert (
        repo.output("next-version", "--all-packages", "--changed") == "@a/core @a/core-v0.1.0\n@b/core @b/core-v0.1.0"
    )


def test_a_new_package_does_not_continue_the_tags_from_before_the_split(repo):
    repo.history("feat: all [v4.0.0]", "api| feat: serve [api-v1.0.0]", "web| feat: draw")
    assert repo.configure(tables(api="api", web="web")).output("next-version", "--package", "web") == "web-v0.1.0"


def test_a_path_without_a_wildcard_may_be_a_folder(repo):
    repo.history("api| feat: serve", "api/docs| feat: words", "proto| fix: wire", "protocols| fix: other")
    repo.configure(tables(api="api") + "exclude_paths = ['api/docs']\ninclude_paths = ['./proto']", HEADED)
    assert repo.output("generate", "--package", "api") == "## Unreleased\n- serve\n- wire"
    assert "../api" not in repo.run("update", cwd="api").stderr


def test_a_missing_folder_stops_the_update_before_any_file_is_written(repo):
    tables = "".join(f'[[package]]\nname = "{name}"\npath = "{name}"\n' for name in ("api", "gone"))
    repo.history("api| feat: serve").write("cliff.toml", f'extends = "default"\n{tables}')
    assert "its folder does not exist" in repo.refusal("update", "--all-packages")
    assert not (repo.path / "api/CHANGELOG.md").exists()
