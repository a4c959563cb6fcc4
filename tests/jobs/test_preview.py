from html.parser import HTMLParser

import pytest
from harness import HEADED, on_terminal


@pytest.fixture
def project(repo):
    return repo.history("feat: one [v1.0.0]", "fix: two").configure(body=HEADED)


def test_the_coming_release_is_shown_and_nothing_changes(project):
    project.configure("output = 'CHANGELOG.md'", HEADED)
    assert project.output("preview") == "## v1.0.1\n- two"
    assert project.output("preview", "--with-commit", "feat: more", "--pre", "rc") == "## v1.1.0-rc.1\n- two\n- more"
    assert project.git("status", "--porcelain") == "?? cliff.toml"


def test_base_shows_what_the_branch_adds(project):
    project.history("git switch -c topic", "feat: three")
    assert project.output("preview", "--base", "main") == (
        "## v1.1.0\n- three\n\nThis branch moves the next version from v1.0.1 to v1.1.0."
    )


def test_with_nothing_to_release_it_says_so(project):
    done = project.history("git tag v1.0.1").run("preview")
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "There is nothing to release after v1.0.1.\n")


def test_a_terminal_gets_rendered_markdown(project):
    shown = on_terminal(project, "preview")
    assert "v1.0.1" in shown and "•" in shown and "##" not in shown


@pytest.mark.parametrize("command", [["preview"], ["explain"], ["lint", "--range", "HEAD~1.."]], ids=str)
def test_commit_text_sends_no_control_sequence(project, command):
    project.configure("[git]\nfilter_unconventional = false", HEADED).history("A \x1b]0;title\x07 &#27;[2J \x9b2J end")
    shown = on_terminal(project, *command)
    assert "title" in shown
    assert not any(sequence in shown for sequence in ("\x1b]0", "\x07", "\x1b[2J", "\x9b"))


def test_the_page_holds_no_live_markup_whatever_the_template(project):
    project.history("fix: <script>a</script> <img src=x onerror=b> [c](javascript:d) ![e](https://example.com/f)")
    project.history("fix: <JavaScript:g> [h](data:text/html,i) [j](&#106;avascript:k)")
    project.output("preview", "--html", "page.html")
    tags, text = [], []
    parser = HTMLParser()
    parser.handle_starttag, parser.handle_data = lambda *tag: tags.append(tag), text.append
    parser.feed(project.read("page.html"))
    assert "<script>a</script> <img src=x onerror=b> [c](javascript:d)" in "".join(text)
    assert not {"script", "img", "link", "iframe"} & {name for name, _ in tags}
    assert [dict(attributes)["href"] for name, attributes in tags if name == "a"] == ["https://example.com/f"]


def test_a_base_that_has_moved_on_gives_the_version_of_a_merge(project):
    project.history("git branch topic", "feat!: redo [v2.0.0]", "git switch topic", "feat: three")
    assert project.output("preview", "--base", "main") == (
        "## v2.1.0\n- three\n\nThis branch calls for a release: v2.0.0 → v2.1.0."
    )
