import json
import re

import pytest
from harness import Repo
from source_support import Run, votes

from changelog.formats.gerrit.comments import comment_authors
from changelog.support.errors import ChangelogError

CHANGE_ID = "I" + "ab" * 20
UUID = "c0" * 20
SERVER = "Gerrit Code Review <server@example.com>"
ON = {"gerrit.enabled": True}


def user(number):
    return f"Gerrit User {number} <{number}@server>"


def meta(ref, *actions, notes=None, committer=SERVER):
    """A fast-import script for one change. Each action is an author and the text below the summary."""
    script = ""
    for author, text in actions:
        message = f"Update\n\n{text}\n"
        script += f"commit {ref}\nauthor {author} 1700000000 +0000\ncommitter {committer or author} 1700000000 +0000\n"
        script += f"data {len(message.encode())}\n{message}"
    for path, note in (notes or {}).items():
        script += f"M 100644 inline {path}\ndata {len(note.encode())}\n{note}\n"
    return script


def store(repo, *scripts):
    repo.git("fast-import", "--quiet", stdin="".join(scripts).encode())


def created(commit, more="", branch="main"):
    return user(1), f"Patch-set: 1\nChange-id: {CHANGE_ID}\nSubject: First\nBranch: {branch}\nCommit: {commit}\n{more}"


def merged(patch_set=1, more=""):
    return user(1), f"Patch-set: {patch_set}\nStatus: merged\nLabel: SUBM=+1\n{more}"


@pytest.fixture
def head(repo):
    return repo.history("feat: a").git("rev-parse", "HEAD")


def test_a_change_as_gerrit_writes_it(repo, head):
    comments = json.dumps({"comments": [{"author": {"id": 4}}, {"author": {"id": 2}}]})
    script = meta(
        "refs/changes/11/4711/meta",
        created("1" * 40, "Topic: old\nHashtags: gone"),
        (user(2), f"Patch-set: 1\nReviewer: {user(2)}\nCC: {user(4)}\nLabel: Code-Review=+2, {UUID}"),
        (user(6), f"Patch-set: 1\nReviewer: {user(6)}\nLabel: Code-Review=-1"),
        (
            user(1),
            f"Patch-set: 2\nSubject: Second\nCommit: {head}\nTopic: parser\nHashtags: ui, api\n"
            f'Copied-Label: Code-Review=+2, {UUID} {user(2)},{user(9)} :"tag"',
        ),
        (user(9), f"Patch-set: 2\nLabel: Verified=+1, {UUID} {user(3)}\nLabel: Lint=-1 {user(3)}"),
        (user(9), f"Patch-set: 2\nLabel: -Lint {user(3)}\nReviewer-email: Guest <guest@example.com>"),
        (user(5), f"Patch-set: 2\nReviewer: {user(5)}\nLabel: Code-Review=-2"),
        (user(1), f"Patch-set: 2\nRemoved: {user(5)}"),
        (user(4), "Label: Code-Review=+2\nStatus: abandoned\n\nPatch-set: 2"),
        merged(2),
        notes={f"{head[:2]}/{head[2:]}": comments, "1" * 40: '{"comments": [{}]}', "other": "not a note"},
    )
    store(repo, script)
    run = Run(repo, ON | {"gerrit.url": "https://review.example/", "gerrit.accounts": {"1": "Olga", "2": "Mia"}})
    review = run.review("feat: a")
    assert votes(review.pop("approvals")) == [("Mia", "Code-Review", 2), ("Gerrit User 3", "Verified", 1)]
    assert votes(review.pop("reviewers")) == [
        ("Mia", "Code-Review", 2),
        ("Gerrit User 6", None, None),
        ("Gerrit User 3", "Verified", 1),
        ("Guest", None, None),
    ]
    assert {key: value for key, value in review.items() if value} == {
        "username": "Olga",
        "pr_author": "Olga",
        "pr_title": "Second",
        "pr_number": 4711,
        "pr_labels": ["ui", "api"],
        "url": "https://review.example/4711",
        "status": "merged",
        "topic": "parser",
        "patch_sets": 2,
        "comment_count": 3,
    }
    assert run.warnings == ""


def test_a_change_in_the_draft_dialect(repo, head):
    ann, bo, cy, di = (f"{name} <{name.lower()}@example.com>" for name in ("Ann", "Bo", "Cy", "Di"))
    body = "café\nAuthor: Eve <eve@example.com>\nBytes: 0\n"
    note = (
        f"Patch-set: 1\nRevision: {head}\nFile: a\n\n-1\nsome date\nAuthor: {di}\nBytes: {len(body.encode())}\n{body}"
    )
    script = meta(
        "refs/reviews/heads/pa/parser/meta",
        (ann, f"Branch: main\ncommit: {head}\nPatch-set: 1\nStatus: NEW\nSubject: Parse"),
        (bo, "Label: CodeReview+2\nPatch-set: 1"),
        (cy, "Label: CodeReview=-1\nPatch-set: 1"),
        (cy, "-Label: CodeReview=-1\nPatch-set: 1"),
        notes={head: note},
        committer=None,
    )
    store(repo, script)
    review = Run(repo, ON).review("feat: a")
    assert [review[key] for key in ("username", "pr_number", "status", "comment_count")] == ["Ann", None, "new", 1]
    assert votes(review["approvals"]) == [("Bo", "CodeReview", 2)]
    assert [person["name"] for person in review["reviewers"]] == ["Bo", "Cy", "Di"]


@pytest.mark.parametrize(
    ("later", "approvals"),
    [
        ([merged(2)], []),
        ([merged(2, f"Submitted-with: OK\nSubmitted-with: OK: Code-Review: {user(2)}")], [2]),
        ([merged(2, f"Submitted-with: MAY: Code-Review: {user(2)}")], [2]),
        (
            [(user(2), "Patch-set: 2\nLabel: Code-Review=0"), merged(2, f"Submitted-with: OK: Code-Review: {user(2)}")],
            [],
        ),
        ([merged(2), (user(3), "Patch-set: 2\nLabel: Code-Review=+1")], [1]),
        ([(user(3), "Patch-set: 2\nLabel: Code-Review=-2"), (user(1), "Patch-set: 2 (deleted)")], [2]),
        ([(user(1), "Patch-set: 1\nCurrent: true")], [2]),
        ([(SERVER, "Patch-set: 2\nLabel: Code-Review=+2")], []),
    ],
)
def test_which_votes_stand_after_a_second_patch_set(repo, head, later, approvals):
    first = [created(head), (user(2), "Patch-set: 1 (published)\nLabel: Code-Review=+2")]
    store(repo, meta("refs/changes/01/1/meta", *first, (user(1), f"Patch-set: 2\nCommit: {'2' * 40}"), *later))
    assert [vote["value"] for vote in Run(repo, ON).review("feat: a")["approvals"]] == approvals


def test_the_commit_id_decides_and_then_the_change_id_on_this_branch(repo):
    repo.history(f"feat: a\n\nChange-Id: {CHANGE_ID}", f"fix: b\n\nChange-Id: {CHANGE_ID}", "fix: c")
    store(
        repo,
        meta("refs/changes/01/1/meta", created(repo.git("rev-parse", "HEAD~2"), branch="stable"), merged()),
        meta("refs/changes/02/2/meta", created("2" * 40, branch="refs/heads/main"), merged()),
        meta("refs/changes/03/3/meta", created("3" * 40, branch="stable"), merged()),
        meta("refs/changes/04/4/meta", created("4" * 40), (user(1), "Patch-set: 1\nStatus: abandoned")),
        meta("refs/changes/05/5/meta", created(repo.git("rev-parse", "HEAD"), "Private: true")),
    )
    assert Run(repo, ON).field("pr_number") == {"feat: a": 1, "fix: b": 2}


def test_trailers_and_review_notes_stand_in_for_the_meta_refs(repo):
    repo.history(
        "feat: a\n\nReviewed-on: https://review.example/c/demo/+/12\nReviewed-by: Mia <mia@example.com>\n"
        "Tested-by: Bot <bot@example.com>\nQA: Kim <kim@example.com>\nSigned-off-by: Dev <dev@example.com>",
        "fix: b\n\nReviewed-by: Prose <prose@example.com>\n\nThe last paragraph.",
        "fix: c",
    )
    note = "Code-Review+2: Mia <m@example.com>\nVerified-1: <ci@example.com>\nReviewed-on: https://review.example/13\n"
    repo.git("notes", "--ref=review", "add", "-m", note + "Submitted-by: Sam <s@example.com>\nComments-Total: 4")
    run = Run(repo, ON)
    assert run.field("url") == {"feat: a": "https://review.example/c/demo/+/12", "fix: c": "https://review.example/13"}
    assert run.field("pr_number") == {"feat: a": 12, "fix: c": 13}
    assert {subject: votes(each) for subject, each in run.field("approvals").items()} == {
        "feat: a": [("Mia", "Code-Review", None), ("Bot", "Verified", None), ("Kim", "QA", None)],
        "fix: c": [("Mia", "Code-Review", 2), ("ci@example.com", "Verified", -1)],
    }
    assert run.review("fix: c")["comment_count"] == 4
    assert "+refs/changes/*:refs/changes/*" in run.warnings


def test_a_trailer_names_the_only_voter_of_a_label(repo):
    repo.history(f"feat: a\n\nChange-Id: {CHANGE_ID}\nReviewed-by: Mia <mia@example.com>")
    store(repo, meta("refs/changes/01/1/meta", created("1" * 40), (user(2), "Patch-set: 1\nLabel: Code-Review=+2")))
    assert votes(Run(repo, ON).review("feat: a")["approvals"]) == [("Mia", "Code-Review", 2)]


def test_the_meta_refs_may_be_in_another_repository(repo, head, tmp_path):
    store(Repo(tmp_path / "reviews", "--bare"), meta("refs/changes/07/7/meta", created(head), merged()))
    assert Run(repo, ON | {"gerrit.repository": "../reviews"}).field("pr_number") == {"feat: a": 7}
    (repo.path / "plain").mkdir()
    with pytest.raises(ChangelogError, match=r"plain is not a git repository; set gerrit\.repository"):
        Run(repo, ON | {"gerrit.repository": "plain"})


def test_a_malformed_change_is_named_and_the_others_are_read(repo, head):
    store(
        repo,
        meta("refs/changes/01/1/meta", created(head, "Label: nonsense"), merged(), notes={head: "{broken"}),
        meta("refs/changes/02/2/meta", (user(1), "No footers.")),
        meta("refs/changes/03/3/meta", created("3" * 40), merged()),
        meta("refs/heads/docs/meta", (user(1), "An ordinary branch.")),
    )
    repo.git("update-ref", "refs/changes/04/4/meta", "HEAD^{tree}")
    lost = repo.git("rev-parse", "refs/changes/03/3/meta^")
    (repo.path / ".git/objects" / lost[:2] / lost[2:]).unlink()
    run = Run(repo, ON)
    assert run.field("pr_number") == {"feat: a": 1}
    assert run.field("comment_count") == {"feat: a": None}
    assert re.findall(r"(?m)^refs/(\S+)/meta: (\S+ \S+ \S+)", run.warnings) == [
        ("changes/01/1", "the `Label` footer"),
        ("changes/02/2", "no `Commit` footer"),
        ("changes/03/3", "its first commits"),
        ("changes/04/4", "it does not"),
        ("changes/01/1", "a comment note"),
    ]


@pytest.mark.parametrize("note", [b"Author: A <a@b>\nBytes: 99\nshort", b"Bytes: x\n", b"words", b'{"comments": 3}'])
def test_a_note_of_neither_form_is_not_counted(note):
    with pytest.raises(ValueError, match="has"):
        comment_authors(note)


def test_the_number_of_git_calls_is_fixed(repo, tmp_path, monkeypatch):
    def calls(numbers):
        history = "".join(meta("refs/heads/main", (user(1), f"Commit {number}")) for number in numbers)
        store(repo, history.replace("commit refs/heads/main", f"commit refs/heads/b{numbers[0]}"))
        repo.git("switch", f"b{numbers[0]}")
        ids = repo.git("rev-list", "HEAD").split()
        changes = zip(numbers, ids, strict=True)
        store(repo, *(meta(f"refs/changes/00/{n}/meta", created(id_), notes={id_: "{}"}) for n, id_ in changes))
        trace = tmp_path / f"trace{numbers[0]}"
        monkeypatch.setenv("GIT_TRACE", str(trace))
        assert sum("remote" in commit for commit in Run(repo, ON).commits.values()) == len(numbers)
        monkeypatch.delenv("GIT_TRACE")
        return len(re.findall("built-in: git (?:cat-file|rev-list|diff-tree|for-each-ref|notes)", trace.read_text()))

    assert calls(range(1, 3)) == calls(range(100, 300))
