"""A history that is wholly in memory, for the sources that have no git to walk the graph."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from heapq import heappop, heappush

from changelog.model.history import History, Revision, Span, Tag, ancestry
from changelog.support.errors import ChangelogError
from changelog.support.text import suggestion

USUAL_BRANCHES = ("main", "master", "trunk")

_STEP = r"\^\{(?:commit)?\}|([~^])([0-9]{0,9})"


def parents_first(commits: Mapping[str, Revision], place_of: Callable[[str], str]) -> list[str]:
    try:
        order = TopologicalSorter({commit: revision.parents for commit, revision in commits.items()}).static_order()
        return [commit for commit in order if commit in commits]
    except CycleError as error:
        raise ChangelogError(
            f"{place_of(error.args[1][0])}: this commit is its own ancestor; correct the cycle in its parents"
        ) from None


def chosen_branch(branches: Mapping[str, str], wanted: str | None, key: str) -> str | None:
    """The tip of the branch that `key` names, or else of a branch with one of the usual names."""
    if wanted is None:
        return next((branches[name] for name in USUAL_BRANCHES if name in branches), None)
    if wanted not in branches:
        known = ", ".join(sorted(branches)[:10]) or "none"
        raise ChangelogError(f"there is no branch `{wanted}`; set {key} to one that exists ({known})")
    return branches[wanted]


class MemoryHistory(History):
    def __init__(
        self,
        location: str,
        commits: Mapping[str, Revision],
        tags: Sequence[Tag],
        branches: Mapping[str, str],
        head: str,
        first_parent: bool,
    ) -> None:
        """`commits` must be free of cycles. A parent, tagged commit or branch tip that it lacks gets a placeholder."""
        self.location = location
        self._tags = tags
        self._head = head
        self._trunk = chosen_branch(branches, None, "")
        self._parent_limit = 1 if first_parent else None
        self._refs = {f"refs/heads/{name}": tip for name, tip in branches.items()}
        self._refs |= {f"refs/tags/{tag.name}": tag.commit for tag in tags} | {"HEAD": head, "@": head}
        tagged = {tag.commit for tag in tags}
        named = tagged.union(branches.values(), *(revision.parents for revision in commits.values()))
        self._placeholders = frozenset(named - commits.keys())
        self._commits = {commit: Revision(commit) for commit in self._placeholders} | dict(commits)
        # What lies behind a tag is released, so its absence takes nothing from a later release.
        unknown = self._placeholders - tagged
        self._cut = frozenset(commit for commit, each in commits.items() if not unknown.isdisjoint(each.parents))

    def head(self) -> str:
        return self._head

    def tags(self) -> Sequence[Tag]:
        return self._tags

    def trunk(self) -> str | None:
        return None if self._trunk == self._head else self._trunk

    def placeholders(self) -> frozenset[str]:
        return self._placeholders

    def cut_commits(self) -> frozenset[str]:
        return self._cut

    def revisions(self, commits: Sequence[str]) -> Sequence[Revision]:
        return [self._commits[commit] for commit in dict.fromkeys(commits) if commit in self._commits]

    def resolve(self, expression: str) -> Span:
        old, dots, new = expression.partition("..." if "..." in expression else "..")
        if not dots:
            return Span([self._commit_named(expression)])
        old, new = self._commit_named(old or "HEAD"), self._commit_named(new or "HEAD")
        if dots == "..":
            return Span([new], [old])
        return Span([new, old], sorted(self._ancestry([old]) & self._ancestry([new])))

    def _commit_named(self, expression: str) -> str:
        name = re.split("[~^]", expression, maxsplit=1)[0]
        steps = expression[len(name) :]
        refs = (self._refs.get(prefix + name) for prefix in ("", "refs/", "refs/tags/", "refs/heads/"))
        commit = next(filter(None, refs), None) or self._abbreviated(name)
        for sign, digits in re.findall(_STEP, steps):
            number = int(digits or 1) if sign else 0
            index, hops = (0, number) if sign == "~" else (number - 1, min(number, 1))
            while commit and hops:
                commit, hops = next(iter(self._commits[commit].parents[index:]), None), hops - 1
        if not commit or re.sub(_STEP, "", steps):
            hint = suggestion(expression, (ref.split("/", 2)[-1] for ref in self._refs)) or "; check the spelling"
            raise ChangelogError(f"`{expression}` is not a commit, branch or tag of {self.location}{hint}")
        return commit

    def _abbreviated(self, name: str) -> str | None:
        if name in self._commits:
            return name
        matches = [commit for commit in self._commits if commit.lower().startswith(name.lower())]
        return matches[0] if len(matches) == 1 and len(name) >= 4 else None

    def _ancestry(self, tips: Iterable[str]) -> set[str]:
        return ancestry(tips, lambda commit: self._commits[commit].parents)

    def walk(self, span: Span) -> Iterator[Revision]:
        """In git's order: the newest commit among those whose child has been listed."""
        seen = self._ancestry(span.excluded)
        queue: list[tuple[int, int, str]] = []
        found = span.tips
        while True:
            for commit in found:
                if commit not in seen:
                    seen.add(commit)
                    heappush(queue, (-self._commits[commit].committer_time, len(seen), commit))
            if not queue:
                return
            revision = self._commits[heappop(queue)[2]]
            yield revision
            found = revision.parents[: self._parent_limit]
