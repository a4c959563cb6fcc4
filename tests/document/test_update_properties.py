"""On random hand-edited files, `update` is idempotent and keeps every byte outside the sections that it owns."""

import random
import re

import pytest
from harness import HEADED

from changelog import Selection, load_config
from changelog.jobs.build import build, new_renderer
from changelog.jobs.sources import opened
from changelog.jobs.update import Updater

VERSIONS = ["2.0.0", "1.10.0", "1.9.0", "1.0.1", "1.0.0"]
HEADINGS = ["## [{}] - 2020-02-02", "## v{} (2020-02-02)", "## [{}](https://example.com)", "{}\n-----", "## Version {}"]
PROSE = [
    "- note {}",
    "* nested {}\n  * deeper  ",
    "Paragraph {} with ünïcode\nand a second line.",
    "### Upgrading {}",
    "```\n## v1.9.0 {}\n\n## Unreleased\n```",
    "<!-- remark {} -->",
    "> quote {}",
    "| a | {} |\n|---|---|",
    "\t tabbed {}",
]


def prose(rng, most):
    return [rng.choice(PROSE).format(f"n{rng.getrandbits(40)}") for _ in range(rng.randint(0, most))]


def joined(rng, blocks):
    return "".join(block + "\n" * rng.choice([2, 2, 3]) for block in blocks)


def edited_file(rng):
    """The parts that belong to people, the unreleased section, and what was written into it."""
    versions = [*(version for version in VERSIONS if rng.random() < 0.6), *rng.choice([[], ["0.0.1"]])]
    theirs = [joined(rng, ["# Title", *prose(rng, 2)]) if rng.random() < 0.8 else ""]
    theirs += [joined(rng, [rng.choice(HEADINGS).format(version), *prose(rng, 3)]) for version in versions]
    theirs.append(rng.choice(["", "[manual]: https://example.com/manual\n", "[a]: b"]))
    written = prose(rng, 3) if rng.random() < 0.7 else None
    blocks = [*(written or []), *rng.choice([[], ["- pending"]])]
    rng.shuffle(blocks)
    return theirs, "" if written is None else joined(rng, ["## Unreleased", *blocks]), written or []


@pytest.mark.parametrize("selection", [Selection(), Selection(bump=True)], ids=["plain", "bump"])
@pytest.mark.parametrize("preset", [None, "default", "keepachangelog"])
def test_update_keeps_what_it_does_not_own(repo, preset, selection):
    repo.history(*(f"feat: made for {version} [v{version}]" for version in reversed(VERSIONS)))
    repo.history("fix: pending", "feat: more").configure(body=HEADED)
    config = load_config(preset, workdir=repo.path)
    with opened(config, selection) as readers:
        updater = Updater(build(readers, config, selection), readers, new_renderer(config), config, repo.path / "a.md")
        for seed in range(80):
            rng = random.Random(seed)
            theirs, unreleased, written = edited_file(rng)
            end = rng.choice(["\n", "\r\n"])
            before = (theirs[0] + unreleased + "".join(theirs[1:])).replace("\n", end)
            after = updater.updated(before, released_only=False)

            assert updater.updated(after, released_only=False) == after, seed
            assert re.search("(?s)" + ".*".join(re.escape(part.replace("\n", end)) for part in theirs), after), seed
            assert all(block.replace("\n", end) in after for block in written), seed
            assert not before or set(re.findall("\r?\n", after)) == {end}, seed
            assert "more" in after.lower(), seed
            for version in VERSIONS:
                was_there = any(version in part.partition("\n")[0] for part in theirs[1:])
                assert after.lower().count(f"made for {version}") == (not was_there), seed
