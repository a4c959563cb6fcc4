"""The presets that a file is laid over, and the engine of each template that comes from them."""

from collections.abc import Mapping, Sequence

from changelog.config.discover import Document, read_preset
from changelog.config.schema import Engine
from changelog.support.errors import ChangelogError


def layers_of(document: Document) -> list[Document]:
    """Return the presets that the document extends, the most basic first, and then the document."""
    layers = [document]
    while isinstance(layers[0].table, Mapping) and (name := layers[0].table.get("extends")) is not None:
        if not isinstance(name, str):
            raise ChangelogError(f'{layers[0].name}: `extends` must be the name of one preset, such as "default"')
        try:
            preset = read_preset(name, document.directory)
        except ChangelogError as error:
            raise ChangelogError(f"{layers[0].name}: `extends`: {error}") from None
        layers.insert(0, preset)
    return layers


def setter_of(layers: Sequence[Document], section: str, key: str) -> Document | None:
    """Return the layer whose value of the key counts."""
    return next((layer for layer in reversed(layers) if (layer.table.get(section) or {}).get(key) is not None), None)


def engine_of(layer: Document) -> Engine:
    """Return the engine that a layer's own templates are written for. It is not inherited."""
    named = (layer.table.get("changelog") or {}).get("engine")
    return "jinja2" if str(named).lower() == "jinja2" else "tera"


def engine_of_header_and_footer(layers: Sequence[Document]) -> Engine:
    """The two share an engine. Plain text reads alike in both, so one that holds template syntax decides."""
    parts = [(layer, part) for part in ("header", "footer") if (layer := setter_of(layers, "changelog", part))]
    dynamic = [layer for layer, part in parts if "{" in str(layer.table["changelog"][part])]
    deciding = dynamic or [layer for layer, _ in parts] or layers
    return engine_of(max(deciding, key=layers.index))
