"""Random edits between random commits, tags and runs lose no word or change, double no entry, and bring none back.

CHANGELOG_FUZZ multiplies the number of stories.
"""

import os
import random
import re

import pytest
from harness import HEADED
from updating import REMOTE

from changelog import Selection, load_config
from changelog.jobs.update import plan_updates

STORIES = 5 * int(os.environ.get("CHANGELOG_FUZZ", 1))
ENTRY = re.compile(r"(?m)^[-*+] .*\n(?:  +\S.*\n)*")
BEGINNINGS = {
    "new": ("CHANGELOG.md", ""),
    "template": ("CHANGELOG.md", ""),
    "flat": ("HISTORY.md", "0.1.0 / 2020-01-01\n==================\n\n* Begun.\n"),
    "keep": ("CHANGELOG.md", "# Log\n\n## [Unreleased]\n\n## [0.1.0] - 2020-01-01\n\n### Added\n\n- Begun.\n"),
    "rst": ("CHANGES.rst", "Log\n===\n\n0.1.0\n-----\n\nFixed\n~~~~~\n\n- Begun.\n"),
}


class Story:
    """Each commit and each hand edit has a word of its own, which must stand in the file exactly once."""

    def __init__(self, repo, kind, seed):
        self.repo, self.kind, self.rng = repo, kind, random.Random(seed)
        self.name, text = BEGINNINGS[kind]
        self.words = set()
        self.deleted = set()
        self.groups = set()
        self.count = self.minor = 1
        repo.history(REMOTE, "feat: begin [v0.1.0]").write(self.name, text)
        if kind == "template":
            repo.configure(body=HEADED)

    def word(self):
        self.count += 1
        self.words.add(word := f"w{self.count}z")
        return word

    def commit(self):
        header = self.rng.choice(["feat", "fix", "fix(ui)", "docs", "feat!"])
        number = f" (#{self.count})" if self.kind == "template" or self.rng.random() < 0.3 else ""
        self.repo.history(f"{header}: handle {self.word()} with *care{number}")

    def look_alike(self):
        """A person's line that names a change which is still to come, and then that change."""
        self.update()
        self.count += 1
        text, number = self.repo.read(self.name), 900 + self.count
        entry = ENTRY.search(text)
        if not entry or "Unreleased" not in text[: entry.start()]:
            return
        name = f"x{number}"
        lines = [
            "Wait until #{number} lands",
            "We do not yet {name} the loom",
            "The loom {name}",
            "Grey is now #{number}",
        ]
        line = self.rng.choice([*lines, "See other/lib#{number}"]).format(number=number, name=name)
        self.repo.write(self.name, f"{text[: entry.start()]}- {line}\n{text[entry.start() :]}")
        if self.rng.random() < 0.5:
            self.save()
        self.repo.history(f"fix: {name} the loom (#{number})")
        self.update()
        assert len(re.findall(f"(?m)^[-*+] {name} the loom", self.repo.read(self.name))) == 1

    def save(self):
        self.repo.git("add", self.name)
        self.repo.git("commit", "--allow-empty", "--message", "chore: save the notes")

    def delete(self):
        self.commit()
        word = f"w{self.count}z"
        self.commit()
        self.update()
        self.save()
        text = self.repo.read(self.name)
        self.repo.write(self.name, ENTRY.sub(lambda entry: "" if word in entry[0] else entry[0], text))
        self.words.remove(word)
        self.deleted.add(word)
        if self.rng.random() < 0.5:
            self.save()

    def tag(self):
        self.commit()
        self.minor += 1
        self.repo.git("tag", f"v0.{self.minor}.0", self.rng.choice(["HEAD", "HEAD", "HEAD~1"]))

    def release(self):
        self.commit()
        self.minor += 1
        self.update(Selection(tag=f"v0.{self.minor}.0"))
        self.edit()
        self.repo.git("tag", f"v0.{self.minor}.0")

    def update(self, selection=Selection()):  # noqa: B008
        config = load_config(workdir=self.repo.path)
        for edit in plan_updates(config, [selection]):
            edit.path.write_bytes(edit.new)
        text = self.repo.read(self.name)
        assert {word: text.count(word) for word in self.words} == dict.fromkeys(self.words, 1), text
        assert all(title in text for title in self.groups), text
        assert not [word for word in self.deleted if word in text], text
        assert [edit.new.decode() for edit in plan_updates(config, [selection])] == [text]

    def edit(self):
        text = self.repo.read(self.name)
        entries = list(ENTRY.finditer(text))[:5]
        if entries:
            entry = self.rng.choice(entries)
            change = self.rng.choice([self.reword, self.rewrap, self.change_bullets, self.move, self.add_prose])
            self.repo.write(self.name, change(text, entry))

    def reword(self, text, entry):
        new = re.sub(r"handle(\s+\w+)\s+with", lambda old: f"{self.word()} for{old[1]} in", entry[0])
        return text[: entry.start()] + new + text[entry.end() :]

    def rewrap(self, text, entry):
        first, *rest = entry[0].split()[1:]
        wrapped = "".join(self.rng.choice([" ", "\n  "]) + word for word in rest)
        return f"{text[: entry.start()]}{entry[0][0]} {first}{wrapped}\n{text[entry.end() :]}"

    def change_bullets(self, text, _):
        return re.sub(r"(?m)^[-*+] ", self.rng.choice(["- ", "* ", "+ "]), text)

    def move(self, text, entry):
        """To a new group, which takes the rest of the list along."""
        title = self.word()
        self.words.remove(title)
        self.groups.add(title)  # A later release may learn from it, and use it again.
        heading = f"{title}\n{'~' * len(title)}" if self.kind == "rst" else f"### {title}"
        return f"{text[: entry.start()]}\n{heading}\n\n{text[entry.start() :]}"

    def add_prose(self, text, entry):
        prose = self.rng.choice(["- By hand {}\n", "\nMind {}\nand more.\n\n", "  More on {}.\n"]).format(self.word())
        return text[: entry.end()] + prose + text[entry.end() :]


@pytest.mark.parametrize("seed", range(STORIES))
@pytest.mark.parametrize("kind", BEGINNINGS)
def test_a_story(repo, kind, seed):
    story = Story(repo, kind, f"{kind}{seed}")
    steps = [story.commit, story.edit, story.update, story.tag, story.release, story.look_alike, story.delete]
    for step in story.rng.choices(steps, weights=[4, 6, 4, 1, 1, 1, 1], k=24):
        step()
    story.update()
