"""`changelog show`: a release's notes as they stand in the changelog."""

from pathlib import Path

from changelog.config import Config, Selection
from changelog.document.changelog_file import ChangelogFile
from changelog.document.detection import markup_of
from changelog.document.refusals import refuse_conflict_markers
from changelog.document.section_notes import notes_of, read_changelog
from changelog.releases.package_tags import package_of
from changelog.support.errors import ChangelogError
from changelog.support.text import suggestion
from changelog.updating.location import changelog_path


def show_notes(config: Config, selection: Selection, version: str | None = None, named: Path | None = None) -> str:
    """Return the notes of a version, by default of the newest release. A package's tag chooses that package."""
    path = changelog_path(config, package_of(version or "", config.package) or selection.package, named)
    if not path.exists():
        raise ChangelogError(f"there is no changelog {path}; run `changelog update`, or name it with --file")
    text = ChangelogFile(path).text
    refuse_conflict_markers(text, markup_of(path, text), path)
    wants_draft = (version or "").lower() == "unreleased"
    document = read_changelog(path, text, None if wants_draft else version)
    if version is None or wants_draft:
        section = next(iter(document.drafts if wants_draft else document.releases), None)
    else:
        section = document.section_named(version)
    if section:
        return notes_of(section, document)
    names = [each.name for each in document.releases]
    if version and names:
        raise ChangelogError(
            f"{path} has no section for {version}{suggestion(version, names) or '; its newest is ' + names[0]}"
        )
    raise ChangelogError(f"{path} has no heading that names a release; run `changelog update`")
