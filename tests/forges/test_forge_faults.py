"""A fault that may pass is retried; any other gives one message with the cause and the cure."""

import gc
import threading
from email.utils import formatdate

import pytest
from forge_apis import APIS
from hosted_project import person
from loopback import Answer
from served_project import TOKEN

from changelog import ChangelogError

BOTH = "v1.1.0: bob#2\nv1.0.0: ann#1"
NOW = 1_800_000_000
DATED = {"Date": formatdate(NOW, usegmt=True)}
SPENT = DATED | {"X-RateLimit-Remaining": 0}


@pytest.fixture
def served(small, host, pauses):
    return host(small)


def failure(served, answer=None, **options):
    if answer:
        served.server.answer = lambda _: answer
    with pytest.raises(ChangelogError) as caught:
        served.releases(**options)
    message = str(caught.value)
    assert message.endswith("or pass --offline") and "\n" not in message
    return message


def test_server_errors_and_dropped_connections_are_retried_with_growing_pauses(served, pauses):
    served.answer_first(Answer(status=502), None, Answer(status=503))
    assert served.text() == BOTH
    assert pauses == [0.5, 1, 2]


def test_retries_are_bounded(served):
    assert "answered 500 (Internal Server Error); try again later" in failure(served, Answer(status=500))
    assert len(served.requests) == 4


def test_a_silent_server_times_out(served):
    finished = threading.Event()
    served.server.answer = lambda _: finished.wait() and None
    message = failure(served.configure('http_timeout = "30ms"'))
    finished.set()
    assert "did not answer within 0.03 s; raise --http-timeout" in message


@pytest.mark.parametrize(
    ("status", "headers", "pause"),
    [
        (429, {"Retry-After": 7}, 7),
        (403, {"Retry-After": 60}, 60),
        (503, DATED | {"Retry-After": formatdate(NOW + 20, usegmt=True)}, 20),
        (403, SPENT | {"X-RateLimit-Reset": NOW + 9}, 10),
        (429, {"RateLimit-Remaining": 0, "RateLimit-Reset": 4}, 4),
        (429, {"Retry-After": "soon"}, 0.5),
    ],
)
def test_a_short_wait_is_honoured(served, pauses, status, headers, pause):
    served.answer_first(Answer(b"", status, headers))
    assert served.text() == BOTH
    assert pauses == [pause]


def test_a_spent_limit_is_not_waited_for(served, pauses):
    message = failure(served, Answer(b"", 403, SPENT | {"X-RateLimit-Reset": NOW + 1799}))
    assert "is spent for the next 30 min; give a token in GITHUB_TOKEN or --github-token" in message
    assert (pauses, len(served.requests)) == ([], 1)


def test_a_secondary_rate_limit_is_no_fault_of_the_token(served, pauses):
    limited = Answer({"message": "You have exceeded a secondary rate limit."}, 403, {"X-RateLimit-Remaining": 4000})
    served.answer_first(limited)
    assert served.text() == BOTH and pauses == [60]
    message = failure(served, limited, overrides={"remote.github.token": TOKEN})
    assert "rate limit" in message and "try again later" in message and "token" not in message


def test_github_is_asked_for_the_version_that_names_merge_commits(served):
    served.text()
    assert {request.headers["X-GitHub-Api-Version"] for request in served.requests} == {"2022-11-28"}


def test_a_reply_without_merge_commits_is_refused(served):
    pull = {"number": 1, "merged_at": "2024-01-01T00:00:00Z"}
    served.server.answer = lambda request: Answer([pull]) if request.path.endswith("/pulls") else served.api(request)
    assert "`merge_commit_sha` is missing" in failure(served)


def test_waits_add_up_to_the_limit(served, pauses):
    assert "rate limit" in failure(served, Answer(b"", 429, {"Retry-After": 25}))
    assert pauses == [25, 25]


@pytest.mark.parametrize(
    ("status", "token", "said"),
    [
        (401, None, "401 (No.); give a token in GITHUB_TOKEN"),
        (401, TOKEN, "401 (No.); replace the token in GITHUB_TOKEN"),
        (403, None, "403 (No.); give a token in GITHUB_TOKEN"),
        (403, TOKEN, "403 (No.); let the token read commits and pull requests"),
        (404, None, "404 (No.); check the repository's name, and if it is private give a token"),
        (404, TOKEN, "404 (No.); check the repository's name, and that the token may read it"),
    ],
)
def test_a_refusal_names_its_cure(served, pauses, status, token, said):
    assert said in failure(served, Answer({"message": "No."}, status), overrides={"remote.github.token": token})
    assert pauses == []


@pytest.mark.parametrize(("forge", "status"), [("github", 404), ("gitlab", 403), ("gitea", 404)])
def test_without_pull_requests_the_commits_still_get_their_authors(small, host, forge, status):
    served = host(small, forge)
    lists = ("/pulls", "/merge_requests")
    served.server.answer = lambda request: (
        Answer(status=status) if request.path.endswith(lists) else served.api(request)
    )
    done = served.repo.run("generate", "--latest")
    assert done.stdout.strip().lower() == "v1.1.0: bob#" and "has pull requests turned off" in done.stderr


@pytest.mark.parametrize("forge", APIS)
def test_an_unknown_repository_is_not_mistaken_for_unpushed_commits(small, host, forge):
    assert "answered 404" in failure(host(small, forge), overrides={f"remote.{forge}.repo": "other"})


def test_a_sign_in_page_asks_for_a_token(small, host):
    message = failure(host(small, "azure_devops"), Answer(b"<html>", 203))
    assert "(a sign-in page); give a token in AZURE_DEVOPS_TOKEN or --azure-devops-token" in message


def test_a_closed_port_names_the_setting(served, only_loopback):
    message = failure(served, overrides={"remote.github.api_url": only_loopback})
    assert f"the connection to {only_loopback} failed" in message and "remote.github.api_url" in message


@pytest.fixture
def no_garbage_collection():
    """As in the program. A finalizer that ran at the bottom of a deep recursion would overflow the stack itself."""
    gc.disable()
    yield
    gc.enable()


@pytest.mark.parametrize("forge", APIS)
def test_a_malformed_reply_is_refused(small, host, forge, no_garbage_collection):
    served = host(small, forge)
    lists = ([7], [{}], [dict.fromkeys(("sha", "id", "hash", "commitId"), 7)])
    wrapped = [{"value": items, "values": items} for items in lists]
    for body in (b"", b"<html>", b'[{"sha": "1', b"\xff\xfe\xfd", b"[" * 100_000, None, {}, *lists, *wrapped):
        assert "is malformed" in failure(served, Answer(body))


def test_text_that_is_not_unicode_is_replaced(small, host):
    small.pulls[1].title = "half \ud83d"
    served = host(small).configure(body="{{ commits.0.remote.pr_title }}")
    assert served.text(latest=True) == "half ?"


def test_pages_that_never_end_are_refused(served):
    def answer(request):
        link = {"Link": f'<{request.url_with(page=len(served.requests))}>; rel="next"'}
        return (
            Answer([{"number": 9, "merged_at": None}], 200, link)
            if request.path.endswith("/pulls")
            else served.api(request)
        )

    served.server.answer = answer
    assert "its pages repeat" in failure(served)


def test_endless_redirects_are_refused(served):
    assert "redirects more than 10 times" in failure(served, Answer(b"", 302, {"Location": "/again"}))


def test_a_renamed_repository_is_followed(served):
    def answer(request):
        if "/old/" not in request.path:
            return served.api(request)
        return Answer(b"", 301, {"Location": request.url_with().replace("/old/", "/demo/")})

    served.server.answer = answer
    assert served.text({"remote.github.repo": "old"}) == BOTH


def test_an_empty_page_may_have_a_successor(served):
    def answer(request):
        if "page" in request.query:
            return served.api(request)
        return Answer([], 200, {"Link": f'<{request.url_with(page=1)}>; rel="next"'})

    served.server.answer = answer
    assert served.text() == BOTH


@pytest.mark.parametrize("forge", ["github", "gitlab", "gitea"])
def test_a_repository_with_nothing_pushed_is_normal(project, host, forge):
    project.commit(person("ann"), tag="v1.0.0", pushed=False)
    assert host(project, forge).text(latest=True) == "v1.0.0: -#"


def test_a_fault_leaves_the_file_as_it_was(served):
    served.repo.write("CHANGELOG.md", "as it was\n")
    served.server.answer = lambda request: Answer(status=401) if "pulls" in request.path else served.api(request)
    message = served.repo.refusal("generate", "--output")
    assert message.startswith("error: cannot read acme/demo from GitHub: ") and message.count("\n") == 1
    assert served.repo.read() == "as it was\n"
    assert {path.name for path in served.repo.path.iterdir()} == {".git", "cliff.toml", "CHANGELOG.md"}
