"""The steps of `[git]`, run over each commit in the configured order."""

from collections.abc import Callable, Collection, Iterable

from changelog.commits.grammar import parse_message
from changelog.commits.parsers import apply_commit_parsers, apply_link_parsers
from changelog.config.schema import GitSection
from changelog.config.text_processors import rewrite
from changelog.model.context import Commit
from changelog.model.journal import Journal
from changelog.support.errors import ChangelogError
from changelog.support.patterns import Pattern
from changelog.support.patterns.first_match import FirstMatch
from changelog.support.text import WHITESPACE, first_line, split_lines

Step = Callable[[list[Commit]], list[Commit]]

COMMITS_FOR_ONE_PASS = 3_000
"""For fewer, compiling all the commit parsers into one pattern costs more than it saves."""
_LISTED_AT_MOST = 10
_USUAL_ORDER = ("commit_preprocessors", "conventional_commits", "commit_parsers", "link_parsers")


class Processor:
    def __init__(self, options: GitSection, skipped_ids: Collection[str], journal: Journal, commit_count: int) -> None:
        self._options = options
        self._shortcut = None
        if commit_count >= COMMITS_FOR_ONE_PASS:
            self._shortcut = FirstMatch([parser.message for parser in options.commit_parsers])
        self._skipped_ids = skipped_ids
        self._journal = journal
        steps: dict[str, Step | None] = {
            "commit_preprocessors": self._preprocess if options.commit_preprocessors else None,
            "split_commits": self._split if options.split_commits else None,
            "conventional_commits": self._parse if options.conventional_commits else None,
            "commit_parsers": self._group,
            "link_parsers": self._link if options.link_parsers else None,
        }
        order: Iterable[str] | None = options.processing_order
        if order is None:
            # git-cliff processes the whole message, splits what is left, and processes each line again.
            order = (*_USUAL_ORDER, "split_commits", *_USUAL_ORDER) if options.split_commits else _USUAL_ORDER
        names = list(order)
        if options.split_pattern and options.split_pattern.source:
            steps["split_pattern"] = self._cut
            place = names.index("commit_preprocessors") + 1 if "commit_preprocessors" in names else 0
            names.insert(place, "split_pattern")
        self._steps = [step for name in names if (step := steps[name])]

    def process(self, commits: list[Commit]) -> list[Commit]:
        for step in self._steps:
            commits = step(commits)
        return commits

    def _preprocess(self, commits: list[Commit]) -> list[Commit]:
        for commit in commits:
            for index, processor in enumerate(self._options.commit_preprocessors):
                text = rewrite(commit.raw_message, processor, commit.id)
                if commit.id == self._journal.watched:
                    effect = "changes nothing" if text == commit.raw_message else f"gives {text!r}"
                    name = f"git.commit_preprocessors[{index}] '{processor.pattern.source}'"
                    self._journal.note(commit.id, "preprocessor", f"{name} {effect}")
                commit.reword(text)
        return commits

    def _split(self, commits: list[Commit]) -> list[Commit]:
        entries = []
        for commit in commits:
            self._journal.note(commit.id, "split", "git.split_commits makes an entry of each line")
            entries += [commit.part(line) for line in split_lines(commit.raw_message) if line]
        return entries

    def _cut(self, commits: list[Commit]) -> list[Commit]:
        pattern = self._options.split_pattern
        assert pattern
        entries = []
        for commit in commits:
            if not pattern.search(commit.raw_message):
                entries.append(commit)
                continue
            parts = _parts(commit.raw_message, pattern)
            self._journal.note(commit.id, "split", f"git.split_pattern cuts it into {parts!r}")
            entries += map(commit.part, parts)
        return entries

    def _parse(self, commits: list[Commit]) -> list[Commit]:
        options, journal = self._options, self._journal
        drops = options.filter_unconventional and not options.require_conventional and not options.split_commits
        kept = []
        for commit in commits:
            parsed = parse_message(commit.raw_message)
            if parsed:
                commit.read_as(parsed)
            if commit.id == journal.watched:
                journal.note(commit.id, "parsed", _describe(commit))
            if parsed or not drops:
                kept.append(commit)
            else:
                journal.dropped(commit.id, "it is not conventional, and git.filter_unconventional is on")
                if not commit.merge_commit:
                    journal.unparsable.append((commit.id, first_line(commit.raw_message)))
        return kept

    def _group(self, commits: list[Commit]) -> list[Commit]:
        if self._skipped_ids:
            commits = [commit for commit in commits if not self._is_skipped(commit)]
        options, journal, shortcut = self._options, self._journal, self._shortcut
        return [commit for commit in commits if apply_commit_parsers(commit, options, journal, shortcut)]

    def _is_skipped(self, commit: Commit) -> bool:
        if commit.id not in self._skipped_ids or (self._options.protect_breaking_commits and commit.breaking):
            return False
        self._journal.dropped(commit.id, "it is listed in .cliffignore or --skip-commit")
        return True

    def _link(self, commits: list[Commit]) -> list[Commit]:
        for commit in commits:
            apply_link_parsers(commit, self._options.link_parsers)
        return commits


def _parts(message: str, pattern: Pattern) -> list[str]:
    """Cut at each match. The next part begins at the match's first group, or after the match if it has none."""
    parts = []
    start = 0
    for found in pattern.find_all(message):
        parts.append(message[start : found.start()])
        start = found.start(1) if found.re.groups and found[1] is not None else found.end()
    return [text for part in (*parts, message[start:]) if (text := part.strip(WHITESPACE))]


def _describe(commit: Commit) -> str:
    from changelog.commits.diagnose import diagnose

    parsed = commit.parsed
    if parsed is None:
        fault = diagnose(commit.raw_message)
        return f"not conventional: {fault.problem}" if fault else "not conventional"
    parts = {"type": parsed.type, "scope": parsed.scope, "description": parsed.description}
    parts |= {"breaking": parsed.breaking_description, "footers": ", ".join(item.token for item in parsed.footers)}
    return ", ".join(f"{name} {value!r}" for name, value in parts.items() if value)


def enforce_requirements(commits: Iterable[Commit], options: GitSection) -> None:
    if not (options.require_conventional or options.fail_on_unmatched_commit):
        return
    commits = list(commits)
    if options.require_conventional:
        faulty = [commit for commit in commits if not commit.conventional]
        _refuse(
            faulty, "git.require_conventional is on and these commits are not conventional; reword them or skip them"
        )
    if options.fail_on_unmatched_commit:
        faulty = [commit for commit in commits if commit.assigned_group is None]
        _refuse(faulty, "git.fail_on_unmatched_commit is on and no parser groups these commits; add a commit parser")


def _refuse(commits: list[Commit], problem: str) -> None:
    if commits:
        lines = [f"  {commit.id[:7]} {first_line(commit.raw_message)}" for commit in commits[:_LISTED_AT_MOST]]
        more = [f"  and {len(commits) - len(lines)} more"] if len(commits) > len(lines) else []
        raise ChangelogError("\n".join([f"{problem}:", *lines, *more]))
