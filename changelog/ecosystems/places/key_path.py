"""The version at a key path of a JSON, TOML or YAML file."""

from changelog.ecosystems.editing import Source, Target, parse_documents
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
}


def write_at_key(source: Source, target: Target, spelling: Spelling, key: str, format_: Format | None) -> bool:
    """Replace the version in each value that the JSONPath `key` selects."""
    import jsonpath

    format_ = format_ or _FORMATS.get(source.path.suffix.lower())
    if format_ is None:
        raise ChangelogError(
            f'the name of {source.name} does not tell its format; add format = "json", "toml" or "yaml"'
        )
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
