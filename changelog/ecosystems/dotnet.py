""".NET: the version properties of project files, and of the files that those import."""

import os
import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from changelog.ecosystems.build_files import BuildTool, Declaration
from changelog.ecosystems.editing import Place, Source, Sources, Span, Target
from changelog.ecosystems.editing.spelling import spell
from changelog.ecosystems.editing.xml_file import Element, parse_xml
from changelog.support.errors import ChangelogError

_VERSION_FROM_TAG = {"minver", "gitversion.msbuild", "gitversiontask", "nerdbank.gitversioning"}
_SHARED_FILES = ("Directory.Build.props", "Directory.Packages.props")
_SOURCE_FOLDERS = ("src", "source", "sources")
_THREE_NUMBERS = re.compile(r"[0-9]+\.[0-9]+\.[0-9]+")


class DotNet(BuildTool):
    manifest_names = ("*.csproj", "*.fsproj", "*.vbproj", "Directory.Build.props")

    def spell(self, version: str) -> str:
        return spell(version, "semver") or version  # NuGet also takes four numbers.

    def takes_version_from_tag(self, source: Source, sources: Sources) -> bool:
        shared = [each for name in _SHARED_FILES if (each := sources.nearest(source.path.parent, name))]
        items = [item for file in (source, *shared) for item in parse_xml(file).find_all("Project", "ItemGroup", "*")]
        references = [item for item in items if item.name in ("PackageReference", "GlobalPackageReference")]
        return any((item.attribute("Include") or "").lower() in _VERSION_FROM_TAG for item in references)

    def declarations(self, source: Source, sources: Sources) -> list[Declaration]:
        project = parse_xml(source).children[0]
        whole = [*_literals(project, "Version"), *_literals(project, "PackageVersion")]
        found = [Declaration(place.text, [place]) for place in whole]
        label = _fixed_suffix(project)
        for place in _literals(project, "VersionPrefix"):
            if place.find_span() not in [each.find_span() for each in whole]:
                found.append(Declaration(place.text + (f"-{label.text}" if label else ""), [place], label))
        numeric = _spans_in_assembly_versions(project)
        return [
            each._replace(
                numeric_copies=_numeric_copies(project, each.version),
                is_numeric=each.places[0].find_span() in numeric,
            )
            for each in found
        ]

    def build_files(self, target: Target) -> list[Path]:
        folders = [target.folder]
        # Below a package at the top of the repository lie the other packages.
        if not (target.package and target.folder == target.sources.root):
            for child in _subfolders(target.folder):
                folders.append(child)
                if child.name.lower() in _SOURCE_FOLDERS:
                    folders += [each for below in _subfolders(child) for each in (below, *_subfolders(below))]
        paths = [path for folder in folders for name in self.manifest_names for path in sorted(folder.glob(name))]
        for path in paths:  # The list grows, since an imported file may import others.
            with suppress(ChangelogError):  # It is reported when the versions are read.
                paths += [each for each in _imports(path, target) if each not in paths]
        return paths

    def is_main_version(self, declaration: Declaration, found: Sequence[Declaration], target: Target) -> bool:
        folder = declaration.places[0].source.path.parent
        if folder == target.folder:
            return True
        is_in_sources = any(folder.is_relative_to(target.folder / name) for name in _SOURCE_FOLDERS)
        is_only_version = all(each.version == declaration.version for each in found)
        return is_only_version and (is_in_sources or any(target.folder.glob("*.sln*")))


def _subfolders(folder: Path) -> list[Path]:
    """Return the folders in `folder`, except hidden ones, links and other repositories."""
    _, names, _ = next(os.walk(folder), ("", [], []))
    paths = [folder / name for name in sorted(names) if not name.startswith(".")]
    return [path for path in paths if not (path.is_symlink() or os.path.exists(path / ".git"))]


def _imports(path: Path, target: Target) -> list[Path]:
    """Return the project's own files that a file imports."""
    source = target.sources.open(path)
    found = []
    for element in parse_xml(source).find_all("Project", "Import") if source else ():
        written = (element.attribute("Project") or "").replace("\\", "/")
        # A path that begins with an expression starts in this folder or in one above it.
        expression, _, name = written.rpartition(")")
        folders = path.parents if expression else [path.parent]
        candidates = [Path(os.path.realpath(folder / name.lstrip("/"))) for folder in folders]
        found += [each for each in candidates if each.is_relative_to(target.folder) and os.path.isfile(each)][:1]
    return found


def _properties(project: Element, name: str) -> list[Element]:
    return [each for each in project.find_all("PropertyGroup", "*") if each.name.lower() == name.lower()]


def _literals(project: Element, name: str, followed: tuple[str, ...] = ()) -> list[Place]:
    """Return the places that give a property its value, following `$(Other)` within the file."""
    places = []
    for element in _properties(project, name):
        other = re.fullmatch(r"\$\((\w+)\)", element.text)
        if other and other[1].lower() not in (*followed, "version", "versionprefix"):
            places += _literals(project, other[1], (*followed, other[1].lower()))
        elif element.place and "$" not in element.text:
            places.append(element.place)
    return places


def _fixed_suffix(project: Element) -> Place | None:
    """Return the VersionSuffix that every build gets. One with a condition is the build's own affair."""
    for group in project.find_all("PropertyGroup"):
        for suffix in group.find_all("VersionSuffix"):
            if not (group.attribute("Condition") or suffix.attribute("Condition") or "$" in suffix.text):
                return suffix.place
    return None


def _spans_in_assembly_versions(project: Element) -> list[Span]:
    """Return where the properties stand that AssemblyVersion and FileVersion are made of."""
    names = ["assemblyversion", "fileversion"]
    spans = []
    for name in names:  # The list grows, since a property may be made of others.
        for element in _properties(project, name):
            names += [each for each in re.findall(r"\$\((\w+)\)", element.text.lower()) if each not in names]
            if element.place:
                spans.append(element.place.find_span())
    return spans


def _numeric_copies(project: Element, version: str) -> list[Place]:
    """Return the first three numbers of AssemblyVersion and FileVersion, where they are those of `version`."""
    own = _THREE_NUMBERS.match(version)
    copies = []
    for element in (*_properties(project, "AssemblyVersion"), *_properties(project, "FileVersion")):
        if own and element.place and f"{element.text}.".startswith(f"{own[0]}."):
            start, _ = element.place.find_span()
            copies.append(Place.at(project.source, (start, start + own.end())))
    return copies
