"""Gradle: gradle.properties, and a literal `version` of the project in its build script."""

import re
from collections.abc import Iterator

from changelog.ecosystems.build_files import BuildTool, Declaration
from changelog.ecosystems.editing import Place, Source, Sources

_SCRIPTS = ("build.gradle", "build.gradle.kts")
_VERSION_FROM_TAG = re.compile(
    r"axion-release|nebula\.release|palantir\.git-version|jgitver|ajoberstar\.reckon|qoomon\.git-versioning"
    r"|shipkit-auto-version|git-sensitive-semantic-versioning"
)
_PROPERTY = re.compile(
    r"""(?m)(?<!\\\n)^[ \t]*(?:version|VERSION_NAME)(?:[ \t]*[=:][ \t]*|[ \t]+)["']?([\w.+-]+)["']?[ \t]*$"""
)
_TOKEN = re.compile(
    r"""
      (?P<comment> //[^\n]* | /\*.*?\*/ )
    | "{3}.*?"{3} | '{3}.*?'{3}
    | "(?: \\. | \$\{[^}\n]*+\} | [^"\\\n] )*+" | '(?: \\. | [^'\\\n] )*+'
    | [\w.]+ | [^ \t]
    """,
    re.VERBOSE | re.DOTALL,
)
_ASSIGNMENT = re.compile(
    r"""(?:project\.|rootProject\.)?(?:version[ \t]*=?|setVersion)\s*\(?(["'])(?P<version>[\w.+-]+)\1\)?"""
    r"[ \t]*(?:[\n;}]|//|/\*|$)"
)
_PROJECT_BLOCKS = {"allprojects", "subprojects"}


class Gradle(BuildTool):
    manifest_names = ("gradle.properties", *_SCRIPTS)
    is_lenient = True

    def takes_version_from_tag(self, source: Source, sources: Sources) -> bool:
        names = (*_SCRIPTS, "settings.gradle", "settings.gradle.kts")
        scripts = [script for name in names for script in sources.matching(source.path.parent, name)]
        return any(_VERSION_FROM_TAG.search(token[0]) for script in scripts for token in _tokens(script))

    def declarations(self, source: Source, sources: Sources) -> list[Declaration]:
        if source.path.suffix == ".properties":
            places = [Place.at(source, found.span(1)) for found in _PROPERTY.finditer(source.text)]
        else:
            places = list(_assigned_versions(source))
        return [Declaration(place.text, [place]) for place in places]


def _tokens(script: Source) -> Iterator[re.Match[str]]:
    return (token for token in _TOKEN.finditer(script.text) if not token["comment"])


def _assigned_versions(script: Source) -> Iterator[Place]:
    """Yield the versions that statements assign at the top level, or for all projects."""
    blocks: list[str] = []
    previous = "\n"
    for token in _tokens(script):
        if token[0] in ("{", "(", "["):
            blocks.append(previous)
        elif token[0] in ("}", ")", "]"):
            del blocks[-1:]
        elif previous in ("\n", ";", "{") and _PROJECT_BLOCKS.issuperset(blocks):
            found = _ASSIGNMENT.match(script.text, token.start())
            if found:
                yield Place.at(script, found.span("version"))
        previous = token[0]
