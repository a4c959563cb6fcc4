"""What one run asks for, as opposed to how the project is configured."""

from pathlib import Path
from typing import NamedTuple

from changelog.model.version import Level


class Selection(NamedTuple):
    """Each field stands for the `changelog generate` flag of like name."""

    range: str | None = None
    latest: bool = False
    current: bool = False
    unreleased: bool = False
    repositories: tuple[Path, ...] = ()
    from_context: Path | None = None
    tag: str | None = None
    with_commits: tuple[str, ...] = ()
    with_tag_message: str | None = None
    skip_commits: tuple[str, ...] = ()
    bump: bool = False
    level: Level | None = None
    """The value of `--bump`, if it has one."""
    pre: str | None = None
    final: bool = False
    left_out: frozenset[str] = frozenset()
    """Commits to treat as if they had never been made, to learn what difference they make."""
    head: str | None = None
    """A commit to take for the current one."""
    announces: bool = False
    """Whether a release is being made, so that a version which is asked for must get its section."""
    name_empty_release: bool = False
    """Whether unreleased commits that move no version take the current one, as they do in git-cliff."""

    @property
    def wants_one_release(self) -> bool:
        return self.unreleased or self.latest or self.current

    @property
    def wants_version(self) -> bool:
        return self.bump or self.level is not None or self.final or self.pre is not None
