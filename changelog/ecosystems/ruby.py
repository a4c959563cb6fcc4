"""Ruby: a gemspec, the constant or file that it takes its version from, and Gemfile.lock."""

import re
from collections.abc import Iterator
from pathlib import Path

from changelog.ecosystems.editing import Place, Source, Sources, Target
from changelog.ecosystems.protocol import Ecosystem, Manifest
from changelog.ecosystems.scripts import open_named, version_file_named_in, without_comments

_LITERAL = r"""["']([^"'#\n]*)["'](?:\.freeze|\.dup)?[^\S\n]*(?=$|[;}\x1a]|\s(?:unless|if)\b)"""


class Ruby(Ecosystem):
    manifest_names = ("*.gemspec", "version.rb")
    lock_names = ("Gemfile.lock",)
    is_lenient = True

    def find_manifests(self, folder: Path, sources: Sources) -> list[Manifest]:
        """Read the gemspecs. A version.rb counts only if one of them names it, or if it is listed."""
        return [self.read(source, sources) for source in sources.matching(folder, "*.gemspec")]

    def read(self, source: Source, sources: Sources) -> Manifest:
        if source.path.suffix == ".rb":
            return Manifest(source, None, _constant(source, "VERSION"))
        code = without_comments(source.text)
        block = re.search(r"""Specification\.new\b(?:[ (]*["']([\w.-]+)["'])?.*?\|\s*(\w+)\s*\|""", code)
        if not block:
            return Manifest(source, None, [])
        named = re.search(rf"""\b{block[2]}\.name\s*=\s*["']([\w.-]+)["']""", code)
        name = named[1] if named else block[1] or source.path.stem
        version = re.search(rf"\b{block[2]}\.version\s*=\s*", code)
        return Manifest(source, name, _resolve(source, code, version.end(), name, sources) if version else [])

    def spell(self, version: str) -> str | None:
        """RubyGems takes a version with a letter for a pre-release, and has no hyphen and no build metadata."""
        dotted = re.sub(r"^([0-9.]+)-(?=[0-9])", r"\1.pre.", version.partition("+")[0]).replace("-", ".")
        return dotted if re.fullmatch(r"[0-9]+(\.[0-9A-Za-z]+)*", dotted) else None

    def write_lock(self, source: Source, manifest: Manifest, target: Target) -> bool:
        if not manifest.name or not manifest.places:
            return False
        # A platform may follow the version, after a hyphen.
        entry = re.compile(rf"(?m)^(?: {{2}}| {{4}}){re.escape(manifest.name)} \(([0-9][^-)]*)[^)]*\)[ \t]*$")
        sections = list(re.finditer(r"(?m)^\ufeff?(PATH|CHECKSUMS)[ \t]*\n(?: .*\n?)*", source.text))
        entries = [(each[1], found) for each in sections for found in entry.finditer(source.text, *each.span())]
        if not any(section == "PATH" for section, _ in entries):
            return False
        for _, found in entries:
            if not source.is_edited(found.span(1)):
                source.replace(found.span(1), self.new_text(manifest.places[0], target))
        return True


def _resolve(gemspec: Source, code: str, start: int, name: str, sources: Sources) -> list[Place]:
    """Follow the expression at `start` to the text of the version."""
    variable = re.compile(r"(?m)([a-z_]\w*)\s*$").match(code, start)
    if variable and (assignment := re.search(rf"(?m)^\s*{variable[1]}\s*=\s*", code)):
        start = assignment.end()
    if literal := re.compile(_LITERAL, re.MULTILINE).match(code, start):
        return [Place.at(gemspec, literal.span(1))]
    expression = code[start:].partition("\n")[0]
    if re.search(r"\.read\b", expression) and (
        places := version_file_named_in(expression, gemspec.path.parent, sources)
    ):
        return places
    # The constant is named as such, or in a pattern with which the gemspec searches a file.
    constant = re.match(r"(?:::)?((?:[A-Z]\w*::)*[A-Z]\w*)(?:\.dup|\.to_s|\.freeze)*\s*(?:$|[;}])", expression)
    constant = constant or re.search(r"(\b[A-Z_]*VERSION)(?: |\\s[*+]?)*=", expression)
    if not constant:
        return []
    candidates = (_constant(file, constant[1]) for file in _loaded_files(gemspec, code, name, sources))
    return next(filter(None, candidates), [])


def _loaded_files(gemspec: Source, code: str, name: str, sources: Sources) -> Iterator[Source]:
    """Yield the gemspec, the project's files that it loads, and the usual home of a gem's version."""
    yield gemspec
    folder = gemspec.path.parent
    lines = re.findall(r"(?m)^.*\b(?:require|require_relative|load|read)\b.*", code)
    paths = [path for line in lines for path in re.findall(r"""["'](?:\.\./|#\{\w+\}/)?([\w./-]+)["']""", line)]
    for path in (*paths, f"{name}/version", f"{name.replace('-', '/')}/version"):
        for base in (folder, folder / "lib"):
            if file := open_named(sources, base / f"{path.removesuffix('.rb')}.rb"):
                yield file


def _constant(source: Source, qualified_name: str) -> list[Place]:
    """Return the place of a constant such as `Tiles::VERSION`. Of several, the least nested one counts."""
    *modules, name = qualified_name.split("::")
    code = without_comments(source.text)
    assignment = rf"(?m)(?:^|;)([ \t]*)(?:[\w:]+ *= *)*((?:\w+::)*){name}\s*(?:\|\|)?=\s*(?:[A-Z_]+ *= *)*{_LITERAL}"
    found = [each for each in re.finditer(assignment, code) if not modules or modules[-1] in _owner(code, each)]
    return [Place.at(source, min(found, key=lambda each: len(each[1])).span(3))] if found else []


def _owner(code: str, assignment: re.Match[str]) -> list[str]:
    """Return the names of the module that an assignment stands in, going by the indentation."""
    opened = re.findall(r"(?m)^([ \t]*)(?:module|class)\s+([\w:]+)", code[: assignment.start()])
    around = [name for indent, name in opened if len(indent) < len(assignment[1])] or [name for _, name in opened]
    return str(assignment[2] or (around[-1] if around else "")).split("::")
