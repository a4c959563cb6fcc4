import re
import sys

import pytest
from harness import PROJECT
from markdown_it import MarkdownIt
from nostr_events import DRAFT, OWNER, Draft, Nip34, key, relay_with
from source_support import Run, json_lines

from changelog import Config, load_config
from changelog.cli import load_command
from changelog.cli.options import SOURCES
from changelog.formats import FORMATS
from changelog.formats.common.links import safe_link

SECTIONS = ("gerrit", "cdevents", "nostr", "vccp")
MANUAL = (PROJECT / "docs/sources.md").read_text()
MAIN = "from changelog.cli import main; main()"


@pytest.mark.parametrize(
    ("flags", "used"),
    [
        ([], set()),
        (["--gerrit"], {"gerrit"}),
        (["--cdevents", "empty"], {"cdevents"}),
        (["--from-nostr", "events", "--nostr-repo", DRAFT], {"nostr", "nostr_sdk"}),
    ],
)
def test_a_run_imports_only_the_source_that_it_uses(repo, flags, used):
    draft = Draft()
    draft.commit("feat: a")
    repo.history("feat: a").write("events", json_lines(draft))
    repo.write("empty", "")
    listing = "import atexit, sys; atexit.register(lambda: print('MODULES', *sys.modules))"
    done = repo.execute([sys.executable, "-c", f"{listing}; {MAIN}", "generate", *flags])
    assert done.returncode == 0, done.stderr
    modules = done.stdout.partition("MODULES")[2]
    loaded = {*re.findall(r"changelog\.formats\.(\w+)\.", modules), *modules.split()}
    assert loaded & {*SECTIONS, "nostr_sdk", "websockets", "sqlite3"} == used


def test_a_missing_extra_says_what_to_install(repo):
    without = f"import sys; sys.modules['nostr_sdk'] = None; {MAIN}"
    done = repo.execute([sys.executable, "-c", without, "generate", "--from-nostr", "events", "--nostr-repo", DRAFT])
    assert (done.returncode, done.stdout) == (1, "")
    assert re.fullmatch(r"error: .* run `pip install '[\w-]+\[nostr\]'`\n", done.stderr)


def test_two_histories_are_refused(repo):
    assert "keep one of them" in repo.refusal("generate", "--from-vccp", "m", "--from-nostr", "e")


def test_the_manual_names_every_flag_and_key():
    flags = [*SOURCES, *(flag for flag in load_command("export cdevents").flags if flag.long == "--cloudevents")]
    keys = [f"{each.name}.{name}" for each in FORMATS for name in Config().formats[each.name]._fields]
    assert {flag.key for flag in flags} <= set(keys)
    assert [name for name in (*keys, *(flag.long for flag in flags)) if f"`{name}" not in MANUAL] == []


@pytest.mark.parametrize(
    ("heading", "shown"),
    [
        ("Gerrit NoteDb", ["(https://review.example.org/7), approved by Mia Example"]),
        ("CDEvents", ["Add a parser", '"release":"v1.0.0"']),
        ("Nostr", ["(<nostr:nevent1", "- from events"]),
        ("VCCP", ["- parse"]),
    ],
)
def test_the_manuals_examples_work(repo, heading, shown):
    head = repo.history("feat: parse (#42) [v1.0.0]", "git remote add origin .").git("rev-parse", "HEAD")
    section = MANUAL.split(f"\n## {heading}\n")[1].split("\n## ")[0]
    for settings in re.findall(r"(?s)```toml\n(.*?)```", section):
        repo.write("cliff.toml", settings)
    footers = f"Create\n\nCommit: {head}\nLabel: Code-Review=+2 Gerrit User 1000042 <1000042@server>"
    repo.git("update-ref", "refs/changes/07/7/meta", repo.git("commit-tree", "HEAD^{tree}", "-m", footers))
    draft, reviews = Draft(), Nip34()
    draft.commit("feat: from events")
    reviews.add(OWNER, 1618, ["c", head])
    repo.write("events.jsonl", json_lines(draft))
    script = "".join(re.findall(r"(?s)```sh\n(.*?)```", section)).replace(":widget", ":demo")
    with relay_with(reviews, page_size=10) as url:
        done = repo.execute(["bash", "-ec", re.sub(r"wss://\S+", url, script)], env={"OWNER": key(OWNER)})
    assert done.returncode == 0, done.stderr
    assert [text for text in shown if text not in done.stdout] == []


@pytest.mark.parametrize(
    ("text", "link"),
    [
        ("https://review.example/c/demo/+/12", "https://review.example/c/demo/+/12"),
        ("HTTP://ann:secret@review.example:8080/1", "http://review.example:8080/1"),
        ('https://review.example/>)[x](y)"`\\', "https://review.example/%3E%29%5Bx%5D%28y%29%22%60%5C"),
        ("https://review.example/a\n# Heading", None),
        ("https://review.example>/1", None),
        ("javascript:alert(1)", None),
        ("//review.example/1", None),
    ],
)
def test_a_link_from_a_record_is_made_safe_or_dropped(text, link):
    assert safe_link(text) == link


def test_the_default_notes_link_the_change_and_nothing_else(repo):
    repo.history("feat: a\n\nReviewed-on: https://review.example/>)<b>[x](y)/7", "fix: b\n\nReviewed-on: javascript:1")
    page = MarkdownIt().render(repo.output("generate", "--gerrit"))
    assert re.findall('href="(.*?)"', page) == ["https://review.example/%3E%29%3Cb%3E%5Bx%5D%28y%29/7"]
    assert "<b>" not in page


def test_a_later_source_keeps_what_it_has_no_word_on(repo):
    repo.history("feat: a\n\nReviewed-on: https://review.example/7\nReviewed-by: Mia <mia@example.com>")
    context = {"id": "1", "source": "/", "type": "dev.cdevents.change.created.0.4.0"}
    subject = {"id": "7", "content": {"description": "Add a"}}
    repo.write("e", json_lines([{"context": context | {"timestamp": "2024-01-01T00:00:00Z"}, "subject": subject}]))
    review = Run(repo, {"gerrit.enabled": True, "cdevents.file": "e"}).review("feat: a")
    assert (review["pr_title"], review["approvals"][0]["name"]) == ("Add a", "Mia")


def test_a_formats_keys_are_attributes_of_the_configuration(repo):
    config = load_config(workdir=repo.path, overrides={"gerrit.url": "https://review.example"})
    assert (config.gerrit.url, config.vccp.names) == ("https://review.example", "client")
    assert not hasattr(config, "fossil")
