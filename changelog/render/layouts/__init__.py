"""The filters behind the presets that continue another tool's notes; one file for each family of tools."""

from collections.abc import Callable
from importlib import import_module

_MODULES = {
    "commitizen_changes": "commitizen",
    "conventional_notes": "conventional_changelog",
    "escape_html": "raw_html",
    "fill": "python_semantic_release",
    "semantic_release_elements": "python_semantic_release",
    "version_number": "common",
}


def _on_first_use(name: str, module: str) -> Callable[..., object]:
    """Most runs use none of these filters, and should not pay for importing them."""

    def call(*arguments: object, **named: object) -> object:
        return getattr(import_module(f"{__name__}.{module}"), name)(*arguments, **named)

    return call


LAYOUT_FILTERS = {name: _on_first_use(name, module) for name, module in _MODULES.items()}
