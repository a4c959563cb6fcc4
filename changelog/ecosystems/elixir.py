"""Elixir: the `version:` of `project/0` in mix.exs, or the attribute, function or file that this names."""

import re

from changelog.ecosystems.editing import Place, Source, Sources
from changelog.ecosystems.protocol import Ecosystem, Manifest
from changelog.ecosystems.scripts import version_file_named_in, without_comments

_DEFINITION = r"\bdefp?\s+{}(?:\(\))?(?:\s+do\b|,\s*do:)\s*"


class Elixir(Ecosystem):
    manifest_names = ("mix.exs",)
    is_lenient = True

    def read(self, source: Source, sources: Sources) -> Manifest:
        code = without_comments(source.text)
        options = _project_options(code)
        name = re.match(r":(\w+)", code[options["app"] :]) if "app" in options else None
        places = _resolve(source, code, options["version"], sources) if "version" in options else []
        return Manifest(source, name[1] if name else None, places)


def _project_options(code: str) -> dict[str, int]:
    """Return where each value of the project's keyword list starts. Nested lists, such as `releases:`, are left out."""
    project = re.search(_DEFINITION.format("project"), code)
    options: dict[str, int] = {}
    depth = 0
    tokens = re.compile(r'"(?:[^"\\]|\\.)*"|(\w+):\s+|[\[\]{}]|\bdefp?\b')
    for token in tokens.finditer(code, project.end()) if project else ():
        if token[0] in ("def", "defp"):
            break
        depth += (token[0] in ("[", "{")) - (token[0] in ("]", "}"))
        if token[1] and depth == 1:
            options.setdefault(token[1], token.end())
    return options


def _resolve(source: Source, code: str, start: int, sources: Sources, steps: int = 5) -> list[Place]:
    """Follow the expression at `start` to the text of the version."""
    if literal := re.compile(r'"([^"#\n]*)"(?!\s*(?:\|>|<>))').match(code, start):
        return [Place.at(source, literal.span(1))]
    definition = None
    if attribute := re.compile(r"@\w+").match(code, start):
        definition = re.search(rf"(?m)^\s*{attribute[0]}[ (]\s*", code)
    elif function := re.compile(r"([a-z_]\w*)\(\)").match(code, start):
        definition = re.search(_DEFINITION.format(function[1]), code)
    if definition and steps:
        return _resolve(source, code, definition.end(), sources, steps - 1)
    pipeline = re.compile(r".*(?:\n\s*\|>.*)*").match(code, start)
    if pipeline and "File.read" in pipeline[0]:
        return version_file_named_in(pipeline[0], source.path.parent, sources)
    return []
