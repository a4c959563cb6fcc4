"""The files of the project that is switching, read as data and never run."""

import glob
import os
import re
from collections.abc import Iterator
from fnmatch import fnmatchcase
from functools import cached_property
from pathlib import Path
from posixpath import basename
from typing import Any

from changelog.ecosystems import Manifest, Sources, ecosystem_of, read_manifest
from changelog.setup.importers.common.data_files import parse
from changelog.setup.importers.common.settings import Settings
from changelog.support.errors import ChangelogError
from changelog.support.files import read_text
from changelog.support.git import Git
from changelog.support.limits import CONFIG_BYTES

_CI_FILES = (".github/workflows/*.y*ml", ".gitlab-ci.yml", ".circleci/config.yml")


class Project:
    def __init__(self, folder: Path, tool: str = "", outer: "Project | None" = None) -> None:
        """`tool` is the name that was given to --from. `outer` is the project whose scripts run it in this folder."""
        self.outer = outer
        self.folder = folder
        self.tool = tool

    def _ask_git(self, *arguments: str) -> str:
        """Return git's answer, which is empty outside a repository."""
        try:
            return Git(self.folder).run(*arguments)
        except ChangelogError:
            return ""

    @cached_property
    def tags(self) -> list[str]:
        return self._ask_git("for-each-ref", "--format=%(refname:strip=2)", "refs/tags").split()

    @cached_property
    def branch(self) -> str:
        """The default branch, as far as the clone tells."""
        of_origin = self._ask_git("symbolic-ref", "--quiet", "refs/remotes/origin/HEAD").strip()
        if of_origin:
            return of_origin.removeprefix("refs/remotes/origin/")
        return "master" if self._ask_git("for-each-ref", "refs/heads/master") else "main"

    def current_version(self, prefix: str) -> str:
        """Return the highest final version among the tags with this prefix, or nothing."""
        numbers = [tag.removeprefix(prefix) for tag in self.tags if tag.startswith(prefix)]
        finals = [number for number in numbers if re.fullmatch(r"[0-9]+\.[0-9]+\.[0-9]+", number)]
        return max(finals, key=lambda number: [int(part) for part in number.split(".")], default="")

    def has_tagged_version(self, manifest_name: str) -> bool:
        """Tell whether a manifest's version is that of a tag, which shows that releases keep it up to date."""
        manifest = self.manifest(manifest_name)
        version = manifest.version if manifest else None
        return version != "0.0.0" and any(tag.removeprefix("v") == version for tag in self.tags)

    def find_files(self, folder: str, pattern: str) -> list[str]:
        """Return the file of this name in `folder`, or the tracked ones that match `*.x` or `**/x`."""
        if "*" not in pattern:
            return [pattern] if self.has(f"{folder}/{pattern}") else []
        start = "" if folder == "." else f"{folder}/"
        names = [name.removeprefix(start) for name in self._tracked_files if name.startswith(start)]
        near = [name for name in names if pattern.startswith("**/") or "/" not in name]
        return [name for name in near if fnmatchcase(basename(name), basename(pattern)) and self.has(start + name)]

    @cached_property
    def _tracked_files(self) -> list[str]:
        return self._ask_git("ls-files", "-z").split("\0")

    @cached_property
    def _last_tag(self) -> str:
        return self._ask_git("describe", "--tags", "--abbrev=0").strip()

    def content_at_last_tag(self, path: Path) -> bytes | None:
        name = path.relative_to(self.folder.resolve()).as_posix()
        return self._ask_git("cat-file", "blob", f"refs/tags/{self._last_tag}:./{name}").encode() or None

    def is_tracked(self, name: str) -> bool:
        return name in self._tracked_files

    def has(self, name: str) -> bool:
        """Tell whether a file exists inside the project, so that a configuration cannot have others read."""
        try:
            path = (self.folder / name).resolve()
            return path.is_relative_to(self.folder.resolve()) and path.is_file()
        except (OSError, ValueError, RuntimeError):
            return False

    def matching(self, *patterns: str) -> list[str]:
        found = (path.relative_to(self.folder).as_posix() for each in patterns for path in self.folder.glob(each))
        return sorted(filter(self.has, found))

    def files_below(self, folder: str) -> list[str]:
        is_inside = not folder.startswith(("/", "..")) and folder != "." and os.path.isdir(self.folder / folder)
        return self.matching(f"{glob.escape(folder)}/**/*") if is_inside else []

    def text(self, name: str) -> str:
        """Return a file's text, which is empty if there is no such file."""
        return read_text(self.folder / name, "the file", errors="replace") if self.has(name) else ""

    def value(self, name: str, *keys: str) -> Any:
        """Return what a file holds under `keys`, or None."""
        value = parse(read_text(self.folder / name, "the file", CONFIG_BYTES), name) if self.has(name) else None
        for key in keys:
            value = value.get(key) if isinstance(value, dict) else None
        return value

    def manifest(self, name: str) -> Manifest | None:
        """Read a manifest such as package.json. Return None if it is missing or empty."""
        root = self.folder.resolve()
        # `value` goes first, since its message for a broken file names the cure that fits `init`.
        is_data = name.endswith((".json", ".toml", ".yaml"))
        has_content = self.value(name) if is_data else self.text(name)
        return read_manifest(Sources(root), root / name) if has_content else None

    def states_version(self, name: str) -> bool:
        """Tell whether a file is a manifest in which its ecosystem finds the version."""
        manifest = self.manifest(name) if ecosystem_of(basename(name)) else None
        return bool(manifest and manifest.places)

    def version_in(self, name: str) -> str:
        """Return the version of a manifest, of a data file with a `version` key, or of a file that holds only that."""
        if name.endswith((".json", ".yaml", ".yml")):
            return str(self.value(name, "version") or "")
        if name.endswith(".toml"):
            manifest = self.manifest(name)
            return (manifest and manifest.version) or ""
        text = self.text(name).strip()
        return text if re.fullmatch(r"[0-9][\w.+-]*", text) else ""

    def package_name(self, manifest_name: str) -> str:
        manifest = self.manifest(manifest_name)
        return (manifest and manifest.name) or ""

    def settings(self, *places: tuple[str, ...]) -> Settings | None:
        """Return the settings in the first place that has any. A place is a file's name, then keys."""
        for name, *keys in places:
            if keys and keys[-1] not in self.text(name):
                continue
            if (values := self.value(name, *keys)) is not None:
                return Settings(values, name)
        return None

    def depends_on(self, package: str) -> bool:
        """Tell whether package.json installs or runs this package."""
        return bool(re.search(rf'(?:"|&& |npx ){re.escape(package)}["\s@]', self.text("package.json")))

    def ci_text(self) -> str:
        if self.outer:
            return self.outer.ci_text()
        return "\n".join(map(self.text, self.matching(*_CI_FILES)))

    def action_inputs(self, action: str) -> Iterator[Settings]:
        """Yield the inputs of each step of the GitHub workflows whose `uses` holds `action`."""
        for name in self.matching(_CI_FILES[0]):
            jobs = self.value(name, "jobs") if action in self.text(name) else None
            for job in jobs.values() if isinstance(jobs, dict) else ():
                steps = job.get("steps") if isinstance(job, dict) else None
                for step in steps if isinstance(steps, list) else ():
                    if isinstance(step, dict) and action in str(step.get("uses")):
                        yield Settings(step.get("with") or {}, name)
