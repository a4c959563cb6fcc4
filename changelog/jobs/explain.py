"""`changelog explain`: what became of one commit, step by step."""

from collections.abc import Sequence
from contextlib import suppress

from changelog.commits.changes import as_change
from changelog.commits.release_as import named_in
from changelog.config import Config, Selection
from changelog.config.packages import bump_rules_of
from changelog.config.schema import BumpSection, GitSection
from changelog.model.context import Commit, Release
from changelog.model.history import Revision
from changelog.model.journal import Journal
from changelog.model.package import Package
from changelog.model.plan import ReleasePlan
from changelog.pipeline.build import Pipeline, open_pipeline
from changelog.plan.changelog_draft import ChangelogDraft
from changelog.plan.planner import Planner, decide_one
from changelog.render.renderer import Renderer
from changelog.support.errors import ChangelogError
from changelog.support.quiet import without_warnings
from changelog.support.text import first_line
from changelog.versions.bump import verdict_on
from changelog.versions.levels import highest

_NOT_REACHED = "none, because the current branch does not reach this commit; merge it"
_STOPS = "it stops `generate`, under git.require_conventional or git.fail_on_unmatched_commit"


def explain_commit(name: str, config: Config, selection: Selection) -> list[tuple[str, str]]:
    """Return each step's topic and decision."""
    if ".." in name:
        raise ChangelogError(f"`{name}` is a range; name one commit")
    strict = config.git
    config = config._replace(git=_forgiving(strict))
    with open_pipeline(config, selection) as pipeline:
        history = pipeline.history
        revision = history.revisions(history.resolve(name).tips)[0]
        journal = Journal(revision.id)
        releases = pipeline.build(selection, journal).releases
        steps = journal.steps or [("release", _NOT_REACHED)]
        entries = [(release, commit) for release in releases for commit in release.commits if commit.id == revision.id]
        for release, commit in entries:
            steps.append(("entry", _entry(release, commit, pipeline.renderer)))
            if _stops_a_run(commit, strict):
                steps.append(("error", _STOPS))
        if entries:
            steps += _in_changelog(revision, pipeline, selection)
        steps.append(("version", _effect(revision, entries, pipeline, selection)))
        if selection.package and any(release.version is None for release, _ in entries):
            steps += _in_workspace(selection.package, pipeline, selection)
    return [("commit", f"{revision.id[:12]} {first_line(revision.message)}"), *steps]


def _forgiving(git: GitSection) -> GitSection:
    """Turn off the keys that stop a run over any faulty commit, which is just when an explanation is wanted."""
    return git._replace(
        require_conventional=False,
        fail_on_unmatched_commit=False,
        filter_unconventional=git.filter_unconventional and not git.require_conventional,
    )


def _stops_a_run(commit: Commit, git: GitSection) -> bool:
    if git.require_conventional and not commit.conventional:
        return True
    return git.fail_on_unmatched_commit and commit.assigned_group is None


def _entry(release: Release, commit: Commit, renderer: Renderer) -> str:
    without = release.copy()
    without.commits = [other for other in release.commits if other is not commit]
    try:
        is_printed = renderer.section(release) != renderer.section(without)
    except ChangelogError:
        is_printed = True
    scope = f", scope {commit.scope!r}" if commit.scope else ""
    place = f"{first_line(commit.message)!r} in {f'group {commit.group!r}' if commit.group else 'no group'}{scope}"
    return place if is_printed else f"{place}, but the template does not print it"


def _in_changelog(revision: Revision, pipeline: Pipeline, selection: Selection) -> list[tuple[str, str]]:
    """Say which entry of the changelog file stands for the commit, or where its entry was deleted."""
    journal, draft = Journal(revision.id), ChangelogDraft(pipeline, selection)
    with suppress(ChangelogError):
        if not draft.file.is_blank:
            draft.trial_text(journal)
    return journal.steps


def _in_workspace(package: Package, pipeline: Pipeline, selection: Selection) -> list[tuple[str, str]]:
    """Say which releases of other packages follow from this one's, or set its version."""
    everyone = [selection._replace(package=each) for each in pipeline.config.package]
    steps, names = [], {package.name}
    with suppress(ChangelogError), without_warnings():
        pending = [release for release in Planner.of(pipeline, everyone).decide().due if release.follows]
        while found := [each for each in pending if each.package == package or names.intersection(each.follows)]:
            steps += [("workspace", remark) for remark in ReleasePlan(tuple(found)).remarks]
            names.update(each.package.name for each in found if each.package)
            pending = [each for each in pending if each not in found]
    return steps


def _call(entries: Sequence[tuple[Release, Commit]], rules: BumpSection) -> str:
    """Say what release the commit's entries call for, and under which key."""
    previous = entries[0][0].previous
    verdicts = [verdict_on(as_change(commit), previous.version if previous else None, rules) for _, commit in entries]
    level = highest(verdict.level for verdict in verdicts)
    call = f"calls for a {level} release" if level else "calls for no release"
    key = next(verdict.key for verdict in verdicts if verdict.level == level)
    return f"{call}, under {key}" if key else call


def _effect(
    revision: Revision,
    entries: Sequence[tuple[Release, Commit]],
    pipeline: Pipeline,
    selection: Selection,
) -> str:
    config = pipeline.config
    notes = pipeline.history.notes() if config.git.notes_ref else {}
    named = named_in(notes.get(revision.id, revision.message))
    if named and config.bump.release_as:
        call = f"names {named} with Release-As, under bump.release_as"
    elif not entries:
        return "no effect, because it makes no entry" + (", and bump.release_as is off" if named else "")
    else:
        call = _call(entries, bump_rules_of(config, selection.package)) + ("; bump.release_as is off" if named else "")
    if entries and entries[0][0].version is not None:
        return f"{call}; already released in {entries[0][0].version}"
    try:
        actual = decide_one(pipeline, selection)
        without = decide_one(pipeline, selection._replace(left_out=frozenset([revision.id])))
    except ChangelogError as error:
        return f"{call}; {error}"
    if not actual.tag:
        return f"{call}; there is nothing to release"
    outcome = f"{call}; the next version is {actual.tag}"
    if actual.state == "prepared":
        return f"{outcome}, which is prepared"
    if not without.tag:
        return f"{outcome}, and without it there would be nothing to release"
    if actual.tag == without.tag:
        return f"{outcome} with or without it"
    return f"{outcome}, and without it would be {without.tag}"
