"""Packages that no [[package]] table lists."""

import json

import pytest
import tomli


def npm(repo, folder, name, version="1.2.0", **more):
    repo.write(f"{folder}/package.json", json.dumps({"name": name, "version": version, **more}))


def commit(repo, *tags):
    repo.git("add", "-A")
    repo.history("chore: set up" + (f" [{', '.join(tags)}]" if tags else ""))


def versions(repo):
    return dict(line.split() for line in repo.output("next-version", "--all-packages").splitlines())


@pytest.fixture
def shop(repo):
    repo.write("package.json", '{"private": true, "workspaces": ["libs/*"]}')
    npm(repo, "libs/core", "@shop/core")
    npm(repo, "libs/view", "@shop/view", "2.0.0")
    commit(repo, "@shop/core@1.2.0", "@shop/view@2.0.0")
    return repo


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("package.json", '{"workspaces": ["libs/**", "!libs/old"]}'),
        ("package.json", '{"workspaces": {"packages": ["./libs/{a,deep/b}/"]}}'),
        ("pnpm-workspace.yaml", "packages:\n  - libs/**\n  - '!**/old/**'\n"),
        ("lerna.json", '{"version": "independent", "packages": ["libs/a", "libs/deep/*"]}'),
    ],
)
def test_the_lists_of_members(repo, name, text):
    repo.write(name, text)
    for folder in ("a", "deep/b", "old", "a/node_modules/c"):
        npm(repo, f"libs/{folder}", folder.rpartition("/")[2])
    commit(repo, "a@1.2.0", "b@1.2.0")
    repo.history("libs/a| feat: zoom")
    assert versions(repo) == {"a": "a@1.3.0", "b": "b@1.2.0"}


def test_a_private_member_needs_tags_and_a_new_one_takes_no_others(shop):
    npm(shop, "libs/bench", "bench", private=True)
    npm(shop, "libs/site", "site", private=True)
    npm(shop, "libs/new", "@shop/new", "0.3.0")
    commit(shop, "site@1.2.0", "gone@7.0.0")
    shop.history("libs/new| feat: begin")
    found = versions(shop)
    assert set(found) == {"@shop/core", "@shop/view", "@shop/new", "site"}
    assert found["@shop/new"] == "@shop/new@0.3.0"


def test_a_short_name_must_be_unambiguous(shop):
    assert shop.output("next-version", "--package", "core") == "@shop/core@1.2.0"
    npm(shop, "libs/other", "@other/view")
    assert "@other/view or @shop/view" in shop.refusal("next-version", "--package", "view")


def test_the_root_is_a_package_without_its_members_files(repo):
    repo.write("Cargo.toml", '[package]\nname = "app"\nversion = "3.0.0"\n[workspace]\nmembers = ["core"]\n')
    repo.write("core/Cargo.toml", '[package]\nname = "app_core"\nversion = "1.2.0"\n')
    commit(repo, "v3.0.0", "app-core-v1.2.0")
    repo.history("core| feat: zoom", "src| fix: crash")
    assert versions(repo) == {"app": "v3.0.1", "app_core": "app-core-v1.3.0"}


def test_modules_and_charts_without_fixtures_or_subcharts(repo):
    for folder in ("api", "new", "examples/one", "api/testdata/two", "vendor/three"):
        repo.write(f"{folder}/go.mod", f"module example.com/x/{folder}\n")
    for folder in ("web", "web/charts/db"):
        repo.write(f"charts/{folder}/Chart.yaml", f"name: {folder.rpartition('/')[2]}\nversion: 1.0.0\n")
    commit(repo, "api/v1.1.0", "web-1.0.0")
    repo.history("new| feat: begin")
    assert versions(repo) == {"example.com/x/api": "api/v1.1.0", "example.com/x/new": "new/v0.1.0", "web": "web-1.0.0"}


@pytest.mark.parametrize("flags", [[], ["--all-packages"]])
def test_one_version_is_written_into_each_member_that_shares_it(repo, flags):
    repo.write("lerna.json", '{"version": "1.2.0"}')
    npm(repo, "packages/a", "a")
    npm(repo, "packages/b", "b")
    commit(repo, "v1.2.0")
    repo.history("packages/a| feat: zoom")
    assert repo.output("release", *flags) == "v1.3.0"
    for name in ("lerna.json", "packages/a/package.json", "packages/b/package.json"):
        assert json.loads(repo.git("show", f"HEAD:{name}"))["version"] == "1.3.0"
    assert "one project" in repo.refusal("next-version", "--package", "a")


def test_an_inherited_version_is_one_project(repo):
    repo.write("Cargo.toml", '[workspace]\nmembers = ["a", "b"]\n[workspace.package]\nversion = "1.2.0"\n')
    for name in "ab":
        repo.write(f"{name}/Cargo.toml", f'[package]\nname = "{name}"\nversion.workspace = true\n')
    commit(repo, "v1.2.0")
    repo.history("a| fix: crash")
    assert repo.output("release", "--all-packages") == "v1.2.1"
    assert '"1.2.1"' in repo.read("Cargo.toml")


def test_a_malformed_member_is_named(shop):
    shop.write("libs/view/package.json", "{")
    assert "libs/view/package.json is not valid JSON" in shop.refusal("next-version", "--all-packages")


def test_init_writes_all_tables_or_none(shop):
    shop.output("init")
    assert "package" not in tomli.loads(shop.read("cliff.toml"))
    for version in ("1.3.0", "1.4.0"):
        npm(shop, "libs/core", "@shop/core", version)
        shop.write("libs/core/about.js", f'export const VERSION = "{version}";\n')
        commit(shop, f"@shop/core@{version}")
    shop.output("init", "--force")
    assert [each["name"] for each in tomli.loads(shop.read("cliff.toml"))["package"]] == ["@shop/core", "@shop/view"]


@pytest.mark.parametrize("tool", ["lerna", "changesets", "release-plz", "nx"])
def test_plain_init_serves_the_workspace_tools(repo, tool):
    assert "plain `changelog init`" in repo.refusal("init", "--from", tool)


@pytest.mark.parametrize(
    ("plugins", "keys"),
    [
        ([], ("never", None)),
        (["node-workspace"], ("always", None)),
        (
            [{"type": "cargo-workspace"}, {"type": "linked-versions", "components": ["core", "view", "gone"]}],
            ("always", [["core", "view"]]),
        ),
    ],
)
def test_the_plugins_of_release_please(shop, plugins, keys):
    settings = {"packages": {"libs/core": {}, "libs/view": {}}, "plugins": plugins}
    shop.write("release-please-config.json", json.dumps(settings))
    assert "the plugin" not in shop.run("init", "--from", "release-please").stderr
    release = tomli.loads(shop.read("cliff.toml"))["release"]
    assert (release["dependents"], release.get("together")) == keys


def test_an_imported_package_goes_on_from_its_recorded_version(shop):
    npm(shop, "libs/new", "@shop/new", "0.0.7")
    shop.write("release-please-config.json", json.dumps({"packages": {"libs/core": {}, "libs/new": {}}}))
    shop.write(".release-please-manifest.json", '{"libs/new": "0.0.7"}')
    commit(shop)
    shop.history("libs/new| fix: crash")
    shop.output("init", "--from", "release-please")
    assert shop.output("next-version", "--package", "new") == "new-v0.0.8"


def test_crates_that_inherit_a_version_keep_their_own_tags(repo):
    repo.write("Cargo.toml", '[workspace]\nmembers = ["a", "b"]\n[workspace.package]\nversion = "1.2.0"\n')
    for name in "ab":
        repo.write(f"{name}/Cargo.toml", f'[package]\nname = "{name}"\nversion.workspace = true\n')
    commit(repo, "a-v1.2.0", "b-v1.2.0")
    repo.history("a| feat: zoom")
    assert repo.output("release", "--all-packages").split() == ["a-v1.3.0", "b-v1.3.0"]
    assert '"1.3.0"' in repo.read("Cargo.toml")


def test_init_before_the_first_commit(repo):
    repo.write("package.json", '{"workspaces": ["a"]}')
    npm(repo, "a", "a")
    repo.output("init")
    assert tomli.loads(repo.read("cliff.toml")) == {"extends": "default"}


def test_a_series_under_another_name_belongs_to_the_member_that_it_released(shop):
    npm(shop, "libs/pay", "@shop/pay", "0.4.0")
    shop.write("libs/pay/src/billing/index.js", "")
    commit(shop, "billing-0.4.0")
    shop.history("libs/pay| fix: crash")
    assert versions(shop)["@shop/pay"] == "billing-0.4.1"
