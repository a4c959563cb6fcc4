import json
from base64 import b64encode
from datetime import datetime

import pytest
from source_support import Run, json_lines, votes

from changelog.formats.cdevents.events import read_events
from changelog.messages.trailers import change_number
from changelog.support.errors import ChangelogError

ON = {"cdevents.file": "events.json"}


def event(kind, subject, day=1, repository="acme/widget", custom=None, **content):
    context = {"specversion": "0.5.1", "id": f"{kind}-{subject}-{day}", "source": "/hooks"}
    context |= {"type": f"dev.cdevents.{kind}.0.3.0", "timestamp": f"2024-01-{day:02}T00:00:00Z"}
    content |= {} if kind.startswith("repository") else {"repository": {"id": repository}}
    return {"context": context, "subject": {"id": subject, "content": content}, "customData": custom or {}}


def wrapped(inner, key="data"):
    data = inner if key == "data" else b64encode(json.dumps(inner).encode()).decode()
    return {"specversion": "1.0", "type": inner["context"]["type"], key: data}


def in_spec_0_3(new):
    context = {key.removeprefix("spec"): value for key, value in new["context"].items()} | {"version": "0.3.0"}
    return {"context": context, "subject": new["subject"] | {"type": "change"}}


def run_with(repo, events, **keys):
    repo.write("events.json", json_lines(events))
    return Run(repo, ON | {f"cdevents.{key}": value for key, value in keys.items()})


@pytest.mark.parametrize(
    "write",
    [
        json_lines,
        lambda events: json.dumps(events, indent=2),
        lambda events: "".join(json.dumps(each, indent=2) for each in events),
        lambda events: json_lines(map(wrapped, events)),
        lambda events: json.dumps([wrapped(each, "data_base64") for each in events]),
        lambda events: json_lines(map(in_spec_0_3, events)),
        lambda events: json_lines(events).replace("\n", "\r\n\r\n").encode("utf-16"),
        lambda events: json_lines([*events, *events, event("build.started", "1"), {"specversion": "1.0", "type": "x"}]),
    ],
)
def test_every_layout_gives_the_same_events(repo, write):
    path = repo.write("e", write([event("change.merged", "42", 2), event("change.created", "42", description="Add")]))
    assert [(each.predicate, each.description) for each in read_events(path)] == [("created", "Add"), ("merged", None)]


def test_all_ten_types_fold_into_the_state_of_each_change(repo):
    repo.history("feat: a (#1)", "fix: b (#2)", "fix: c (#3)", "Merge branch 'fix-4'", "fix: d (#4)", "fix: e (#5)")
    review = {"github": {"review": {"author": "mia", "state": "APPROVED"}}}
    run = run_with(
        repo,
        [
            event("repository.created", "acme/widget", name="widget", url="https://gitlab.com/acme/old"),
            event("repository.modified", "acme/widget", 2, viewUrl="https://gitlab.com/acme/widget"),
            event("repository.deleted", "acme/other"),
            event("branch.created", "fix-4"),
            event("branch.deleted", "fix-4", 5),
            event("change.updated", "1", 4),
            event("change.merged", "1", 3),
            event("change.reviewed", "1", 2, custom=review),
            event("change.created", "1", description="Add a\nMore.", custom={"github": {"sender": {"login": "ann"}}}),
            event("change.abandoned", "2"),
            event("change.created", "2"),
            event("change.reviewed", "3"),
            event("change.merged", "fix-4"),
        ],
    )
    assert run.field("status") == {
        "feat: a (#1)": "merged",
        "fix: b (#2)": "abandoned",
        "fix: c (#3)": "open",
        "Merge branch 'fix-4'": "merged",
    }
    first = run.review("feat: a (#1)")
    assert (first["pr_title"], first["pr_author"], first["approvals"]) == ("Add a", "ann", [])
    assert votes(first["reviewers"]) == [("mia", None, None)]
    assert first["url"] == "https://gitlab.com/acme/widget/-/merge_requests/1"


def test_the_ways_to_tie_a_change_to_a_commit(repo):
    repo.history("feat: a (#9)", "feat: b", "feat: c", "feat: d (#97)")
    a, b, c, _ = repo.git("rev-list", "--reverse", "HEAD").split()
    pull = "https://api.github.com/repos/acme/widget/pulls/97"
    events = [
        event("change.merged", "9"),
        event("change.merged", "1", custom={"git": {"sha": a[:10]}}),
        event("change.merged", b),
        event("change.merged", "3") | {"customData": b64encode(json.dumps({"commit": c}).encode()).decode()},
        event("change.created", pull),
        event("change.merged", pull, 2),
    ]
    for each in events:
        each["context"]["id"] = "0"
    run = run_with(repo, events, commit_path="git.sha")
    assert run.field("pr_number") == {"feat: a (#9)": 1, "feat: b": None, "feat: c": 3, "feat: d (#97)": 97}
    assert set(run.field("status").values()) == {"merged"}
    assert run.review("feat: d (#97)")["url"] == "https://github.com/acme/widget/pull/97"


@pytest.mark.parametrize(
    ("message", "number"),
    [
        ("fix: a (#1) (#2)", 2),
        ("Merge pull request #3 from a/b", 3),
        ("Merge branch 'x'\n\nSee merge request a/b!4", 4),
        ("fix: a\n\nReviewed-on: https://review.example/c/p/+/5", 5),
        ('Revert "fix: a (#1)"', None),
        ("fix: closes #1", None),
    ],
)
def test_the_number_in_a_message(message, number):
    assert change_number(message) == number


def test_a_number_counts_only_in_its_own_repository(repo):
    repo.history("feat: a (#1)")
    events = [event("change.created", "1", repository=name, description=name) for name in ("acme/a", "acme/b")]
    run = run_with(repo, events)
    assert run.field("pr_title") == {}
    assert "set cdevents.repository" in run.warnings
    assert run_with(repo, events, repository="acme/a").field("pr_title") == {"feat: a (#1)": "acme/a"}
    repo.git("remote", "add", "origin", "git@git.example:acme/b.git")
    assert run_with(repo, events).field("pr_title") == {"feat: a (#1)": "acme/b"}
    others = [events[0], event("change.created", "2", repository="acme/c")]
    assert run_with(repo, others).field("pr_title") == {}


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("}}\n", "\n", "not JSON"),
        ('"id": "2"', '"id": 2', "`subject.id` must be text"),
        ("00:00:00Z", "00:00:00", "`context.timestamp` must be a time"),
        ('"subject"', '"other"', "`subject` is missing"),
        ('"context"', '"other"', "neither"),
        # From Python 3.14 on, the size of the stack sets the limit.
        pytest.param("{", "[" * 2_000_000, "nested too deeply", id="deep"),
    ],
)
def test_a_malformed_event_is_named_by_file_and_line(repo, old, new, complaint):
    good, bad = (json_lines([event("change.merged", number)]) for number in "12")
    with pytest.raises(ChangelogError, match=rf"e\.jsonl, line 3: .*{complaint}"):
        read_events(repo.write("e.jsonl", good + "\n" + bad.replace(old, new, 1) + good))


def exported(repo, *arguments):
    return [json.loads(line) for line in repo.output("export", "cdevents", *arguments).splitlines()]


@pytest.fixture
def shipped(repo):
    return repo.history(
        "git remote add origin https://ann:secret@git.example/acme/widget.git",
        "chore: a [v1.0.0]",
        "git switch -c side",
        "feat: s",
        "fix: t",
        "git switch main",
        "fix: b (#5)",
        "git merge --no-ff side -m 'Merge pull request #6 from acme/side' -m 'Add the side'",
        "git tag v1.1.0",
        "fix: later",
    )


def test_export_writes_one_event_for_each_shipped_change(shipped):
    events = exported(shipped)
    data = [each["customData"] for each in events]
    assert [each["subject"]["id"] for each in events[:1]] == [shipped.git("rev-parse", "v1.0.0")]
    assert sorted((each["release"], each["title"], len(each["commits"])) for each in data) == [
        ("v1.0.0", "chore: a", 1),
        ("v1.1.0", "Add the side", 3),
        ("v1.1.0", "fix: b (#5)", 1),
    ]
    assert exported(shipped, "--latest") == events[1:]
    assert len({each["context"]["id"] for each in events}) == 3
    [coming] = exported(shipped, "--unreleased", "--tag", "v1.1.1")
    assert (coming["customData"]["commit"], coming["customData"]["release"]) == (
        shipped.git("rev-parse", "@"),
        "v1.1.1",
    )
    assert run_with(shipped, events).field("pr_number")["feat: s"] == 6


def test_export_has_the_keys_that_spec_0_5_1_requires_and_none_that_it_forbids(shipped):
    for wrapper in exported(shipped, "--cloudevents"):
        inner = wrapper.pop("data")
        context, subject = inner["context"], inner["subject"]
        assert set(inner) == {"context", "subject", "customData", "customDataContentType"}
        assert set(context) == {"specversion", "id", "source", "type", "timestamp"}
        assert (context["specversion"], context["type"]) == ("0.5.1", "dev.cdevents.change.merged.0.3.0")
        assert datetime.fromisoformat(context["timestamp"]).tzinfo
        assert isinstance(subject["id"], str)
        source = "https://git.example/acme/widget"
        assert subject == {"id": subject["id"], "source": source, "content": {"repository": {"id": "acme/widget"}}}
        assert wrapper == {
            "specversion": "1.0",
            "id": context["id"],
            "source": source,
            "type": context["type"],
            "subject": subject["id"],
            "time": context["timestamp"],
            "datacontenttype": "application/json",
        }
