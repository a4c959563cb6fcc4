"""Release assignment on random commit graphs, against `git rev-list`."""

import random

import pytest

import changelog
from changelog import Selection
from changelog.history.git import GitHistory
from changelog.releases import window


def grow(repo, rng, size):
    """Branches, merges and tags at random. Clocks are skewed, and version numbers ignore ancestry."""
    stream, tips = "", []
    versions = rng.sample(range(1, 5 * size), size)
    for mark in range(1, size + 1):
        parents = rng.sample(tips, min(len(tips), rng.choice([1, 1, 1, 2, 3]))) if mark < size else tips
        time = 1_600_000_000 + 100 * mark + rng.choice([0, 0, 0, -rng.randrange(1500)])
        stream += f"commit refs/heads/main\nmark :{mark}\ncommitter A <a@example.com> {time} +0000\n"
        stream += f"data <<.\nfeat: change {mark}\n.\n"
        stream += "".join(f"{'merge' if at else 'from'} :{parent}\n" for at, parent in enumerate(parents))
        tips = (
            [tip for tip in tips if tip not in parents or rng.random() < 0.25][-7:]
            + [mark]
            + [tip for tip in tips[:-7] if tip not in parents]
        )
        if rng.random() < 0.2:
            stream += f"reset refs/tags/v1.{versions[mark - 1]}.0\nfrom :{mark}\n"
    repo.git("fast-import", "--quiet", "--force", stdin=stream.encode())


def grow_release_branches(repo, rng, size):
    """A main line from which each minor is branched and tagged. Any of those branches may later get a patch."""
    stream, main, branches = "", None, []
    for mark in range(1, size + 1):
        choice = rng.random() if main and mark < size else 1
        parent, tag = main, None
        if choice < 0.2:
            branches.append([mark, 0])
            tag = f"v1.{len(branches)}.0"
            main = mark if choice < 0.05 else main
        elif choice < 0.45 and branches:
            minor = rng.randrange(len(branches))
            parent, patch = branches[minor]
            branches[minor] = [mark, patch + 1]
            tag = f"v1.{minor + 1}.{patch + 1}"
        else:
            main = mark
        stream += f"commit refs/heads/main\nmark :{mark}\ncommitter A <a@example.com> {1_600_000_000 + mark} +0000\n"
        stream += f"data <<.\nfix: change {mark}\n.\n" + (f"from :{parent}\n" if parent else "")
        stream += f"reset refs/tags/{tag}\nfrom :{mark}\n" if tag else ""
    repo.git("fast-import", "--quiet", "--force", stdin=stream.encode())


def numbers(tag):
    return [int(number) for number in tag[1:].split(".")]


def tag_times(repo):
    listing = repo.git("tag", "--format=%(refname:short) %(committerdate:unix)")
    return {name: int(time) for name, time in map(str.split, listing.splitlines())}


def sections(releases):
    return {release.version: sorted(commit.id for commit in release.commits) for release in releases if release.commits}


@pytest.mark.parametrize("seed", range(20))
def test_a_commit_belongs_to_the_earliest_tag_that_reaches_it(repo, seed, monkeypatch):
    monkeypatch.setattr(window, "FIRST_BATCH", 2)  # So that even these small graphs are read piecemeal.
    grow(repo, random.Random(seed), 50)
    config = changelog.load_config(workdir=repo.configure().path)
    releases = changelog.get_releases(config)

    tags = [release.version for release in reversed(releases) if release.version]
    assert sorted(tags) == sorted(repo.git("tag", "--merged").split())
    expected = {}
    for at, tip in enumerate([*tags, None]):
        if commits := repo.git("rev-list", tip or "HEAD", "--not", *tags[:at]).split():
            expected[tip] = sorted(commits)
    assert sections(releases) == expected

    times = tag_times(repo)
    for release in filter(lambda release: release.version, releases):
        name = release.version
        ancestors = set(repo.git("tag", "--merged", name).split()) - {name}
        lower = {tag for tag in tags[: tags.index(name)] if numbers(tag) < numbers(name) and times[tag] <= times[name]}
        assert release.previous.version == max(ancestors | lower, key=tags.index, default=None)

    for selection, name in ((Selection(unreleased=True), None), (Selection(latest=True), tags[-1])):
        assert sections(changelog.get_releases(config, selection)) == (
            {name: expected[name]} if name in expected else {}
        )


@pytest.mark.parametrize("seed", range(20, 28))
def test_a_range_holds_the_commits_that_git_lists(repo, seed):
    rng = random.Random(seed)
    grow(repo, rng, 40)
    config = changelog.load_config(workdir=repo.configure().path)
    for dots in ("..", "..."):
        expression = dots.join(rng.sample(repo.git("rev-list", "HEAD").split(), 2))
        found = sections(changelog.get_releases(config, Selection(range=expression)))
        assert sorted(id_ for ids in found.values() for id_ in ids) == sorted(repo.git("rev-list", expression).split())


@pytest.mark.parametrize("seed", range(8))
def test_a_release_holds_what_its_tag_reaches_and_no_lower_one_does(repo, seed, monkeypatch):
    monkeypatch.setattr(window, "FIRST_BATCH", 2)
    grow_release_branches(repo, random.Random(seed), 40)
    config = changelog.load_config(workdir=repo.configure("[git]\nbranch_releases = true").path)
    times = tag_times(repo)
    tags = sorted(times, key=numbers)
    expected = {}
    for at, tag in enumerate([*tags, None]):
        earlier = [other for other in tags[:at] if tag is None or times[other] < times[tag]]
        commits = sorted(repo.git("rev-list", tag or "HEAD", "--not", *tags[:at]).split())
        expected[tag] = (tag, earlier[-1] if earlier else None, commits)

    def read(**asked):
        releases = changelog.get_releases(config, Selection(**asked))
        return [(each.version, each.previous.version, sorted(one.id for one in each.commits)) for each in releases]

    assert read() == list(expected.values())[::-1]
    assert read(unreleased=True) == [expected[None]]
    assert read(latest=True) == [expected[tags[-1]]]
    for tag in tags:
        assert read(current=True, head=repo.git("rev-parse", tag)) == [expected[tag]]


def test_one_release_reads_only_the_history_around_it(repo, monkeypatch):
    grow_release_branches(repo, random.Random(1), 600)
    config = changelog.load_config(workdir=repo.configure().path)
    read, walk = [], GitHistory.walk
    monkeypatch.setattr(window, "FIRST_BATCH", 16)
    monkeypatch.setattr(GitHistory, "walk", lambda *given: (read.append(each) or each for each in walk(*given)))
    old = Selection(current=True, head=repo.git("rev-parse", "v1.3.0"))
    for selection in (Selection(unreleased=True), Selection(latest=True), old):
        read.clear()
        assert changelog.get_releases(config, selection)
        assert 0 < len(read) < 200
