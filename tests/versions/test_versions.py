import pytest

from changelog import ChangelogError, Selection, get_next_version, load_config

MARCH_2031 = "1930521600"  # 2031-03-06


def version_after(repo, tag, messages, rules="", **asked):
    repo.history(f"feat: base [{tag}]" if tag else "chore: base", *messages).configure(f"[bump]\n{rules}")
    return get_next_version(load_config(workdir=repo.path), Selection(**asked))


@pytest.mark.parametrize(
    ("tag", "messages", "asked", "expected"),
    [
        (None, [], {}, "0.1.0"),
        ("v2.4.6", [], {}, "v2.4.6"),
        ("v2.4.6", ["fix: a"], {}, "v2.4.7"),
        ("api/v2.4.6", ["fix: a", "feat: b"], {}, "api/v2.5.0"),
        ("v2.4.6", ["fix: a\n\nBREAKING CHANGE: b"], {}, "v3.0.0"),
        ("v2.4.6", ["fix: a"], {"level": "major"}, "v3.0.0"),
        ("v2.4.6", ["feat: a"], {"pre": "beta"}, "v2.5.0-beta.1"),
        ("v2.5.0-beta.9", ["fix: a"], {"pre": "beta"}, "v2.5.0-beta.10"),
        ("v2.5.0-beta.9", [], {"pre": "rc"}, "v2.5.0-rc.1"),
        ("v2.5.0-rc.2", [], {"final": True}, "v2.5.0"),
        ("v2.4.7-rc.2", ["feat!: a"], {"pre": "rc"}, "v3.0.0-rc.1"),
        ("v2.5.0-rc2", ["fix: a"], {"pre": "rc"}, "v2.5.0-rc3"),
        ("2.5.0rc2", ["fix: a"], {}, "2.5.0rc3"),
        ("2.5.0a2", [], {"pre": "beta"}, "2.5.0b1"),
        ("2.5.0.dev3", [], {"final": True}, "2.5.0"),
        ("v2.5.0.post1", ["fix: a"], {}, "v2.5.1"),
        ("1!2.5", ["feat: a"], {}, "1!2.6"),
    ],
)
def test_semver_and_pep_440(repo, tag, messages, asked, expected):
    assert version_after(repo, tag, messages, **asked) == expected


@pytest.mark.parametrize(
    ("tag", "message", "rules", "expected"),
    [
        ("0.3.1", "feat: a", "features_always_bump_minor = false", "0.3.2"),
        ("0.3.1", "feat!: a", "breaking_always_bump_major = false", "0.4.0"),
        ("1.0.0", "perf: a", "custom_minor_increment_regex = 'perf'", "1.1.0"),
        ("1.0.0", "docs: a", "no_increment_regex = 'docs'", "1.0.0"),
        ("1.0.0", "docs!: a", "no_increment_regex = 'docs'", "2.0.0"),
        ("v2031.02.4", "fix: a", "scheme = 'calver'", "v2031.03.0"),
        ("2031.03.4", "feat!: a", "scheme = 'calver'", "2031.03.5"),
        ("20310306.0", "fix: a", "calver_format = 'YYYY0M0D.MICRO-MODIFIER'", "20310306.1"),
        ("2031.03.0rc1", "fix: a", "scheme = 'calver'", "2031.03.0rc2"),
        ("30.12.1", "fix: a", "scheme = 'calver'\ncalver_format = 'YY.MM.DD'", "31.3.6"),
    ],
)
def test_bump_keys(repo, monkeypatch, tag, message, rules, expected):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", MARCH_2031)
    assert version_after(repo, tag, [message], rules) == expected


def test_older_tags_tell_the_scheme(repo):
    repo.history("feat: a [1.0.0rc1]")
    assert version_after(repo, "1.0.0", ["feat: b"], pre="rc") == "1.1.0rc1"


def test_a_version_that_another_branch_took_is_skipped(repo):
    repo.history("feat: a [v1.0.0]", "git switch -c old", "fix: b [v1.0.1]", "git switch main", "fix: c")
    assert repo.output("next-version") == "v1.0.2"


@pytest.mark.parametrize(
    ("tag", "asked", "cure"),
    [
        ("build-123", {}, "git.tag_pattern"),
        ("2024-01-15", {}, "git.tag_pattern"),
        ("2024.01.5", {}, "bump.calver_format"),
        ("v1.0.0", {"pre": "01"}, "cannot label"),
        ("nightly", {}, "git.tag_pattern"),
        ("v1.0.0-rc.1", {"pre": "alpha"}, "later label"),
        ("1.0rc1", {"pre": "gamma"}, "a, b, rc or dev"),
        ("v1.0.0", {"pre": "rc", "final": True}, "pass one"),
    ],
)
def test_refusals(repo, tag, asked, cure):
    with pytest.raises(ChangelogError, match=cure):
        version_after(repo, tag, ["fix: a"], **asked)


def test_exit_code_tells_whether_there_is_a_release(repo):
    done = repo.history("feat: a [v1.0.0]").run("next-version", "--exit-code")
    assert (done.returncode, done.stdout) == (3, "v1.0.0\n")
    assert repo.history("fix: b").output("next-version", "--exit-code") == "v1.0.1"


def test_every_command_gives_the_same_version_and_date(repo):
    repo.history("feat: a [v1.0.0]", "feat: b")
    now = {"env": {"SOURCE_DATE_EPOCH": MARCH_2031}}
    repo.output("update", "--pre", "rc", **now)
    for text in (
        repo.read(),
        repo.output("generate", "--pre", "rc", **now),
        repo.output("preview", "--pre", "rc", **now),
    ):
        assert "## v1.1.0-rc.1 - 2031-03-06" in text


def test_a_calendar_format_that_would_go_backwards_is_refused(repo):
    with pytest.raises(ChangelogError, match="would come before"):
        version_after(repo, "2020.01.0", ["fix: a"], "calver_format = 'YY.0M.MICRO'")
