"""Making one entry of a merged pull request whose commits have no type."""

import re
from collections.abc import Sequence

from changelog.commits.grammar import parse_message
from changelog.commits.lenient import mend
from changelog.commits.parsers import fallback_group
from changelog.commits.weight import Weight, has_type, is_essential, weight_of
from changelog.config.schema import CommitParser, GitSection
from changelog.messages.closed_issues import issues_closed_by, with_closed_issues
from changelog.messages.forge_wordings import pull_reference, read_forge_message, split_reference, unwrapped
from changelog.messages.release_notes import release_note_of
from changelog.model.context import Commit
from changelog.model.history import Revision
from changelog.model.journal import Journal
from changelog.model.merged_branches import MergedBranches
from changelog.support.text import first_line

# A pull request that takes one long-lived branch to another, or releases it, holds many changes and names none.
_BRANCH = r"(?:dev|develop|development|main|master|next|prod|production|stable|staging)"
_PROMOTION = (
    rf"(?i)(?:\w+\(release\):|release:|(?:\w+: )?(?:release[ /-]?v?[0-9]"
    rf"|(?:merge |sync )?{_BRANCH} (?:into|to|->) {_BRANCH}\b)"
    rf"|(?:\w+: )?(?:{_BRANCH}|release|v?[0-9]+\.[0-9]\S*)(?: \([^()]*\))?$)"
)


def fold_pull_requests(
    commits: list[Commit], merges: Sequence[Commit], branches: MergedBranches, options: GitSection, journal: Journal
) -> tuple[list[Commit], set[str]]:
    """Return the commits without those that a merge stands for, and the ids of these merges."""
    kept = {commit.id: commit for commit in commits}
    standing = set()
    for merge in merges:
        note = release_note_of(merge.message) if options.release_note_footers else None
        has_footer = bool(note and (note.texts or note.skip))
        if not (has_footer or (options.fold_pull_requests and _names_a_change(merge, options))):
            continue
        branch = branches.brought_by(merge.revision)
        if any(_is_another_pull_request(each, merge) for each in branch):
            continue
        brought = [kept[each.id] for each in branch if each.id in kept]
        if not has_footer:
            # A `test:` or a `docs:` beside the untyped work is read as usual, and takes nothing from the title.
            brought = [commit for commit in brought if weight_of(commit.message) != Weight.CHORE]
        own = [commit for commit in brought if not commit.merge_commit]
        if not own or (not has_footer and any(_speaks_for_itself(commit, options) for commit in own)):
            continue
        key = "git.release_note_footers" if has_footer else "git.fold_pull_requests"
        if note and note.texts:
            _take_weightiest_type(merge, own)
        for commit in brought:
            if not is_essential(commit.message):
                merge.reword(with_closed_issues(merge.message, issues_closed_by(commit.message)))
                merge.absorbed += (kept.pop(commit.id),)
                journal.dropped(commit.id, f"{key}: the merge {merge.id[:7]} of its pull request stands for it")
        journal.note(merge.id, "merge", f"{key} lets it stand for the commits that it brings in")
        standing.add(merge.id)
    return [commit for commit in commits if commit.id in kept], standing


def _names_a_change(merge: Commit, options: GitSection) -> bool:
    """Whether it is a pull request's merge with a title that can stand for its commits.

    One without a type that a parser skips, such as "WIP", would take them all out of the notes.
    """
    title = split_reference(first_line(merge.message))[0]
    if not pull_reference(merge.message) or read_forge_message(merge.message) or re.match(_PROMOTION, title):
        return False
    parser = _first_parser(title, options)
    return has_type(title) or not (parser and parser.skip)


def _first_parser(message: str, options: GitSection) -> CommitParser | None:
    return next((each for each in options.commit_parsers if each.message and each.message.search(message)), None)


def _take_weightiest_type(merge: Commit, commits: list[Commit]) -> None:
    """Keep the group and the version that a feature or a fix calls for, when the merge's footer rewords it."""
    messages = [mend(commit.message) for commit in commits if not is_essential(commit.message)]
    weightiest = max(messages, key=weight_of, default="")
    parsed = parse_message(weightiest)
    if parsed and weight_of(weightiest) > max(weight_of(merge.message), Weight.CHORE):
        title = mend(merge.message)
        merge.reword(parsed.type + (re.sub(r"\A[\w-]+", "", title) if has_type(title) else f": {title}"))


def _has_own_type(message: str, options: GitSection) -> bool:
    """Whether it has a type of the project's own, such as `improvement:`, which a parser gives a group."""
    parser = _first_parser(message, options) if parse_message(first_line(message)) else None
    return parser is not None and parser.group not in (None, fallback_group(options))


def _is_another_pull_request(revision: Revision, merge: Commit) -> bool:
    return pull_reference(revision.message) not in (None, pull_reference(merge.message))


def _speaks_for_itself(commit: Commit, options: GitSection) -> bool:
    if has_type(unwrapped(commit.message)) or is_essential(commit.message) or _has_own_type(commit.message, options):
        return True
    is_reworded = commit.message.partition("\n")[0] != unwrapped(commit.revision.message).partition("\n")[0]
    return is_reworded or (options.release_note_footers and release_note_of(commit.message) is not None)
