"""The version at a key path of a JSON, TOML, YAML or XML file."""

from changelog.ecosystems.editing import Source, Target, parse_documents
from changelog.ecosystems.editing.xpath import select
from changelog.ecosystems.places.text import version_in_value
from changelog.model.package import Format, Spelling
from changelog.support.errors import ChangelogError

_FORMATS: dict[str, Format] = {
    ".json": "json",
    ".jsonc": "json",
    ".toml": "toml",
    ".lock": "toml",
    ".yaml": "yaml",
    ".yml": "yaml",
    ".cff": "yaml",
    ".xml": "xml",
    ".csproj": "xml",
    ".fsproj": "xml",
    ".vbproj": "xml",
    ".props": "xml",
    ".targets": "xml",
    ".nuspec": "xml",
    ".vsixmanifest": "xml",
}


def write_at_key(source: Source, target: Target, spelling: Spelling, key: str, format_: Format | None) -> bool:
    """Replace the version in each value that `key` selects: a JSONPath, or for XML an XPath."""
    import jsonpath

    format_ = format_ or _FORMATS.get(source.path.suffix.lower())
    if format_ is None:
        raise ChangelogError(
            f'the name of {source.name} does not tell its format; add format = "json", "toml", "yaml" or "xml"'
        )
    if format_ == "xml":
        return _write_at_xpath(source, target, spelling, key)
    query = key if key.startswith(("$", "[")) else f"$.{key}"
    has_place = False
    for document in parse_documents(source, format_):
        if not isinstance(document.data, dict | list):
            continue
        try:
            matches = list(jsonpath.finditer(query, document.data))
        except jsonpath.JSONPathError as error:
            raise ChangelogError(
                f"bad key `{key}` for {source.name}: {error.args[0]}; write it like `tool.version` or `a[0]['b.c']`"
            ) from None
        for match in matches:
            value = document.text(*match.parts)
            part = None if value is None else version_in_value(value, (0, len(value)), target)
            if part is None:
                raise ChangelogError(
                    f"{source.name}: `{key}` is {match.obj!r:.60}; it must be text that holds a version"
                )
            document.replace(match.parts, target.version_for(source, spelling), part)
            has_place = True
    return has_place


def _write_at_xpath(source: Source, target: Target, spelling: Spelling, key: str) -> bool:
    places = select(source, key)
    for place in places:
        span = version_in_value(source.text, place.find_span(), target) if place else None
        if span is None:
            value = f"{place.text!r:.60}" if place else "an element without plain text"
            raise ChangelogError(f"{source.name}: `{key}` is {value}; it must be text that holds a version")
        source.replace(span, target.version_for(source, spelling))
    return bool(places)
