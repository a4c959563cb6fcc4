import json
import sqlite3
import zlib
from contextlib import closing

import pytest
from source_support import Run

from changelog.support.errors import ChangelogError
from changelog.support.limits import VCCP_ROW_BYTES

ON = {"vccp.file": "m.vccp"}
NOON = 1_704_110_400
CHECK_IN, FILE, TAG, DESCRIPTION = range(4)


def row(id_, kind, content, method=0, size=None):
    data = content if isinstance(content, bytes) else json.dumps(content).encode()
    return id_, kind, len(data) if size is None else size, method, zlib.compress(data) if method == 1 else data


def fields(comment, parent=None, **more):
    content = {"time": NOON, "comment": comment, "committer": {"name": "Mia", "email": "mia@example.com"}}
    return content | ({"from": parent} if parent else {}) | more


def check_in(id_, comment, parent=None, **more):
    return row(id_, CHECK_IN, fields(comment, parent, **more))


def write(folder, *rows, names=(), sql=""):
    description = row(0, DESCRIPTION, {"credentials": {"username": "mia", "password": "hunter2"}})
    with closing(sqlite3.connect(folder / "m.vccp")) as database:
        database.execute("CREATE TABLE data(id INTEGER PRIMARY KEY, dclass, sz, calg, cref, content)")
        database.execute("CREATE TABLE name(nameid, nametype, name)")
        database.executemany("INSERT INTO data VALUES (?, ?, ?, ?, NULL, ?)", [description, *rows])
        database.executemany("INSERT INTO name VALUES (?, ?, ?)", names)
        database.executescript(sql)
        database.commit()
    return folder


def test_times_encodings_merges_and_tags(tmp_path):
    whole = json.dumps(fields("c", 9, time=2460313.0)).encode()
    write(
        tmp_path,
        check_in(1, "merge", 2, merge=[3], time=NOON + 9 * 86_400),
        row(2, CHECK_IN, b"[20, 21]", method=2, size=len(whole)),
        row(20, CHECK_IN, whole[:10]),
        row(21, FILE, whole[10:], method=1),
        row(3, CHECK_IN, fields("b", 9, time="2024-01-02 12:00:00.250", author={"name": "Bo"}), method=1),
        check_in(9, "a", tag=[{"name": "v1.0.0"}, {"name": "colour", "value": "red"}]),
        row(4, TAG, {"name": "v1.1.0", "from": 2, "comment": "Second"}),
        row(5, TAG, {"name": "v9.0.0", "from": 3, "time": 1}),
        row(6, TAG, {"name": "v9.0.0", "from": 3, "time": 2, "delete": 1}),
        row(7, TAG, {"name": "v8.0.0", "from": 1, "propagate": 1}),
        row(8, 4, b"private", method=3),
        names=[(9, 0, "aa" * 20), (9, 1, "bb" * 32)],
    )
    before = (tmp_path / "m.vccp").read_bytes(), set(tmp_path.iterdir())
    run = Run(tmp_path, ON)
    assert run.outline == {None: ["b", "merge"], "v1.1.0": ["c"], "v1.0.0": ["a"]}
    assert [run.commits[name]["committer"]["timestamp"] - NOON for name in "abc"] == [0, 86_400, 2 * 86_400]
    assert (run.commits["b"]["author"]["name"], run.releases[1]["message"]) == ("Bo", "Second")
    assert run.commits["a"]["id"] == "aa" * 20
    assert Run(tmp_path, ON | {"vccp.names": "server"}).commits["a"]["id"] == "bb" * 32
    assert Run(tmp_path, ON, range="v1.0.0..HEAD^2").outline == {None: ["b"]}
    assert ((tmp_path / "m.vccp").read_bytes(), set(tmp_path.iterdir())) == before


def test_file_lists_feed_the_path_filters(tmp_path):
    write(
        tmp_path,
        check_in(1, "add", file=[{"fname": "doc/a", "id": 10}, {"fname": "doc/b", "id": 10}]),
        check_in(2, "same doc", 1, reset=1, file=[{"fname": name, "id": 10} for name in ("doc/a", "doc/b", "src")]),
        check_in(3, "move out", 2, file=[{"fname": "a", "id": 10, "oldname": "doc/a"}]),
        check_in(4, "delete", 3, file=[{"fname": "doc/b"}]),
        names=[(10, 0, "ff")],
    )
    assert Run(tmp_path, ON | {"git.include_paths": ["doc/**"]}).outline == {None: ["add", "move out", "delete"]}


def test_branches_and_a_parent_outside_the_message(tmp_path):
    rows = check_in(1, "a", 99, branch="trunk"), check_in(2, "b", 1), check_in(3, "x", 1, branch="side", time=NOON + 5)
    run = Run(write(tmp_path, *rows, names=[(99, 0, "ee" * 20)]), ON)
    assert run.outline == {None: ["a", "b"]}
    assert "lacks the parents" in run.warnings
    assert Run(tmp_path, ON | {"vccp.branch": "side"}).outline == {None: ["a", "x"]}


@pytest.mark.parametrize(
    ("rows", "complaint"),
    [
        ([check_in(1, "a", 1)], "its own ancestor"),
        ([check_in(1, "a", 7)], "id 7, which is in neither table"),
        ([check_in(1, "a", time=True)], "`time` must be"),
        ([check_in(1, None)], "`comment` is missing"),
        ([row(1, CHECK_IN, b"{")], "not JSON"),
        ([row(1, CHECK_IN, b" " * 100_000, method=1, size=10)], "size that `sz` gives"),
        ([row(1, CHECK_IN, b"{}", method=1, size=VCCP_ROW_BYTES + 1)], "larger than the limit"),
        ([row(1, CHECK_IN, b"[1]", method=2)], "cannot nest"),
        ([row(1, CHECK_IN, b"[5]", method=2)], "part 5 is missing"),
        ([row(1, CHECK_IN, b"{}", method=3)], "private or unknown"),
    ],
)
def test_a_malformed_row_is_named(tmp_path, rows, complaint):
    with pytest.raises(ChangelogError, match=rf"m\.vccp, row 1: .*{complaint}"):
        Run(write(tmp_path, *rows), ON)


def test_what_is_not_a_message_is_refused(tmp_path):
    write(tmp_path, check_in(1, "a"), sql="ALTER TABLE data RENAME TO hidden; CREATE VIEW data AS SELECT * FROM hidden")
    with pytest.raises(ChangelogError, match="a view does not count"):
        Run(tmp_path, ON)
    (tmp_path / "m.vccp").write_text("This is some text, and no database.")
    with pytest.raises(ChangelogError, match="is not a VCCP message"):
        Run(tmp_path, ON)


def test_the_credentials_are_never_printed(repo):
    write(repo.path, check_in(1, "feat: a"))
    done = repo.run("generate", "--from-vccp", "m.vccp", "--context", "-vv")
    assert "feat: a" in done.stdout
    assert "hunter2" not in done.stdout + done.stderr


@pytest.fixture
def project(repo):
    return repo.history(
        "git remote add origin https://ann:secret@github.com/acme/widget.git",
        "doc| feat: a [v1.0.0]",
        "git switch -c side",
        "doc| feat(ui)!: s\n\nBREAKING CHANGE: café",
        "git switch main",
        "fix: b (#5)",
        "git tag -a v1.0.1 -m Mended",
        "git merge --no-ff side -m Merge",
        "fix: c [v2.0.0]",
        "fix: d",
    )


def test_a_round_trip_gives_the_same_notes(project):
    project.output("export", "vccp", "-o", "m.vccp")
    assert b"secret" not in (project.path / "m.vccp").read_bytes()
    for keys, selection in [({}, {}), ({}, {"latest": True}), ({"git.include_paths": ["doc/**"]}, {"bump": False})]:
        from_git, from_message = (Run(project, keys | source, **selection).releases for source in ({}, ON))
        assert json.dumps(from_message).replace("m.vccp", str(project.path)) == json.dumps(from_git)
    notes = project.output("generate")
    (project.path / ".git").rename(project.path / "gone")
    assert project.output("generate", "--from-vccp", "m.vccp") == notes


def test_an_exported_release_knows_the_one_before_it(project):
    project.output("export", "vccp", "--latest", "-o", "m.vccp")
    run = Run(project, ON)
    assert run.outline == Run(project, {}, latest=True).outline
    assert (run.releases[0]["previous"]["version"], run.warnings) == ("v1.0.1", "")


def test_the_exported_branch_keeps_its_name(project):
    project.output("export", "vccp", "-o", "m.vccp")
    assert Run(project, ON, range="v2.0.0..main").outline == {None: ["fix: d"]}


def test_the_head_follows_ancestry_not_the_clock(tmp_path):
    rows = [check_in(1, "a", branch="main"), check_in(2, "b", 1, time=NOON + 9)]
    rows += [check_in(3, "c", 2, branch="side", time=NOON + 3), check_in(4, "d", 3, branch="main", time=NOON + 4)]
    assert Run(write(tmp_path, *rows), ON).outline == {None: ["a", "b", "c", "d"]}


def test_a_removal_without_a_time_removes_the_tag(tmp_path):
    tag = {"name": "v1.0.0", "from": 1}
    rows = check_in(1, "a"), row(2, TAG, tag | {"time": NOON + 9}), row(3, TAG, tag | {"delete": True})
    assert Run(write(tmp_path, *rows), ON).outline == {None: ["a"]}
