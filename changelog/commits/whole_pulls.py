"""Making one entry of a merged pull request whose commits have no type."""

from collections.abc import Sequence

from changelog.commits.branches import MergedBranches
from changelog.commits.weight import Weight, has_type, is_essential, weight_of
from changelog.config.schema import GitSection
from changelog.messages.closed_issues import issues_closed_by, with_closed_issues
from changelog.messages.forge_wordings import pull_reference, read_forge_message, unwrapped
from changelog.messages.release_notes import release_note_of
from changelog.model.context import Commit
from changelog.model.history import Revision
from changelog.model.journal import Journal


def fold_pull_requests(
    commits: list[Commit], merges: Sequence[Commit], branches: MergedBranches, options: GitSection, journal: Journal
) -> tuple[list[Commit], set[str]]:
    """Return the commits without those that a merge stands for, and the ids of these merges."""
    kept = {commit.id: commit for commit in commits}
    standing = set()
    for merge in merges:
        note = release_note_of(merge.message) if options.release_note_footers else None
        has_footer = bool(note and (note.texts or note.skip))
        if not (has_footer or (options.fold_pull_requests and _has_title(merge))):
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
        for commit in brought:
            if not is_essential(commit.message):
                merge.reword(with_closed_issues(merge.message, issues_closed_by(commit.message)))
                merge.absorbed += (kept.pop(commit.id),)
                journal.dropped(commit.id, f"{key}: the merge {merge.id[:7]} of its pull request stands for it")
        journal.note(merge.id, "merge", f"{key} lets it stand for the commits that it brings in")
        standing.add(merge.id)
    return [commit for commit in commits if commit.id in kept], standing


def _has_title(merge: Commit) -> bool:
    """Whether it is a pull request's merge whose subject, as it now reads, is no longer git's or a forge's."""
    return bool(pull_reference(merge.message)) and not read_forge_message(merge.message)


def _is_another_pull_request(revision: Revision, merge: Commit) -> bool:
    return pull_reference(revision.message) not in (None, pull_reference(merge.message))


def _speaks_for_itself(commit: Commit, options: GitSection) -> bool:
    if has_type(unwrapped(commit.message)) or is_essential(commit.message):
        return True
    is_reworded = commit.message.partition("\n")[0] != unwrapped(commit.revision.message).partition("\n")[0]
    return is_reworded or (options.release_note_footers and release_note_of(commit.message) is not None)
