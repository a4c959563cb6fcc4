import json
import socket
import threading
from contextlib import contextmanager, suppress

import nostr_sdk
import pytest
from nostr_events import AUTHOR, DRAFT, MAINTAINER, NIP_34, OWNER, Draft, Nip34, relay_with
from source_support import Run, json_lines
from websockets.exceptions import ConnectionClosed
from websockets.sync.server import serve

from changelog.formats.nostr.store import needs_network
from changelog.support.errors import ChangelogError


def history(folder, source, **keys):
    return Run(folder, {"nostr.history": source, "nostr.repo": DRAFT} | {f"nostr.{k}": v for k, v in keys.items()})


def line_of(count, per_second):
    draft = Draft()
    for number in range(count):
        draft.commit(f"c{number}", f"c{number - 1}" if number else None, at=10 + number // per_second)
    return draft


@contextmanager
def scripted(answer, **options):
    """A server that sends what `answer` gives for the id of each subscription."""

    def handle(connection):
        with suppress(ConnectionClosed):
            for kind, subscription, *_ in map(json.loads, connection):
                for message in answer(subscription) if kind == "REQ" else ():
                    connection.send(message if isinstance(message, str) else json.dumps(message))

    with serve(handle, "127.0.0.1", 0, **options) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"ws://127.0.0.1:{server.socket.getsockname()[1]}"


@pytest.fixture
def unused_listener():
    """The URL of a socket to which nothing may connect."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        yield f"ws://127.0.0.1:{listener.getsockname()[1]}"
        listener.setblocking(False)
        with pytest.raises(BlockingIOError):
            listener.accept()


def test_paging_loses_no_event_that_shares_a_second(tmp_path):
    with relay_with(line_of(60, per_second=7), page_size=10) as url:
        run = history(tmp_path, url)
    assert (run.outline, run.warnings) == ({None: [f"c{number}" for number in range(60)]}, "")


def test_a_second_that_overflows_the_page_is_recovered_and_reported(tmp_path):
    draft = line_of(14, per_second=14)
    draft.commit("last", "c13", at=20)
    with relay_with(draft, page_size=10) as url:
        run = history(tmp_path, url)
    assert len(run.commits) == 15
    assert "may hold more events of one second" in run.warnings


def test_reviews_come_from_a_relay_even_when_one_second_overflows(repo):
    head = repo.history("feat: a").git("rev-parse", "HEAD")
    events = Nip34()
    for number in range(4):
        pull = events.add(AUTHOR, 1618, ["subject", f"Pull {number}"], at=5)
        events.add(AUTHOR, 1621, ["subject", f"Issue {number}"], at=5)
    events.status(MAINTAINER, 1631, pull, ["merge-commit", head])
    with relay_with(events, page_size=5) as url:
        run = Run(repo, {"nostr.reviews": url, "nostr.repo": NIP_34})
    assert (run.field("pr_title"), run.warnings) == ({"feat: a": "Pull 3"}, "")


def test_a_relay_is_not_believed(tmp_path):
    """This one ignores every filter, and sends a forgery ahead of the event whose id it bears."""
    draft = line_of(2, per_second=1)
    forged = draft[-1] | {"tags": [*draft[-1]["tags"][:-1], ["commit-message", "forged"]]}

    def answer(id_):
        return [["AUTH", "x"], ["NOTICE", "hello"], *(["EVENT", id_, e] for e in (forged, 7, *draft)), ["EOSE", id_]]

    with scripted(answer) as url:
        run = history(tmp_path, url)
    assert run.outline == {None: ["c0", "c1"]}
    assert "2 events are left out for a bad form, id or signature" in run.warnings


@pytest.mark.parametrize(
    ("answer", "complaint"),
    [
        (lambda id_: [["CLOSED", id_, "auth-required: members only"]], r"refused a request \(auth-required"),
        (lambda _: ["<html>"], "not JSON"),
        (lambda _: [], "did not answer within 1 s"),
    ],
)
def test_an_incomplete_answer_is_an_error(tmp_path, answer, complaint):
    with scripted(answer) as url, pytest.raises(ChangelogError, match=complaint) as caught:
        history(tmp_path, url.replace("://", "://ann:secret@") + "/?token=secret", timeout="1s")
    assert "secret" not in str(caught.value)


@pytest.mark.parametrize("url", ["ws://127.0.0.1:99999", "ws://", "http://127.0.0.1:99999"])
def test_a_malformed_url_is_refused(tmp_path, url):
    with pytest.raises(ChangelogError, match="wss://"):
        history(tmp_path, url)


def test_a_redirect_is_not_followed(tmp_path, unused_listener):
    def redirect(connection, _):
        response = connection.respond(302, "")
        response.headers["Location"] = unused_listener
        return response

    with scripted(list, process_request=redirect) as url, pytest.raises(ChangelogError, match="answered HTTP 302"):
        history(tmp_path, url)


def test_the_relays_that_an_address_or_an_announcement_suggests_are_not_contacted(tmp_path, unused_listener):
    draft = line_of(1, per_second=1)
    draft.sign(OWNER, 30017, ["d", "demo"], ["t", "full-fidelity"], ["relays", unused_listener])
    (tmp_path / "e.jsonl").write_text(json_lines(draft))
    naddr = nostr_sdk.Nip19Coordinate(nostr_sdk.Coordinate.parse(DRAFT), [nostr_sdk.RelayUrl.parse(unused_listener)])
    assert history(tmp_path, "e.jsonl", repo=naddr.to_bech32()).outline == {None: ["c0"]}


def test_a_downloaded_configuration_cannot_name_a_relay(repo, unused_listener):
    def configuration(connection, _):
        return connection.respond(200, f'[nostr]\nreviews = "{unused_listener}"\nrepo = "{NIP_34}"\ntimeout = "1s"')

    with scripted(list, process_request=configuration) as url:
        address = url.replace("ws", "http") + "/cliff.toml"
        done = repo.history("feat: a").run("generate", "--config-url", address, env={"no_proxy": "127.0.0.1"})
    assert done.returncode == 0
    assert "is ignored; use --" in done.stderr and "its nostr." in done.stderr


def test_offline_concerns_only_a_relay_on_another_machine():
    sources = ("wss://relay.example", "ws://127.0.0.1:7777", "ws://localhost", "events.jsonl")
    assert list(map(needs_network, sources)) == [True, False, False, False]
