"""Release assignment on random commit graphs, against `git rev-list`."""

import random

import pytest

import changelog
from changelog import Selection
from changelog.releases import graph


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


def sections(releases):
    return {release.version: sorted(commit.id for commit in release.commits) for release in releases if release.commits}


@pytest.mark.parametrize("seed", range(20))
def test_a_commit_belongs_to_the_earliest_tag_that_reaches_it(repo, seed, monkeypatch):
    monkeypatch.setattr(graph, "FIRST_BATCH", 2)  # So that even these small graphs are read piecemeal.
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

    for release in filter(lambda release: release.version, releases):
        ancestors = set(repo.git("tag", "--merged", release.version).split()) - {release.version}
        assert release.previous.version == max(ancestors, key=tags.index, default=None)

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
