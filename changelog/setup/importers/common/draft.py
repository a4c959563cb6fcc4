"""The cliff.toml that an importer fills in."""

import re
from typing import Any

from changelog.config.discover import read_preset
from changelog.config.presets import built_in_folder
from changelog.setup.importers.common.patterns import tag_pattern
from changelog.setup.toml_text import assignment, comment

Table = dict[str, Any]

_TABLES = ("changelog", "git", "bump", "release")
_COMMENTS = {
    "changelog.file": "The file that `release` and `update` edit.",
    "changelog.body": "The preset's template, adapted to this project's notes.",
    "changelog.postprocessors": "Where the notes differ from the preset's.",
    "git.tag_pattern": "The tags that are releases.",
    "git.commit_parsers": "The sections of the notes. The first match wins; `skip` hides all but breaking changes.",
    "bump.rules": "The first rule that matches a commit says how far it raises the version.",
    "bump.breaking_always_bump_major": "false: before 1.0, a breaking change raises the minor.",
    "bump.features_always_bump_minor": "false: before 1.0, a feature raises the patch.",
    "bump.leave_zero_version": "The next release is 1.0.0, as allow_zero_version is off.",
    "bump.untagged_version": "The current version, which has no tag. It counts until a tag has reached it.",
    "release.version_files": "The files that `changelog release` writes the version into.",
}


class Draft:
    def __init__(self, preset: str) -> None:
        self.preset = preset
        self.source = ""
        """The file that the settings came from; empty for the tool's defaults."""
        self.packages: list[Table] = []
        self.left_out: list[str] = []
        """The settings that are not carried over."""
        self.remarks: list[str] = []
        """What else the user should know."""
        self.heading_is_known = False
        """Whether the tool's settings decide the heading, so that it is not copied from the changelog."""
        self._values: dict[str, Any] = {}

    def inherited(self, key: str) -> Any:
        """Return the preset's value of a dotted key, or None."""
        section, name = key.split(".")
        preset: str | None = self.preset
        while preset:
            table = read_preset(preset, built_in_folder()).table
            if name in table.get(section, {}):
                return table[section][name]
            preset = table.get("extends")
        return None

    def get(self, key: str) -> Any:
        return self._values[key] if key in self._values else self.inherited(key)

    def set(self, key: str, value: object, default: object = None) -> None:
        """Set a dotted key, unless the preset has that value. `default` applies if the preset has none."""
        inherited = self.inherited(key)
        if value == (default if inherited is None else inherited):
            self._values.pop(key, None)
        else:
            self._values[key] = value

    def append(self, key: str, *items: object) -> None:
        if items:
            self.set(key, [*(self.get(key) or ()), *items])

    def edit_body(self, old: str, new: str) -> None:
        body = self.get("changelog.body")
        assert old in body, old
        self.set("changelog.body", body.replace(old, new))

    def set_changelog_file(self, path: str) -> None:
        self.set("changelog.file", path.removeprefix("./"))

    def set_header(self, text: str) -> None:
        """Set the text above the releases in a new changelog."""
        text = text.strip() + "\n"
        self.set("changelog.header", text.replace("{", '{{ "{" }}') if re.search(r"\{[{%#]", text) else text)

    def set_tags(self, prefix: str, suffix: str = "") -> None:
        """Set the tag pattern and the first tag, for tags with the version between `prefix` and `suffix`."""
        self.set("git.tag_pattern", tag_pattern(prefix, suffix))
        first = str(self.get("bump.initial_tag") or "0.1.0").removeprefix("v")
        self.set("bump.initial_tag", prefix + first + suffix, default="0.1.0")

    def set_commit_message(self, message: str, placeholder: str, ours: dict[str, str]) -> bool:
        """Translate and set the message of the release commit, and tell whether that could be done.

        `placeholder` matches one of the tool's, with its name in the last group that matches. `ours` maps those names.
        """
        names = {found[found.lastindex or 0] for found in re.finditer(placeholder, message)}
        if not message.strip() or not names <= ours.keys() or re.search(r"[{}]|<%", re.sub(placeholder, "", message)):
            return False
        translated = re.sub(placeholder, lambda found: ours[found[found.lastindex or 0]], message)
        self.set("release.commit_message", translated)
        return True

    def text(self, tool: str) -> str:
        lines = [comment(f"Continues the releases of {tool}, from {self.source or 'its defaults'}.")]
        if self.left_out:
            lines += [comment("Not carried over:"), *(comment(f"  {name}") for name in self.left_out)]
        lines += [comment(f"`changelog init {self.preset} --config FILE` shows what this file builds on.")]
        lines += [assignment("extends", self.preset)]
        values = self._values
        if "changelog.body" in values or "{" in values.get("changelog.header", ""):
            values = {"changelog.engine": "jinja2", **values}
        for table in _TABLES:
            keys = [key for key in values if key.startswith(f"{table}.")]
            lines += ["", f"[{table}]"] if keys else []
            for key in keys:
                lines += [comment(_COMMENTS[key])] if key in _COMMENTS else []
                lines += [assignment(key.partition(".")[2], values[key])]
        for package in self.packages:
            lines += ["", "[[package]]", *(assignment(key, value) for key, value in package.items())]
        return "\n".join(lines) + "\n"
