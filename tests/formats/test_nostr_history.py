from itertools import pairwise

import nostr_sdk
import pytest
from nostr_events import AUTHOR, DRAFT, MAINTAINER, NIP_34, OWNER, START, STRANGER, Draft, patch, sha
from source_support import Run, json_lines

from changelog.support.errors import ChangelogError


@pytest.fixture
def read(tmp_path):
    def run(events, keys=None):
        (tmp_path / "e.jsonl").write_text(json_lines(reversed(events)))
        return Run(tmp_path, {"nostr.history": "e.jsonl", "nostr.repo": DRAFT} | (keys or {}))

    return run


@pytest.fixture
def draft():
    events = Draft()
    events.commit("a")
    events.tag("v1.0.0", "a")
    events.commit("b", "a", MAINTAINER)
    return events


PLAIN = {None: ["b"], "v1.0.0": ["a"]}


def test_strangers_and_forgeries_change_nothing(read, draft):
    genuine = draft[-1]
    draft.commit("intruder", "b", STRANGER)
    draft.commit("b", "a", STRANGER, message="reworded")
    draft.tag("v9.9.9", "b", STRANGER)
    draft.add(STRANGER, 117, ["c", sha("a")], ["e", draft.main])
    draft.commit("own main", "b", STRANGER, draft.add(STRANGER, 317, content="main"))
    draft.sign(STRANGER, 5, ["e", genuine["id"]], ["a", DRAFT])
    draft.sign(STRANGER, 30017, ["d", "demo"], ["t", "full-fidelity"])
    draft.commit("unsigned", "b")
    draft[-1]["sig"] = genuine["sig"]
    draft += [genuine | {"tags": [*genuine["tags"][:-1], ["commit-message", "tampered"]]}, {"kind": "17"}]
    run = read(draft)
    assert run.outline == PLAIN
    assert "3 events are left out for a bad form, id or signature; the first: e.jsonl, line 1 " in run.warnings
    assert "5 events are left out for the signature of someone without the right" in run.warnings


def test_the_newest_announcement_names_the_maintainers(read, draft):
    draft.sign(OWNER, 30017, ["d", "demo"], ["t", "full-fidelity"])
    assert read(draft).outline == {"v1.0.0": ["a"]}


def test_a_signer_can_delete_a_tag_and_move_a_branch_back(read, draft):
    draft.commit("c", "b")
    draft.sign(OWNER, 5, ["e", draft.tag("v2.0.0", "b")])
    draft.add(MAINTAINER, 117, ["c", sha("b")], ["e", draft.main])
    assert read(draft).outline == PLAIN


def test_a_merge_brings_in_the_commits_of_the_contributor_whose_branch_it_names(read, draft):
    side = draft.add(AUTHOR, 317, content="side")
    draft.commit("s", "b", AUTHOR, side)
    draft.commit("t", "s", AUTHOR, side)
    draft.commit("t", "s", STRANGER, draft.add(STRANGER, 317, content="side"), message="spoofed")
    assert read(draft).outline == PLAIN
    draft.add(OWNER, 117, ["c", sha("t")], ["e", draft.main], ["from-branch", side])
    draft.commit("t", "s", AUTHOR, side, message="reworded after the merge")
    assert read(draft).outline[None] == ["b", "s", "t"]


def test_a_series_of_one_second_ends_at_its_last_commit(read, draft):
    names = "bcdefgh"
    for parent, name in pairwise(names):
        draft.commit(name, parent, at=50)
    draft.commit("x", "a", branch=draft.add(OWNER, 317, content="stable"), at=60)
    assert read(draft).outline[None] == list(names)
    assert read(draft, {"nostr.branch": "stable"}).outline[None] == ["x"]


def test_a_patch_gives_the_message_the_author_and_the_files(read, draft):
    diff = (
        'Body.\n---\n\ndiff --git "a/doc/\\303\\251" "b/doc/\\303\\251"\n--- a\n+++ b\n@@ -1 +1,2 @@\n-x\n+y\n+z\n'
        "diff --git a/old b/new\nrename from old\nrename to new\n-- \n2.39.5\n"
    )
    draft.commit("c", "b", content=patch("[PATCH v2 1/2] fix: a folded\n subject", rest=diff))
    draft.add(
        OWNER,
        17,
        *(["c", sha("d")], ["parent-commit-id", sha("c")], ["e", draft.main], ["commit-message", "d"]),
        ["committer-details", "Kim <kim@example.com>", "Tue, 2 Jan 2024 12:00:00 +0000"],
    )
    draft.sign(OWNER, 0, content='{"name": "Olga"}')
    commits = read(draft).commits
    commit = commits["fix: a folded subject\n\nBody."]
    assert commit["author"] == {"name": "Zoë", "email": "zoe@example.com", "timestamp": START + 7200}
    assert commit["statistics"] == {"files_changed": 3, "additions": 2, "deletions": 1}
    assert commits["d"]["committer"] == {"name": "Kim", "email": "kim@example.com", "timestamp": START + 86_400}
    assert [commits[name]["author"]["name"] for name in "ab"] == ["Olga", MAINTAINER.public_key().to_bech32()]
    filtered = read(draft, {"git.include_paths": ["doc/é"]})
    assert list(filtered.commits) == [commit["message"]]
    assert "hold no patch" in filtered.warnings


def test_a_missing_parent_and_a_malformed_event_warn(read, draft):
    draft.commit("d", "lost")
    draft.add(OWNER, 417, content="v2.0.0")
    run = read(draft)
    assert run.outline == {None: ["d"]}
    assert "e.jsonl, line 1: no `c` tag" in run.warnings
    assert "lacks a trusted event for some parent commits" in run.warnings


def test_a_cycle_is_refused(read, draft):
    draft.commit("c", "d")
    draft.commit("d", "c")
    with pytest.raises(ChangelogError, match=r"e\.jsonl, line [12]: this commit is its own ancestor"):
        read(draft)


def test_the_address_may_be_an_naddr(read, draft):
    naddr = nostr_sdk.Nip19Coordinate(nostr_sdk.Coordinate.parse(DRAFT))
    assert read(draft, {"nostr.repo": naddr.to_nostr_uri()}).outline == PLAIN


@pytest.mark.parametrize(
    ("address", "complaint"),
    [
        ("", "say whom to trust"),
        ("naddr1nonsense", "not the address of a repository"),
        (DRAFT.replace("30017", "30023"), "not the address of a repository"),
        (DRAFT + "2", "no authentic announcement"),
        (NIP_34, "keeps its history in git"),
    ],
)
def test_a_wrong_address_is_refused(read, draft, address, complaint):
    with pytest.raises(ChangelogError, match=complaint):
        read(draft, {"nostr.repo": address})


def test_without_full_fidelity_the_events_are_not_the_history(read):
    with pytest.raises(ChangelogError, match="not marked full-fidelity"):
        read(Draft(flag="other"))
