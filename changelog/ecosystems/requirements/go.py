"""Go: a `require` of a module that `replace` or go.work ties to a folder of the repository."""

import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from changelog.ecosystems.editing import Source
from changelog.ecosystems.go import GoModule, read_go_module
from changelog.ecosystems.requirements.model import Changes, Requirement
from changelog.ecosystems.requirements.protocol import Linker, whole
from changelog.ecosystems.requirements.tree import folder_at

_WORD = re.compile(r'//.*|"[^"\n]*"|`[^`\n]*`|=>|[()]|(?:(?!//|=>)[^\s()])+')
# What Go writes for a module that only a `replace` supplies.
_PLACEHOLDER = re.compile(r"v[0-9]+\.0\.0-00010101000000-000000000000|v0\.0\.0")


class GoLinker(Linker):
    manifest_name = "go.mod"
    lock_names = ("go.sum",)
    other_names = ("go.work", "modules.txt")

    def find(self) -> Iterator[Requirement]:
        shared: dict[Path | None, dict[str, Path]] = {}
        for top in self.tree.folders_with("go.work"):
            if work := self.tree.open(top, "go.work"):
                used = [folder_at(top, _text(words[0])) for words in _directives(work, "use")]
                links = {module.path: each for each in used if (module := self._module(each))} | _replacements(work)
                shared.update(dict.fromkeys(used, links))
        for folder in self.tree.folders_with("go.mod"):
            if not (source := self.tree.open(folder, "go.mod")):
                continue
            replacements = _replacements(source)
            for words in _directives(source, "require"):
                name, text = _text(words[0]), _text(words[-1])
                dependency = shared.get(folder, {}).get(name) or replacements.get(name)
                module = self._module(dependency) if dependency else None
                if dependency and module and module.path == name:
                    yield Requirement(
                        folder=folder,
                        file=source.name,
                        dependency=dependency,
                        name=name,
                        text=text,
                        is_development=False,
                        dependency_version=None,
                        syntax="go",
                        range_span=None if _PLACEHOLDER.fullmatch(text) else whole(text),
                        write_range=partial(_write_version, source, words[-1], name),
                        manifest_name=self.manifest_name,
                    )

    def _module(self, folder: Path) -> GoModule | None:
        return read_go_module(self.tree.sources, folder) if self.tree.open(folder, "go.mod") else None

    def takes_version_from_tag(self, folder: Path, version: str) -> bool:
        module, major = self._module(folder), version.partition(".")[0]
        return bool(module and major.isdecimal() and module.accepts(int(major)))

    def write_locks(self, changes: Changes) -> None:
        for folder, raised in changes.raised.items():
            source = self.tree.open(folder, "go.mod")
            # A replaced module has no checksum. That of any other can be had only once its tag is pushed.
            if source and any(requirement.name not in _replacements(source) for requirement, _ in raised):
                self.tree.warn_of_stale_lock(folder, "go.sum", "go mod tidy")
            if self.tree.has(folder / "vendor", "modules.txt"):
                self.tree.warn_of_stale_lock(folder, "vendor/modules.txt", "go mod vendor")


def _write_version(source: Source, word: re.Match[str], module: str, version: str) -> None:
    """Write the version in the `require`, and in a `replace` that holds for the old version alone."""
    source.replace(word.span(), version)
    for words in _directives(source, "replace"):
        if [_text(each) for each in words[:2]] == [module, _text(word)]:
            source.replace(words[1].span(), version)


def _replacements(source: Source) -> dict[str, Path]:
    """Return the folder that replaces each module."""
    pairs = [(_text(words[0]), _text(words[-1])) for words in _directives(source, "replace")]
    return {module: folder_at(source.path.parent, path) for module, path in pairs if path.startswith((".", "/"))}


def _directives(source: Source, verb: str) -> Iterator[list[re.Match[str]]]:
    """Yield the words of each directive with this verb, whether it stands alone or in a block."""
    block = None
    for line in re.finditer(r".+", source.text):
        words = [word for word in _WORD.finditer(source.text, *line.span()) if not word[0].startswith("//")]
        if not words:
            continue
        if words[-1][0] in ("(", ")"):
            block = words[0][0] if words[-1][0] == "(" else None
        elif block == verb:
            yield words
        elif block is None and words[0][0] == verb and words[1:]:
            yield words[1:]


def _text(word: re.Match[str]) -> str:
    return word[0].strip('"`')
