import nostr_sdk
import pytest
from nostr_events import AUTHOR, DRAFT, MAINTAINER, NIP_34, OWNER, STRANGER, Draft, Nip34, key, patch
from source_support import Run, json_lines, votes


@pytest.fixture
def ids(repo):
    """Of four commits, whose messages are a, b, c and d."""
    script = "".join(f"commit refs/heads/main\ncommitter A <a@b> 1 +0000\ndata 1\n{name}\n" for name in "abcd")
    repo.git("fast-import", "--quiet", stdin=script.encode())
    return repo.git("rev-list", "--reverse", "HEAD").split()


def read(repo, events, **keys):
    repo.write("e.jsonl", json_lines(events))
    keys = {"reviews": "e.jsonl", "repo": DRAFT if isinstance(events, Draft) else NIP_34} | keys
    return Run(repo, {f"nostr.{name}": value for name, value in keys.items()})


def test_a_pull_request(repo, ids):
    a, _, c, d = ids
    events = Nip34()
    events.sign(AUTHOR, 0, content='{"name": "Ann"}')
    events.sign(MAINTAINER, 0, content='{"display_name": "Mia"}')
    pull = events.add(AUTHOR, 1618, ["subject", "Old"], ["t", "ui"], ["c", "0" * 40], ["branch-name", "side"])
    events.sign(AUTHOR, 1619, ["E", pull], ["c", c], ["merge-base", a])
    events.sign(STRANGER, 1619, ["E", pull], ["c", d])
    events.sign(MAINTAINER, 1111, ["E", pull], content="Nice")
    events.sign(AUTHOR, 1622, ["e", pull], content="Thanks")
    events.sign(MAINTAINER, 1985, ["e", pull], ["l", "New", "#subject"], ["l", "api", "#t"])
    events.sign(STRANGER, 1985, ["e", pull], ["l", "Spam", "#subject"])
    events.status(MAINTAINER, 1631, pull)
    events.status(STRANGER, 1632, pull)
    run = read(repo, events)
    assert run.field("pr_title") == {"b": "New", "c": "New"}
    review = run.review("c")
    shown = ("pr_author", "pr_number", "pr_labels", "status", "topic", "patch_sets", "comment_count", "approvals")
    assert [review[name] for name in shown] == ["Ann", None, ["ui", "api"], "merged", "side", 2, 2, []]
    assert votes(review["reviewers"]) == [("Mia", None, None)]
    assert nostr_sdk.Nip19Event.from_nostr_uri(review["url"]).event_id().to_hex() == pull
    assert "3 events are left out" in run.warnings
    assert read(repo, events, url="https://n.example").review("c")["url"].startswith("https://n.example/nevent1")


@pytest.mark.parametrize(
    ("statuses", "status"),
    [
        ([], "open"),
        ([(STRANGER, 1631)], "open"),
        ([(AUTHOR, 1633)], "draft"),
        ([(OWNER, 1632), (AUTHOR, 1630)], "open"),
        ([(AUTHOR, 1631), (MAINTAINER, 1632)], "closed"),
    ],
)
def test_the_newest_status_of_the_author_or_a_maintainer_counts(repo, ids, statuses, status):
    events = Nip34()
    pull = events.add(AUTHOR, 1618, ["subject", "Pull"], ["c", ids[0]])
    for signer, kind in statuses:
        events.status(signer, kind, pull)
    assert read(repo, events).field("status") == {"a": status}


def announced(signer, *roles):
    return signer, [["d", "demo"], *([role, key(holder), *times] for role, holder, *times in roles)]


@pytest.mark.parametrize(
    ("announcements", "counts"),
    [
        ([announced(OWNER, ("M", MAINTAINER))], True),
        ([announced(OWNER, ("m", MAINTAINER, "10"))], True),
        ([announced(OWNER, ("o", MAINTAINER))], True),
        ([announced(OWNER, ("m", MAINTAINER, "10", "20"))], False),
        ([announced(OWNER, ("m", MAINTAINER, "10", "defer"))], False),
        ([announced(OWNER, ("m", MAINTAINER, "10", "20", "30"))], True),
        ([announced(OWNER, ("M", OWNER), ("maintainers", MAINTAINER))], False),
        ([announced(OWNER, ("M", STRANGER)), announced(STRANGER, ("m", MAINTAINER))], True),
        ([announced(OWNER, ("o", STRANGER)), announced(STRANGER, ("m", MAINTAINER))], False),
        ([announced(OWNER, ("m", MAINTAINER)), announced(MAINTAINER, ("m", MAINTAINER, "10", "20"))], False),
        ([announced(OWNER, ("M", OWNER, "0", "20"), ("M", MAINTAINER, "20"))], True),
    ],
)
def test_role_tags_say_whose_merge_counts(repo, ids, announcements, counts):
    events = Nip34()
    for signer, tags in announcements:
        events.sign(signer, 30617, *tags)
    events.status(MAINTAINER, 1631, events.add(AUTHOR, 1618, ["subject", "Pull"], ["c", ids[0]]))
    assert read(repo, events).field("status") == {"a": "merged" if counts else "open"}


def test_a_maintainers_word_outranks_a_claim(repo, ids):
    a, b, _, d = ids
    events = Nip34()
    claim = events.add(STRANGER, 1618, ["subject", "Claim"], ["c", d], ["merge-base", a])
    events.status(STRANGER, 1631, claim, ["merge-commit", b])
    events.status(OWNER, 1631, events.add(AUTHOR, 1618, ["subject", "Real"]), ["merge-commit-id", b])
    assert read(repo, events).field("pr_title") == {"b": "Real", "d": "Claim"}
    assert read(repo, events, maintainers_only=True).field("pr_title") == {"b": "Real"}


def test_a_title_stays_on_one_line_and_cannot_command_a_terminal(repo, ids):
    events = Draft()
    events.add(STRANGER, 1, ["t", "code-pr"], ["title", "Red\x1b[31m\n# Heading"], ["c", ids[0]])
    assert read(repo, events).field("pr_title") == {"a": "Red\\x1b[31m"}


def test_a_maintainer_may_name_another_and_delete_a_status(repo, ids):
    events = Nip34()
    events.sign(MAINTAINER, 30617, ["d", "demo"], ["maintainers", key(STRANGER), key(OWNER)])
    pull = events.sign(AUTHOR, 1618, ["a", f"30617:{key(MAINTAINER)}:demo"], ["c", ids[0]])
    events.status(STRANGER, 1631, pull)
    events.sign(OWNER, 5, ["e", events.status(OWNER, 1632, pull)])
    assert read(repo, events).field("status") == {"a": "merged"}


def test_a_patch_series_and_its_accepted_revision(repo, ids):
    a, b, c, d = ids
    events = Nip34()
    root = events.add(AUTHOR, 1617, ["t", "root"], content=patch("[PATCH 0/1] =?UTF-8?q?Caf=C3=A9?=", d))
    events.add(AUTHOR, 1617, ["e", root, "", "reply"], content=patch("[PATCH 1/1] first try", a))
    second = events.add(AUTHOR, 1617, ["t", "root"], ["t", "revision-root"], ["e", root, "", "reply"], ["commit", b])
    events.add(STRANGER, 1617, ["e", second, "", "reply"], ["commit", d])
    events.status(OWNER, 1631, root, ["e", second, "", "root"], ["applied-as-commits", "0" * 40, c])
    run = read(repo, events)
    assert run.field("status") == {"a": "closed", "b": "merged", "c": "merged"}
    assert (run.review("c")["pr_title"], run.review("c")["pr_labels"]) == ("Café", [])


def test_issues_are_tied_by_status_and_by_mention(repo, ids):
    events = Nip34()
    crash, slow = (events.add(STRANGER, 1621, ["subject", title], ["t", "bug"]) for title in ("Crash", "Slow"))
    events.status(OWNER, 1631, crash, ["applied-as-commits", ids[0]])
    note = nostr_sdk.EventId.parse(slow).to_nostr_uri()
    events.add(AUTHOR, 1618, ["c", ids[1]], content=f"Helps with {note}.")
    repo.history(f"e\n\nFixes {note}")
    issues = read(repo, events).field("issues")
    assert {name: [(each["title"], each["status"], each["labels"]) for each in issues[name]] for name in issues} == {
        "a": [("Crash", "resolved", ["bug"])],
        "b": [("Slow", "open", ["bug"])],
        "e": [("Slow", "open", ["bug"])],
    }


def test_the_drafts_pull_requests_and_issues(repo, ids):
    a, b, c, d = ids
    events = Draft()
    pull = events.add(AUTHOR, 1, ["t", "code-pr"], ["t", "ui"], ["title", "Merged"], ["c", a])
    other = events.add(AUTHOR, 1, ["t", "code-pr"], ["title", "Open"], ["c", c])
    events.add(STRANGER, 1, ["t", "code-issue"], ["title", "Crash"], ["e", other])
    events.add(MAINTAINER, 1, ["t", "code-comment-on-line"], ["r", f"{a}:f:1"], ["c", a])
    events.add(MAINTAINER, 117, ["c", b], ["e", events.main], ["e", pull])
    events.add(AUTHOR, 117, ["c", d], ["e", events.main], ["e", other])
    events.sign(AUTHOR, 1, ["t", "code-pr"], ["title", "Of no repository"], ["c", d])
    run = read(repo, events)
    assert run.field("status") == {"a": "merged", "b": "merged", "c": "open"}
    assert [run.review("a")[name] for name in ("pr_title", "pr_labels", "comment_count")] == ["Merged", ["ui"], 1]
    assert [issue["title"] for issue in run.review("c")["issues"]] == ["Crash"]
