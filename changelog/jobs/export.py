"""Writing a history, or what its releases shipped, in an open format."""

import logging

from changelog.config import Config, Selection
from changelog.forges.hosting import find_hosting
from changelog.formats import FORMATS
from changelog.model.formats import ChangesExport, Extract, Format, HistoryExport
from changelog.model.history import History, Span, Tag
from changelog.model.journal import Journal
from changelog.model.reviews import ReviewRequest
from changelog.pipeline.sources import opened, surroundings_of, with_reviews
from changelog.releases import WindowReader, assemble
from changelog.releases.tags import is_skipped
from changelog.support.errors import ChangelogError

log = logging.getLogger(__name__)


def export_changes(format_: Format, export: ChangesExport, config: Config, selection: Selection) -> str:
    wants_unreleased = selection.unreleased or selection.range is not None
    text = ""
    with opened(config, selection) as readers:
        for reader in readers:
            # The commit rules are for readers of the notes. A change that they hide has shipped all the same.
            assembly = assemble(reader, config, selection, Journal())
            releases = [
                release
                for release in assembly.releases
                if (release.version or wants_unreleased) and not is_skipped(release.version, config.git)
            ]
            hosting = find_hosting(config.remote, reader.history.remote_url())
            releases = with_reviews(releases, reader.history, hosting, config, ())
            request = ReviewRequest(releases, reader.history, hosting, surroundings_of(config))
            text += export.write(request, assembly.selected, config.formats[format_.name])
    if not text and not wants_unreleased:
        log.warning("no release holds a change; --unreleased or --tag takes the commits that have no release yet")
    return text


def export_history(format_: Format, export: HistoryExport, config: Config, selection: Selection) -> bytes:
    if len(selection.repositories) > 1:
        raise ChangelogError(f"a {format_.name.upper()} file holds one history; pass one --repository")
    with opened(_reading_git(config), selection) as [reader]:
        is_part = selection.range or selection.wants_one_release or config.git.limit_tags
        extract = _part(reader, config, selection) if is_part else _whole(reader.history)
        return export.write(reader.history, extract, config.formats[format_.name])


def _reading_git(config: Config) -> Config:
    """Unset other histories: the job that reads the export may share this configuration, and name the file in it."""
    sources = {format_.name: format_.history.key for format_ in FORMATS if format_.history}
    return config._replace(**{name: config.formats[name]._replace(**{key: None}) for name, key in sources.items()})


def _whole(history: History) -> Extract:
    """Tags on other branches come too: they decide what is unreleased, and the next version."""
    head = history.head()
    tips = [head, history.trunk() or head, *(tag.commit for tag in history.tags())]
    elsewhere = history.walk(Span(tips, [head]))
    return Extract([*history.walk(Span([head])), *elsewhere])


def _part(reader: WindowReader, config: Config, selection: Selection) -> Extract:
    assembly = assemble(reader, config, selection, Journal())
    if not assembly.selected:
        raise ChangelogError("the range holds no commits, so there is nothing to export; widen it")
    before = assembly.releases[0].previous
    previous = None
    if before and before.version and before.commit_id:
        previous = Tag(before.version, before.commit_id, before.timestamp or 0)
    excluded = reader.history.resolve(selection.range).excluded if selection.range else ()
    tagged = {tag.commit for tag in reader.history.tags()}
    return Extract(assembly.selected, previous, tagged.issuperset(excluded))
