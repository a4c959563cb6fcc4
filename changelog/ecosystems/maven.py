"""Maven: pom.xml, its modules, and the properties that their version is made of."""

import re
from collections.abc import Iterator
from pathlib import Path

from changelog.ecosystems.build_files import BuildTool, Declaration
from changelog.ecosystems.editing import Place, Source, Sources
from changelog.ecosystems.editing.xml_file import Element, parse_xml
from changelog.ecosystems.protocol import Manifest

_VERSION_FROM_TAG = {
    "jgitver-maven-plugin",
    "maven-git-versioning-extension",
    "git-versioner-maven-extension",
    "git-versioner-maven-plugin",
    "ci-friendly-flatten-maven-plugin",
}
_PROPERTY = re.compile(r"\$\{([^}]+)\}")

Coordinates = tuple[str | None, str | None]


class Maven(BuildTool):
    manifest_names = ("pom.xml",)

    def read(self, source: Source, sources: Sources) -> Manifest:
        project = _project(source)
        inherits = bool(project.find_all("parent") and not project.places_at("version"))
        inherits |= bool(_PROPERTY.match(project.text_at("version") or ""))
        return super().read(source, sources)._replace(name=project.text_at("artifactId"), inherits_version=inherits)

    def takes_version_from_tag(self, source: Source, sources: Sources) -> bool:
        tools = _project(source).find_all("build", "*", "*", "artifactId")
        if extensions := sources.nearest(source.path.parent, ".mvn/extensions.xml"):
            tools += _project(extensions).find_all("extension", "artifactId")
        return any(tool.text in _VERSION_FROM_TAG for tool in tools)

    def declarations(self, source: Source, sources: Sources) -> list[Declaration]:
        root = _project(source)
        own = _own_version(root, sources)
        if not own:
            return []
        versions = {own.version, root.text_at("version")}
        poms = list(_with_modules(root, sources, set()))
        released = _released_modules(poms, versions)
        elements = [pom for pom in poms if _coordinates(pom) in released]
        for pom in poms:
            references = [*pom.find_all("parent"), *_dependencies(pom)]
            others = released - {_coordinates(pom)}
            elements += [each for each in references if _coordinates(each, pom) in others]
        copies = [place for each in elements for place in each.places_at("version") if place.text == own.version]
        # A literal copy holds the whole version, so it cannot share a declaration whose label stands apart.
        if own.label and copies:
            return [own, Declaration(own.version, copies)]
        return [own._replace(places=[*own.places, *copies])]


def _project(source: Source) -> Element:
    return parse_xml(source).children[0]


def _own_version(project: Element, sources: Sources) -> Declaration | None:
    """Find where the version is defined, also if it is `${revision}` or `${revision}${sha1}${changelist}`."""
    place, label = next(iter(project.places_at("version")), None), None
    followed = set()
    while place and re.fullmatch(f"(?:{_PROPERTY.pattern})+", place.text) and place.text not in followed:
        followed.add(place.text)
        first, *others = [_definitions(name, project, sources) for name in _PROPERTY.findall(place.text)]
        label = next((each[0] for each in others if each and each[0].text == "-SNAPSHOT"), label)
        place = first[0] if first else None
    if not place or "${" in place.text:
        return None
    return Declaration(place.text + (label.text if label else ""), [place], label)


def _definitions(name: str, project: Element, sources: Sources) -> list[Place]:
    """Return the places that set a property, the strongest first."""
    places = project.places_at("properties", name)
    if config := sources.open(project.source.path.parent / ".mvn/maven.config"):
        option = rf"""(?m)^[^#\n]*?(?<!\S)(?:-D\s*|--define[=\s]+)["']?{re.escape(name)}=["']?([^\s"']*)"""
        for found in re.finditer(option, config.text):
            places.insert(0, Place.at(config, found.span(1)))
    return places


def _with_modules(project: Element, sources: Sources, seen: set[Path]) -> Iterator[Element]:
    seen.add(project.source.path)
    yield project
    for section in _sections(project):
        for module in (*section.find_all("modules", "module"), *section.find_all("subprojects", "subproject")):
            path = (project.source.path.parent / module.text).resolve()
            if not path.is_relative_to(sources.root) or (path / ".git").exists():
                continue  # It belongs to another repository.
            source = sources.open(path / "pom.xml" if path.is_dir() else path)
            if source and source.path not in seen:
                yield from _with_modules(_project(source), sources, seen)


def _released_modules(poms: list[Element], versions: set[str | None]) -> set[Coordinates]:
    """Return the modules that state the project's version, or inherit it from one that does."""
    released = {_coordinates(pom) for pom in poms if pom.text_at("version") in versions - {None}}
    heirs = [pom for pom in poms if not pom.text_at("version") and pom.text_at("parent", "version") in versions]
    for _ in heirs:  # A parent may be listed after its children.
        for pom in heirs:
            if any(_coordinates(parent) in released for parent in pom.find_all("parent")):
                released.add(_coordinates(pom))
    return released


def _sections(project: Element) -> list[Element]:
    return [project, *project.find_all("profiles", "profile")]


def _dependencies(project: Element) -> Iterator[Element]:
    for section in _sections(project):
        yield from section.find_all("dependencies", "dependency")
        yield from section.find_all("dependencyManagement", "dependencies", "dependency")


def _coordinates(element: Element, pom: Element | None = None) -> Coordinates:
    group = element.text_at("groupId") or element.text_at("parent", "groupId")
    if pom and group == "${project.groupId}":
        group = _coordinates(pom)[0]
    return group, element.text_at("artifactId")
