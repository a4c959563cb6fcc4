"""CMake: the VERSION of `project()` in CMakeLists.txt. It takes numbers only, so a pre-release loses its label."""

import re

from changelog.ecosystems.editing import Place, Source, Sources
from changelog.ecosystems.protocol import Ecosystem, Manifest
from changelog.ecosystems.scripts import blank, version_file_named_in

_STRING_OR_COMMENT = r'(?s)("(?:[^"\\]|\\.)*")|#?\[(=*)\[.*?\]\2\]|#[^\n]*'
_COMMAND = r'(?s)\b(\w+)[ \t]*\(((?:"(?:[^"\\]|\\.)*"|[^()"])*)\)'
_ARGUMENT = r'(?s)"(?P<quoted>(?:[^"\\]|\\.)*)"|(?P<bare>[^\s"]+)'
_NUMBERS = r"[0-9]+(?:\.[0-9]+){0,3}"


class CMake(Ecosystem):
    manifest_names = ("CMakeLists.txt",)
    is_lenient = True

    def read(self, source: Source, sources: Sources) -> Manifest:
        code = re.sub(_STRING_OR_COMMENT, lambda found: found[1] or blank(found[0]), source.text)
        variables: dict[str, list[Place]] = {}
        for command in re.finditer(_COMMAND, code):
            arguments = re.compile(_ARGUMENT).finditer(code, *command.span(2))
            places = [Place.at(source, each.span(each.lastgroup or 0)) for each in arguments]
            name, words = command[1].lower(), [place.text for place in places]
            if name == "set" and len(words) > 1:
                variables[words[0]] = _resolve(places[1], variables)
            elif name == "file" and len(words) > 2 and words[0] in ("READ", "STRINGS"):
                path = re.sub(r"^\$\{CMAKE_\w+_DIR\}/", "", words[1])
                variables[words[2]] = version_file_named_in(f'"{path}"', source.path.parent, sources)
            elif name == "project" and "VERSION" in words[1:-1]:
                return Manifest(source, words[0], _resolve(places[words.index("VERSION", 1) + 1], variables))
        return Manifest(source, None, [])

    def spell(self, version: str) -> str | None:
        numbers = re.match(_NUMBERS, version)
        return numbers[0] if numbers else None


def _resolve(argument: Place, variables: dict[str, list[Place]]) -> list[Place]:
    if variable := re.fullmatch(r"\$\{([^${}]+)\}", argument.text):
        return variables.get(variable[1], [])
    return [argument] if re.fullmatch(_NUMBERS, argument.text) else []
