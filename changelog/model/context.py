"""The context that templates and `--context` see."""

from collections.abc import Callable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from changelog.model.history import DiffSize, Revision
from changelog.model.hosting import Hosting

FORGES = ("github", "gitlab", "gitea", "bitbucket", "azure_devops")

FieldNames = Mapping[str, None]


def _names(*names: str) -> FieldNames:
    return dict.fromkeys(" ".join(names).split())


class Node:
    """An object of the context. Templates can read the attributes in `shown`, and no others."""

    __slots__ = ()

    @property
    def shown(self) -> FieldNames:
        fields: FieldNames = getattr(self, "__dataclass_fields__", {})
        return fields


@dataclass(slots=True)
class Footer(Node):
    token: str
    separator: str
    value: str
    breaking: bool


@dataclass(slots=True)
class Link(Node):
    text: str
    href: str


@dataclass(slots=True)
class Signature(Node):
    name: str | None
    email: str | None
    timestamp: int


@dataclass(slots=True)
class Contributor(Node):
    """What a forge or another review source knows of a commit or of its author."""

    username: str | None = None
    pr_author: str | None = None
    pr_title: str | None = None
    pr_number: int | None = None
    pr_numbers: list[int] = field(default_factory=list)
    pr_labels: list[str] = field(default_factory=list)
    is_first_time: bool = False


@dataclass(slots=True)
class Vote(Node):
    name: str
    label: str | None = None
    value: int | None = None


@dataclass(slots=True)
class Review(Contributor):
    """A change in a source outside the forges. A field that the source lacks is null or empty."""

    url: str | None = None
    status: str | None = None
    reviewers: list[Vote] = field(default_factory=list)
    approvals: list[Vote] = field(default_factory=list)
    topic: str | None = None
    patch_sets: int | None = None
    comment_count: int | None = None
    issues: list[dict[str, object]] = field(default_factory=list)


NO_CONTRIBUTOR = Contributor()


class ReleaseNote(NamedTuple):
    """What the footers `Release-Note:` and `Changelog:` say of a commit."""

    texts: tuple[str, ...] = ()
    group: str | None = None
    skip: bool = False


class Conventional(Protocol):
    """A message that follows the conventional grammar."""

    type: str
    scope: str | None
    description: str
    breaking_description: str | None

    @property
    def body(self) -> str | None: ...

    @property
    def footers(self) -> list[Footer]: ...


_COMMIT_TAIL = "links author committer conventional merge_commit statistics extra " + " ".join(FORGES)
_COMMIT_FIELDS = [
    [_names(head, _COMMIT_TAIL, remote, "raw_message") for remote in ("", "remote")]
    for head in ("id message group scope", "id message body footers group breaking_description breaking scope")
]
FIELDS_OF_EVERY_COMMIT = frozenset(_COMMIT_FIELDS[0][0])


def _unmeasured(_: str) -> DiffSize:
    return DiffSize()


def _forge_alias(forge: str) -> property:
    return property(lambda commit: commit.forges.get(forge, NO_CONTRIBUTOR) if commit.forges else NO_CONTRIBUTOR)


class Commit(Node):
    """One entry of a release. Most fields are derived on use, since a template reads few of them."""

    __slots__ = (
        "absorbed",
        "assigned_group",
        "assigned_scope",
        "default_scope",
        "extra",
        "forges",
        "has_guessed_group",
        "id",
        "links",
        "measure",
        "message",
        "note",
        "parsed",
        "raw_message",
        "remote",
        "revision",
    )

    def __init__(self, revision: Revision, measure: Callable[[str], DiffSize] = _unmeasured) -> None:
        self.revision = revision
        self.measure = measure
        self.id = revision.id
        self.message = self.raw_message = revision.message
        self.parsed: Conventional | None = None
        self.assigned_group: str | None = None
        self.assigned_scope: str | None = None
        self.default_scope: str | None = None
        self.links: list[Link] = []
        self.extra: object = None
        self.remote: Contributor | None = None
        self.forges: dict[str, Contributor] | None = None
        self.note: ReleaseNote | None = None
        """What its author asked for in a footer."""
        self.has_guessed_group = False
        self.absorbed: tuple[Commit, ...] = ()
        """The entries that were folded into this one, each as it read before."""

    def __repr__(self) -> str:
        return f"<Commit {self.id[:7]} {self.message!r}>"

    def copy(self) -> "Commit":
        twin = copy(self)
        twin.links = list(self.links)
        return twin

    def part(self, message: str) -> "Commit":
        """Return one of the several entries that this commit holds."""
        entry = copy(self)
        entry.links = []
        entry.reword(message)
        return entry

    def reword(self, message: str) -> None:
        self.raw_message = message
        if self.parsed is None:
            self.message = message

    def read_as(self, parsed: Conventional) -> None:
        self.parsed = parsed
        self.message = parsed.description

    @property
    def shown(self) -> FieldNames:
        return _COMMIT_FIELDS[self.parsed is not None][self.remote is not None]

    @property
    def conventional(self) -> bool:
        return self.parsed is not None

    @property
    def group(self) -> str | None:
        if self.assigned_group is None and self.parsed:
            return self.parsed.type
        return self.assigned_group

    @property
    def scope(self) -> str | None:
        if self.assigned_scope is not None:
            return self.assigned_scope
        return (self.parsed and self.parsed.scope) or self.default_scope

    @property
    def body(self) -> str | None:
        return self.parsed.body if self.parsed else None

    @property
    def footers(self) -> list[Footer]:
        return self.parsed.footers if self.parsed else []

    @property
    def breaking_description(self) -> str | None:
        return self.parsed.breaking_description if self.parsed else None

    @property
    def breaking(self) -> bool:
        return self.parsed is not None and self.parsed.breaking_description is not None

    @property
    def merge_commit(self) -> bool:
        return len(self.revision.parents) > 1

    @property
    def author(self) -> Signature:
        return Signature(self.revision.author_name, self.revision.author_email, self.revision.author_time)

    @property
    def committer(self) -> Signature:
        return Signature(self.revision.committer_name, self.revision.committer_email, self.revision.committer_time)

    @property
    def statistics(self) -> dict[str, int]:
        return self.measure(self.id)._asdict()

    github, gitlab, gitea, bitbucket, azure_devops = map(_forge_alias, FORGES)


RELEASE_FIELDS = _names(
    "version message commits commit_id timestamp previous repository commit_range submodule_commits",
    "statistics extra bump_type",
    *FORGES,
)


def _forge_contributors(forge: str) -> property:
    return property(lambda release: {"contributors": release.contributors.get(forge, [])})


class Release(Node):
    """A tag and the commits that it first reached, or the unreleased commits when `version` is None."""

    def __init__(
        self,
        version: str | None = None,
        message: str | None = None,
        commit_id: str | None = None,
        timestamp: int | None = None,
        repository: str | None = None,
        revisions: Sequence[Revision] = (),
        measure: Callable[[str], DiffSize] = _unmeasured,
    ) -> None:
        self.version = version
        self.message = message
        self.commit_id = commit_id
        self.timestamp = timestamp
        self.repository = repository
        self.revisions = revisions
        """The release's commits before any rule has changed or dropped one, oldest first."""
        self.measure = measure
        self.previous: Release | None = None
        self.commit_range: dict[str, str] | None = None
        self.submodule_commits: dict[str, list[Commit]] = {}
        self.summarize: Callable[[Release], object] | None = None
        self.extra: object = None
        self.bump_type: str | None = None
        self.contributors: dict[str, list[Contributor]] = {}
        self.hosting: Hosting | None = None
        self._commits: list[Commit] | None = None

    def __repr__(self) -> str:
        return f"<Release {self.version or 'unreleased'}>"

    @property
    def shown(self) -> FieldNames:
        return RELEASE_FIELDS

    @property
    def commits(self) -> list[Commit]:
        if self._commits is None:
            self._commits = [Commit(revision, self.measure) for revision in self.revisions]
        return self._commits

    @commits.setter
    def commits(self, commits: list[Commit]) -> None:
        self._commits = commits

    def copy(self) -> "Release":
        """Return a release that shares this one's commits."""
        twin = Release.__new__(Release)
        twin.__dict__.update(self.__dict__)
        return twin

    def deep_copy(self) -> "Release":
        """Return a release whose commits can be changed without changing this one's."""
        twin = self.copy()
        twin.contributors = dict(self.contributors)
        if self._commits is not None:
            twin.commits = [commit.copy() for commit in self._commits]
        twin.submodule_commits = {
            path: [commit.copy() for commit in commits] for path, commits in self.submodule_commits.items()
        }
        return twin

    @property
    def statistics(self) -> object:
        return self.summarize(self) if self.summarize else None

    github, gitlab, gitea, bitbucket, azure_devops = map(_forge_contributors, FORGES)


class _Missing:
    def __bool__(self) -> bool:
        return False


MISSING: object = _Missing()
"""What a look-up gives for a field that does not exist, as opposed to one that is null."""


def member(value: object, key: str) -> object:
    if type(value) is Commit and key in FIELDS_OF_EVERY_COMMIT:
        return getattr(value, key)
    if isinstance(value, Node):
        return getattr(value, key) if key in value.shown else MISSING
    if isinstance(value, dict):
        return value.get(key, MISSING)
    return value[int(key)] if isinstance(value, list) and _is_position(key) and int(key) < len(value) else MISSING


def lookup(value: object, path: Sequence[str]) -> object:
    """Follow keys and list positions through the context."""
    for key in path:
        value = member(value, key)
    return value


def _is_position(key: str) -> bool:
    return key.isascii() and key.isdigit() and len(key) < 20 and (key == "0" or key[0] != "0")


def fields_of(node: Node) -> dict[str, object]:
    return {name: getattr(node, name) for name in node.shown}
