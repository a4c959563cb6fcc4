"""Putting new sections on top of a file, as git-cliff's `--prepend` does."""

from contextlib import suppress
from pathlib import Path

from changelog.config import Config
from changelog.document.changelog_file import ChangelogFile
from changelog.document.missing_releases import find_lacking
from changelog.document.update_plan import Work
from changelog.document.writer import NoHeadingError
from changelog.model.actions import WriteFile
from changelog.model.history import History
from changelog.model.notes import Notes
from changelog.pipeline.build import Changelog, Pipeline
from changelog.render.formatting import formatted
from changelog.updating.merging import Merger


def prepend(pipeline: Pipeline, changelog: Changelog, path: Path) -> tuple[WriteFile, str]:
    """Return the edit, and the new notes alone."""
    file, config = ChangelogFile(path), pipeline.config
    history = pipeline.history if pipeline.readers else None
    notes = formatted(pipeline.renderer.render(changelog.releases, changelog.hosting), config, path)
    return file.edit(_prepended(file.text, notes, changelog, Merger(file, pipeline), history, config)), str(notes)


def _prepended(
    text: str, notes: Notes, changelog: Changelog, merger: Merger, history: History | None, config: Config
) -> str:
    """Where nothing would be repeated or misplaced, this gives git-cliff's bytes."""
    header, marker = notes.header, config.changelog.header_marker
    rest = text.replace(config.changelog.header or "", "", 1)
    if marker and header.endswith(f"{marker}\n") and marker in text:
        rest = text.partition(marker)[2].removeprefix("\n")
        text = header + rest
    if not text.strip():
        return str(notes)
    merged = _merged(text, header, changelog, merger, history, has_title=rest.lstrip().startswith("# "))
    if merged is None:
        new = "".join(section.text for section in notes.sections if section.text.strip() not in text)
        if not new:
            return text
        return _stacked(header + new, rest.removeprefix(header) if header.strip() else rest)
    stacked = _stacked(str(notes), rest)
    differs_only_in_spacing = merged != text and "\r" not in text and merged.split() == stacked.split()
    return stacked if differs_only_in_spacing else merged


def _merged(
    text: str, header: str, changelog: Changelog, merger: Merger, history: History | None, has_title: bool
) -> str | None:
    """Return None where the file or the template has no headings to go by."""
    tags = history.tags() if history else ()
    names = {tag.name for tag in tags}
    reader = merger.reader([*names, *(release.version for release in changelog.releases if release.version)])
    document = merger.read(text, reader)
    if not document.sections and not has_title:
        return None
    lacks_header = not document.introduction.strip() and not text.startswith(header)
    newest = next(iter(changelog.releases), None)
    unreleased = newest if newest and newest.version is None else None
    coming = newest if newest and newest.version and history and newest.version not in names else None
    # Only a section for this very version is taken to be under way. Any other stays, as it does with git-cliff.
    under_way = document.section_named(coming.version or "") if coming else None
    announced = [section for section in find_lacking(document, tags, ()).announced if section is under_way]
    adding = []
    for release in changelog.releases:
        section = document.section_named(release.version) if release.version else None
        if release.version and (section is None or section in [*document.drafts, *announced]):
            adding.append(release)
    knows_unreleased = bool(unreleased or coming)
    work = Work(adding, coming if coming in adding else None, unreleased, announced, True, knows_unreleased)
    with suppress(NoHeadingError):
        merged = merger.merged(document, reader, changelog, work, follows_style=False)
        return header + merged if lacks_header else merged
    return None


def _stacked(new: str, old: str) -> str:
    if new and old and not new.endswith("\n") and not old.startswith(("\n", "\r")):
        return f"{new}\n\n{old}"
    return new + old
