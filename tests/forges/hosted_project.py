"""A real git repository, and what a forge knows of it: pushed commits, accounts and pull requests."""

from dataclasses import dataclass
from typing import NamedTuple

from harness import FIRST_DAY, Repo

HOUR = 3600


class Person(NamedTuple):
    name: str
    email: str
    login: str | None


def person(login, address=None):
    return Person(login.title(), f"{address or login}@example.com", login)


def without_account(name):
    return person(name)._replace(login=None)


@dataclass
class Change:
    mark: int
    author: Person
    authored: int
    committed: int
    id: str = ""


@dataclass
class Pull:
    number: int
    title: str
    author: Person | None
    labels: tuple
    change: Change | None
    """The commit that merged it, or None if it was closed without one."""
    created: int
    closed: int
    updated: int
    messages: tuple = ()
    """Of the commits that it proposed."""


class Project:
    """Commits are an hour apart unless told otherwise. `write` puts them into git with one fast-import."""

    def __init__(self, path):
        self.repo = Repo(path)
        self.now = FIRST_DAY
        self.changes, self.pulls, self.heads, self.pushed = [], [], {}, {}
        self._script, self._logs, self._by_id = [], {}, {}

    def commit(self, author, message="fix: a fault", *, on="main", after=None, merging=None, **details):
        """`details` are `tag`, `folder`, `authored`, `committed` and `pushed`."""
        self.now += HOUR
        committed = details.get("committed", self.now)
        change = Change(len(self.changes) + 1, author, details.get("authored", committed), committed)
        parent, who = after or self.heads.get(on), f"{author.name} <{author.email}>"
        self._script += [
            f"commit refs/heads/{on}\nmark :{change.mark}",
            f"author {who} {change.authored} +0000\ncommitter {who} {committed} +0000",
            f"data {len(message.encode())}\n{message}",
            *([f"from :{parent.mark}"] if parent else []),
            *([f"merge :{merging.mark}"] if merging else []),
        ]
        if "folder" in details:
            self._script.append(f"M 644 inline {details['folder']}/file\ndata <<END\n{change.mark}\nEND")
        if "tag" in details:
            self._script.append(f"reset refs/tags/{details['tag']}\nfrom :{change.mark}")
        self.changes.append(change)
        self.heads[on] = change
        if details.get("pushed", True):
            self.pushed[on] = change
        return change

    def pull(self, change, author, labels=(), created=None):
        number = len(self.pulls) + 1
        created = created or self.now - HOUR // 2
        self.pulls.append(Pull(number, f"Pull {number}", author, labels, change, created, self.now, self.now))
        return self.pulls[-1]

    def squash(self, author, message="feat: a feature", labels=(), **details):
        return self.pull(self.commit(author, message, **details), author, labels)

    def write(self):
        marks = self.repo.path / ".git" / "marks"
        self.repo.git("fast-import", f"--export-marks={marks}", stdin="\n".join([*self._script, ""]).encode())
        ids = dict(line.split() for line in marks.read_text().splitlines())
        for change in self.changes:
            change.id = ids[f":{change.mark}"]
            self._by_id[change.id] = change
        return self

    def _git_log(self, *tips):
        if tips not in self._logs:
            self._logs[tips] = [self._by_id[id_] for id_ in self.repo.git("rev-list", *tips).split()] if tips else []
        return self._logs[tips]

    def all_pushed(self):
        return self._git_log(*(change.id for change in self.pushed.values()))

    def log(self, ref=None):
        """What `git log` gives on the forge, or None if the forge has no such commit."""
        if ref is None or ref in self.pushed:
            head = self.pushed.get(ref or "main")
            return self._git_log(head.id) if head else None
        id_ = ref if ref in self._by_id else self.repo.execute(["git", "rev-parse", "--verify", ref]).stdout.strip()
        return self._git_log(id_) if any(change.id == id_ for change in self.all_pushed()) else None
