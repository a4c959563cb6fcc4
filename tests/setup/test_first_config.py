"""Plain `init`, and what it and `release` learn from the last releases."""

import pytest
import tomli

LOCK = 'name = "png"\nversion = "{png}"\n\nname = "tiles"\nversion = "{own}"\n\nname = "zip"\nversion = "1.2.0"\n'


def release_by_hand(repo, files, *versions, prefix="v"):
    """Release each version as a person would. `@@` in a file stands for it."""
    for version in versions:
        for name, text in files.items():
            repo.write(name, text.replace("@@", version))
        repo.history("git add -A", f"chore: release [{prefix}{version}]")
    return repo


def init(repo):
    repo.output("init")
    return tomli.loads(repo.read("cliff.toml"))


def next_release(repo, *flags):
    return repo.history("feat: add pan").run("release", *flags)


PLACES = {
    "a constant": 'const Version = "@@"\nconst OldestServer = "1.2.0"\n',
    "prose": "Install tiles#@@.\nZoom came in 1.2.0.\n",
    "twice in a line": "curl example.com/v@@/tiles-@@.tar.gz\n",
    "beside a number that stays": "tiles @@ needs png 1.2.0\n",
    "no words before it": 'own = [\n"@@",\n"1.2.0",\n',
    "among its like": LOCK.format(png="0.4.0", own="@@"),
    "a long line": "var a=1;" * 30 + 'tiles.version="@@";var b="1.2.0";\n',
    "nothing else": "@@\n",
    "Windows": "\ufeffVersion: @@\r\nNeeds: 1.2.0\r\n",
    "marks of a pattern": "set(TILES_VERSION [@@]) # (c) *+?\n",
    "quotes of both kinds": 'it\'s "tiles @@"\n',
}


@pytest.mark.parametrize("text", PLACES.values(), ids=PLACES)
def test_the_places_of_the_last_release_get_the_version_and_no_others(repo, text):
    init(release_by_hand(repo, {"src/about.txt": text}, "1.0.0", "1.1.0", "1.2.0"))
    assert next_release(repo).stdout == "v1.3.0\n"
    assert repo.read("src/about.txt") == text.replace("@@", "1.3.0")
    assert next_release(repo).stdout == "v1.4.0\n"
    assert repo.read("src/about.txt") == text.replace("@@", "1.4.0")


def test_a_first_release_teaches_too(repo):
    repo.write("about.txt", "tiles 0.0.0\n")
    repo.history("git add -A", "feat: serve tiles")
    init(release_by_hand(repo, {"about.txt": "tiles @@\n"}, "1.0.0"))
    next_release(repo)
    assert repo.read("about.txt") == "tiles 1.1.0\n"


def test_a_development_version_between_releases_is_replaced(repo):
    release_by_hand(repo, {"about.txt": "tiles = @@\n"}, "1.1.0", "1.2.0")
    repo.write("about.txt", "tiles = 1.2.1-dev\n")
    init(repo.history("git commit -am 'chore: go on'"))
    next_release(repo)
    assert repo.read("about.txt") == "tiles = 1.3.0\n"


def test_a_line_that_each_release_adds_is_no_place(repo):
    release_by_hand(repo, {"docs/whats.txt": "New\n\nIn 1.1.0\n"}, "1.1.0")
    release_by_hand(repo, {"docs/whats.txt": "New\n\nIn 1.2.0\n\nIn 1.1.0\n"}, "1.2.0")
    assert "release" not in init(repo)


def test_a_dependency_that_took_the_same_step_is_no_place(repo):
    for own, png in (("1.0.0", "0.9.4"), ("1.1.0", "1.1.0"), ("1.2.0", "1.2.0")):
        release_by_hand(repo, {"needs.txt": f"png=={png}\n"}, own)
    assert "release" not in init(repo)


def test_a_place_that_one_earlier_release_raised_is_not_listed(repo):
    release_by_hand(repo, {"about.txt": "needs tiles @@\n"}, "1.0.0", "1.1.0")
    assert "release" not in init(repo.history("feat: add zoom [v1.2.0]"))


def test_a_place_that_the_last_release_forgot_catches_up(repo):
    release_by_hand(repo, {"about.txt": "tiles  = @@\n"}, "0.9.0", "1.0.0")
    release_by_hand(repo, {"about.txt": "tiles    = @@\n"}, "1.1.0")
    init(repo.history("feat: add zoom [v1.2.0]"))
    next_release(repo)
    assert repo.read("about.txt") == "tiles    = 1.3.0\n"


def test_manifests_stay_unlisted_and_still_get_the_version(repo):
    files = {"package.json": '{\n"version": "@@"\n}\n', "about.txt": "tiles @@\n"}
    listed = init(release_by_hand(repo, files, "1.1.0", "1.2.0"))["release"]["version_files"]
    assert listed == [{"path": "about.txt", "lines": "^tiles "}]
    assert "warning" not in next_release(repo).stderr
    assert [repo.read(name) for name in files] == [text.replace("@@", "1.3.0") for text in files.values()]


def test_without_the_key_release_names_each_place_that_it_leaves(repo):
    files = {"package.json": '{\n"version": "@@"\n}\n', "about.txt": "#\ntiles @@\n", "docs/use.md": "pin @@\n"}
    said = next_release(release_by_hand(repo, files, "1.1.0", "1.2.0")).stderr
    assert "v1.3.0 leaves the old version in about.txt:2, docs/use.md:1, where" in said
    assert repo.read("about.txt") == "#\ntiles 1.2.0\n"


@pytest.mark.parametrize("name", ["about.txt", "cliff.toml"])
def test_nothing_is_named_once_it_is_settled(repo, name):
    release_by_hand(repo, {"about.txt": "tiles @@\n"}, "1.1.0", "1.2.0")
    texts = {"about.txt": "tiles 1.3.0\n", "cliff.toml": 'extends = "default"\n[release]\nversion_files = []\n'}
    repo.write(name, texts[name])
    assert "warning" not in next_release(repo).stderr


def test_a_partial_clone_fetches_nothing_to_learn(repo):
    release_by_hand(repo, {"about.txt": "tiles @@\n"}, "1.1.0", "1.2.0").git("config", "uploadpack.allowFilter", "true")
    repo.git("clone", "--filter=blob:none", repo.path.as_uri(), "../partial")
    before = repo.git("count-objects", "-v", cwd="../partial")
    repo.output("init", cwd="../partial")
    assert repo.git("count-objects", "-v", cwd="../partial") == before


def test_a_hotfix_on_another_branch_does_not_block_main(repo):
    init(release_by_hand(repo, {"about.txt": "tiles @@\n"}, "1.1.0", "1.2.0"))
    repo.history("feat: add zoom", "fix: close files", "git switch -c 1.2.x v1.2.0", "git cherry-pick -x main")
    assert repo.output("release") == "v1.2.1"
    repo.git("switch", "main")
    assert repo.output("release", "--no-tag") == repo.output("release") == "v1.3.0"
    assert repo.read("about.txt") == "tiles 1.3.0\n"


def test_the_file_is_short_and_each_finding_has_a_comment(repo):
    files = {"NEWS.rst": "News\n====\n\nVersion @@\n-------------\n\n* Tiles.\n", "about.txt": "tiles @@\n"}
    config = init(release_by_hand(repo, files, "0.1.0", "0.2.0", prefix="rel-").history("chore: x [nightly]"))
    assert config == {
        "extends": "default",
        "changelog": {"file": "NEWS.rst"},
        "git": {"tag_pattern": r"^rel-\d+\.\d+"},
        "bump": {},
        "release": {"manifests": True, "version_files": [{"path": "about.txt", "lines": "^tiles "}]},
    }
    lines = repo.read("cliff.toml").splitlines()
    assert len(lines) < 25
    assert all(lines[at + 1].startswith("# ") for at, line in enumerate(lines) if line.startswith("["))
    assert repo.history("feat!: drop png").output("next-version") == "rel-1.0.0"
    repo.write("cliff.toml", repo.read("cliff.toml").replace("# breaking_always", "breaking_always"))
    assert repo.output("release") == "rel-0.3.0"
    assert "Version 0.3.0\n-------------\n\n* " in repo.read("NEWS.rst")


def test_a_toss_up_between_series_stays_a_question(repo):
    repo.history("feat: a [north-1.0.0]", "feat: b [south-1.0.0]", "feat: c [north-1.1.0]", "feat: d [north-1.2.0]")
    assert "several series" in repo.history("feat: e [south-1.1.0]", "fix: f").run("init").stderr
    assert "several series" in repo.refusal("release")


def test_folders_with_tags_of_their_own_become_packages(repo):
    for name in ("api", "web"):
        release_by_hand(repo, {f"apps/{name}/about.txt": "is @@\n"}, "1.0.0", "1.1.0", prefix=f"{name}-v")
    assert [(each["name"], each["path"]) for each in init(repo)["package"]] == [
        ("api", "apps/api"),
        ("web", "apps/web"),
    ]
    assert repo.history("apps/web| fix: b").output("release", "--all-packages") == "web-v1.1.1"
    assert (repo.read("apps/api/about.txt"), repo.read("apps/web/about.txt")) == ("is 1.1.0\n", "is 1.1.1\n")


@pytest.mark.parametrize("folder", [".", "../outside"])
def test_init_needs_neither_a_commit_nor_a_repository(repo, folder):
    (repo.path / folder).mkdir(exist_ok=True)
    repo.output("init", cwd=folder)
    assert tomli.loads(repo.read(f"{folder}/cliff.toml")) == {"extends": "default"}


def test_a_number_beside_the_version_stays_when_the_project_reaches_it(repo):
    init(release_by_hand(repo, {"about.txt": "Get @@ and png 1.3.0\n"}, "1.1.0", "1.2.0"))
    next_release(repo)
    next_release(repo)
    assert repo.read("about.txt") == "Get 1.4.0 and png 1.3.0\n"


def test_a_count_that_later_follows_the_same_words_stays(repo):
    init(release_by_hand(repo, {"about.txt": "Get @@ and png 1.2.0\n"}, "1.1.0", "1.2.0"))
    repo.write("about.txt", "Get 1.2.0 and png 1.2.0\nGet 3 maps\n")
    next_release(repo.history("git commit -am 'docs: count maps'"))
    assert repo.read("about.txt") == "Get 1.3.0 and png 1.2.0\nGet 3 maps\n"


def test_a_list_of_the_latest_releases_is_no_place(repo):
    for new, old in (("1.1.0", "1.0.0"), ("1.2.0", "1.1.0"), ("1.3.0", "1.2.0")):
        entries = "".join(f"In {each}\n- work {each[2]}\n\n" for each in (new, old))
        release_by_hand(repo, {"docs/whats.txt": f"Latest\n\n{entries}"}, new)
    assert "release" not in init(repo)


def test_init_tells_that_a_shallow_clone_teaches_too_little(repo):
    release_by_hand(repo, {"about.txt": "tiles @@\n"}, "1.1.0", "1.2.0")
    assert "shallow" not in repo.run("init").stderr
    repo.history("git update-ref --no-deref CUT_HEAD HEAD")
    repo.write(".git/shallow", repo.read(".git/CUT_HEAD"))
    assert "git fetch --unshallow" in repo.run("init", "--force").stderr


def test_a_nested_module_that_each_release_pointed_at_the_root_goes_on_so(repo):
    root = "example.com/tiles"
    files = {
        "go.mod": f"module {root}\n",
        "trace/go.mod": f"module {root}/trace\nrequire {root} v@@\nreplace {root} => ../\n",
        "trace/about.go": 'const Version = "@@"\n',
    }
    for version in ("1.1.0", "1.2.0"):
        release_by_hand(repo, files, version).git("tag", f"trace/v{version}")
    init(repo)
    assert next_release(repo).stdout == "v1.3.0\n"
    assert repo.read("trace/go.mod") == files["trace/go.mod"].replace("@@", "1.3.0")
    assert repo.read("trace/about.go") == 'const Version = "1.2.0"\n'
