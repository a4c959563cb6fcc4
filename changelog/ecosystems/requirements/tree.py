"""The manifests and locks that git tracks, each read at most once."""

import logging
import os
from collections.abc import Iterable
from pathlib import Path

from changelog.ecosystems.editing import ParsedFile, Source, Sources
from changelog.model.package import Format
from changelog.support.errors import ChangelogError
from changelog.support.git import Git

log = logging.getLogger(__name__)


class Tree:
    def __init__(self, sources: Sources, file_names: Iterable[str]) -> None:
        self.sources = sources
        self._paths: dict[str, dict[Path, Path]] = {name: {} for name in file_names}
        self._parsed: dict[Path, ParsedFile | None] = {}
        self.errors: dict[Path, ChangelogError] = {}
        """Why each malformed file was passed over."""
        if not (sources.root / ".git").exists():
            return
        git = Git(sources.root, {"GIT_LITERAL_PATHSPECS": "0"})
        listing = git.start("ls-files", "-z", "--", *(f"*{name}" for name in self._paths)).read()
        for name in os.fsdecode(listing).split("\0"):
            path = sources.root / name
            is_wanted = path.name in self._paths and "node_modules" not in name.split("/")
            if is_wanted and os.path.isfile(path) and not os.path.islink(path):
                self._paths[path.name][path.parent] = path

    def folders_with(self, file_name: str) -> list[Path]:
        return list(self._paths[file_name])

    def has(self, folder: Path, file_name: str) -> bool:
        return folder in self._paths[file_name]

    def nearest(self, folder: Path, *file_names: str) -> Path | None:
        """Return the first of these files in the folder, or in the closest one above it."""
        places = (folder, *folder.parents)
        return next((place / name for place in places for name in file_names if self.has(place, name)), None)

    def open(self, folder: Path, file_name: str) -> Source | None:
        """Return a file, or None if it is missing or unreadable."""
        try:
            return self.sources.open(folder / file_name) if self.has(folder, file_name) else None
        except ChangelogError as error:
            self.errors[folder / file_name] = error
            return None

    def parse(self, folder: Path, file_name: str, format_: Format) -> ParsedFile | None:
        """Return a file's values, or None if it is missing or malformed, as a test's fixture may be."""
        path = folder / file_name
        if path not in self._parsed:
            source = self.open(folder, file_name)
            try:
                self._parsed[path] = ParsedFile(source, format_) if source else None
            except ChangelogError as error:
                self.errors[path] = error
                self._parsed[path] = None
        return self._parsed[path]

    def parse_all(self, file_name: str, format_: Format) -> dict[Path, ParsedFile]:
        """Return the well-formed files of this name, by their folders."""
        return {each: file for each in self._paths[file_name] if (file := self.parse(each, file_name, format_))}

    def warn_of_stale_lock(self, folder: Path, file_name: str, command: str) -> None:
        place = folder.relative_to(self.sources.root)
        where = f" in {place.as_posix()}" if place.parts else ""
        log.warning(
            "%s cannot follow this release, since only its own tool can write it; run `%s`%s, and commit the result",
            *((place / file_name).as_posix(), command, where),
        )


def folder_at(start: Path, path: str) -> Path:
    """Return the folder that a path in a manifest or lock leads to."""
    return Path(os.path.realpath(start / path.replace("\\", "/").replace("\0", "")))
