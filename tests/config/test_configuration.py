import codecs

import pytest
from harness import Repo

import changelog

SAVED_AS = {
    "byte-order mark": lambda text: codecs.BOM_UTF8 + text.encode(),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
}


def test_files_are_searched_in_git_cliffs_order(repo):
    tables = {
        "cliff.toml": "changelog",
        ".cliff.toml": "changelog",
        ".config/cliff.toml": "changelog",
        "../cliff.toml": "changelog",
        "../home/.config/git-cliff/cliff.toml": "changelog",
        "Cargo.toml": "package.metadata.git-cliff.changelog",
        "pyproject.toml": "tool.git-cliff.changelog",
    }
    paths = {name: repo.write(name, f"[{table}]\nbody = '{name}'") for name, table in tables.items()}
    for name, path in paths.items():
        assert changelog.load_config(workdir=repo.path).changelog.body == name
        path.unlink()
    assert changelog.load_config(workdir=repo.path).provenance.name == "the default preset"


def test_a_flag_beats_a_variable_which_beats_the_file(repo):
    repo.history("feat: one").write("notes.yaml", "changelog:\n  body: file\n")
    variables = {"GIT_CLIFF_CONFIG": "notes.yaml"}
    assert repo.output("generate", env=variables) == "file"
    variables["GIT_CLIFF__CHANGELOG__BODY"] = "variable"
    assert repo.output("generate", env=variables) == "variable"
    assert repo.output("generate", "-b", "flag", env=variables) == "flag"


def test_workdir_holds_the_repository_and_the_configuration(repo, tmp_path):
    repo.history("feat: one").configure()
    assert Repo(tmp_path, existing=True).output("generate", "--workdir", "repo") == "next: one"


@pytest.mark.parametrize("save", SAVED_AS.values(), ids=SAVED_AS)
def test_files_read_the_same_however_they_were_saved(repo, save):
    repo.history("feat: one").write("cliff.toml", save('[changelog]\nheader = """é\nè"""\n'))
    repo.write("body.j2", save("ü\n{{ commits[0].message }}\n"))
    assert repo.output("generate", "--body-file", "body.j2") == "é\nè\nü\none"
    assert repo.output("lint", repo.write("message", save("feat: é\n\nbody\n"))) == ""


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ("[git]\nsort_comits = 'newest'", "sort_commits"),
        ("tag_pattern = 'v'", "belongs under [git]"),
        ("[package]\nname = 'a'", "[[package]]"),
    ],
)
def test_an_unknown_key_is_a_warning_with_the_nearest_key(repo, text, hint):
    done = repo.history("feat: one").configure(text).run("generate")
    assert done.stdout == "next: one\n"
    assert hint in done.stderr


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("[git]\nlimit_commits = 'many'", "git.limit_commits"),
        ("[git]\nsort_commits = 'sideways'", "oldest, newest"),
        ("[git]\ncommit_parsers = [{ message = 'ok' }, { message = '(' }]", "git.commit_parsers[1].message"),
        ("[git]\nlink_parsers = [{ pattern = 'x' }]", "href"),
        ("[git]\ninclude_paths = 'src'", "must be a list"),
        ("git = 3", "must be a table"),
        ("[git\n", "line 1"),
    ],
)
def test_a_bad_value_names_the_file_and_the_key(repo, text, named):
    repo.write("cliff.toml", text)
    with pytest.raises(changelog.ChangelogError) as caught:
        changelog.load_config(workdir=repo.path)
    assert "cliff.toml" in str(caught.value) and named in str(caught.value)


@pytest.mark.parametrize("flag", ["--config", "--body-file", "--from-context", "--workdir", "--repository"])
def test_a_missing_named_file_is_an_error(repo, flag):
    assert "absent.txt" in repo.history("feat: one").refusal("generate", flag, "absent.txt")


def test_a_failing_replace_command_stops_the_run(repo):
    repo.history("feat: one").configure("[git]\ncommit_preprocessors = [{ pattern = '.', replace_command = 'exit 4' }]")
    assert "--no-exec" in repo.refusal("generate")
