"""Generated messages, templates and patterns give git-cliff's result, or our own error where git-cliff fails.

Set CHANGELOG_FUZZ to a factor such as 100 for a long run.
"""

import json
import os

import generators
import pytest

import changelog
from changelog.commits.diagnose import diagnose
from changelog.commits.grammar import parse_message
from changelog.commits.lenient import mend
from changelog.support.patterns import Pattern

SCALE = int(os.environ.get("CHANGELOG_FUZZ", "1"))
RUST_PANIC = 101


def ours(repo, body, releases):
    try:
        config = changelog.load_config(workdir=repo.path, overrides={"changelog.body": body})
        return changelog.render_releases(releases, config)
    except changelog.ChangelogError:
        return None


def differences(repo, bodies):
    repo.history("feat: a [v1.0.0]", "fix(x)!: b c\n\nRefs: 1", "feat(y): Éa [v1.1.0]").configure()
    releases = changelog.get_releases(changelog.load_config(workdir=repo.path), changelog.Selection(latest=True))
    repo.write("saved.json", repo.git_cliff("--latest", "--context").stdout)
    found = []
    for body in bodies:
        peer = repo.git_cliff("--from-context", "saved.json", f"--body={body}")
        results = None if peer.returncode else peer.stdout, ours(repo, body, releases)
        if results[0] != results[1] and peer.returncode != RUST_PANIC:
            found.append((body, *results))
    return found


@pytest.mark.parametrize("seed", [1, 2])
def test_templates(repo, seed):
    assert differences(repo, generators.samples(generators.template, seed, 100 * SCALE)) == []


def test_patterns(repo):
    subject = "ab aB1\néa_b-.&\n"
    patterns = generators.samples(generators.pattern, 1, 100 * SCALE)
    assert (
        differences(repo, [f'{{{{ "{subject}" | replace_regex(from="{p}", to="<$0|$1$n>") }}}}' for p in patterns])
        == []
    )


def test_messages(repo):
    stream = ""
    for number, text in enumerate(generators.samples(generators.message, 1, 2000 * SCALE)):
        stream += (
            f"commit refs/heads/main\ncommitter A <a@example.com> {number} +0000\ndata {len(text.encode())}\n{text}\n"
        )
    repo.git("fast-import", "--quiet", stdin=stream.encode())
    repo.write("cliff.toml", "[git]\nfilter_unconventional = false\ncommit_parsers = []\n")
    theirs, mine = (
        json.loads(text)[0]["commits"] for text in (repo.git_cliff("-x").stdout, repo.output("generate", "-x"))
    )
    assert [pair for pair in zip(theirs, mine, strict=True) if pair[0] != pair[1]][:3] == []


def test_every_faulty_message_has_a_diagnosis_and_every_correction_parses():
    for text in generators.samples(generators.message, 2, 3000 * SCALE):
        fault = diagnose(text)
        assert (fault is None) == (parse_message(text) is not None)
        assert fault is None or (
            0 <= fault.offset <= len(text) and (not fault.correction or parse_message(fault.correction))
        )
        assert mend(text) == text or parse_message(mend(text))


def test_any_pattern_compiles_or_is_refused():
    outcomes = set()
    for source in generators.samples(
        lambda rng: generators.pattern(rng) + generators.pattern(rng)[1:], 3, 2000 * SCALE
    ):
        try:
            outcomes.add(type(Pattern(source).replace_all("ab é\n", "$1")))
        except changelog.ChangelogError as error:
            assert source in str(error)
            outcomes.add(None)
    assert outcomes == {str, None}
