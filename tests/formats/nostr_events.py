"""Signed events, and nostr-sdk's relay on loopback."""

import asyncio
import json
import socket
from contextlib import contextmanager
from hashlib import sha1

import nostr_sdk
from websockets.sync.client import connect

OWNER, MAINTAINER, AUTHOR, STRANGER = (nostr_sdk.Keys.parse(f"{secret:064x}") for secret in (11, 12, 13, 14))
START = 1_704_110_400


def key(signer):
    return signer.public_key().to_hex()


def sha(name):
    return sha1(name.encode()).hexdigest()


DRAFT, NIP_34 = (f"{kind}:{key(OWNER)}:demo" for kind in (30017, 30617))


class Events(list):
    """Each event is a second after the last, unless it says when."""

    def sign(self, signer, kind, *tags, content="", at=None):
        builder = nostr_sdk.EventBuilder(nostr_sdk.Kind(kind), content).tags(list(map(nostr_sdk.Tag.parse, tags)))
        time = nostr_sdk.Timestamp.from_secs(START + (len(self) if at is None else at))
        self.append(json.loads(builder.custom_created_at(time).finalize(signer).as_json()))
        return self[-1]["id"]


class Draft(Events):
    def __init__(self, flag="full-fidelity"):
        self.sign(OWNER, 30017, ["d", "demo"], ["t", flag], ["p", key(MAINTAINER)])
        self.main = self.add(OWNER, 317, content="main")

    def add(self, signer, kind, *tags, **more):
        return self.sign(signer, kind, ["a", DRAFT], *tags, **more)

    def commit(self, name, parent=None, signer=OWNER, branch=None, message=None, **more):
        origin = ["parent-commit-id", sha(parent)] if parent else ["t", "initial-commit"]
        text = [] if "content" in more else [["commit-message", message or name]]
        return self.add(signer, 17, ["c", sha(name)], origin, ["e", branch or self.main], *text, **more)

    def tag(self, version, name, signer=OWNER):
        return self.add(signer, 417, ["c", sha(name)], content=version)


class Nip34(Events):
    def __init__(self):
        self.sign(OWNER, 30617, ["d", "demo"], ["maintainers", "not a key", key(MAINTAINER)])

    def add(self, signer, kind, *tags, **more):
        return self.sign(signer, kind, ["a", NIP_34], *tags, **more)

    def status(self, signer, kind, root, *tags):
        return self.sign(signer, kind, ["e", root, "", "root"], *tags)


def patch(subject, commit="0" * 40, rest=""):
    headers = "From: =?UTF-8?q?Zo=C3=AB?= <zoe@example.com>\nDate: Mon, 1 Jan 2024 15:00:00 +0100"
    return f"From {commit} Mon Sep 17 00:00:00 2001\n{headers}\nSubject: {subject}\n\n{rest}"


@contextmanager
def relay_with(events, page_size):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    builder = nostr_sdk.LocalRelayBuilder().addr("127.0.0.1").port(port).max_filter_limit(page_size)
    relay = builder.rate_limit(nostr_sdk.RateLimit(max_reqs=100, notes_per_minute=100_000)).build()
    asyncio.run(relay.run())
    try:
        url = f"ws://127.0.0.1:{port}"
        with connect(url, proxy=None, max_queue=None) as connection:
            for event in events:
                connection.send(json.dumps(["EVENT", event]))
            assert all(json.loads(connection.recv(30))[2] for _ in events)
        yield url
    finally:
        relay.shutdown()
