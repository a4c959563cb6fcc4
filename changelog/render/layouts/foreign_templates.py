"""Checking that a template written for another tool finds here all that it reads."""

from collections.abc import Collection

import jinja2
from jinja2 import meta, nodes

from changelog.render.helpers import HELPER_FILTERS

_NAMES = {"version", "timestamp", "commits", "commit_parsers_groups", "forge"}
_METHODS = {"items", "keys", "values", "split", "splitlines", "strip", "rstrip", "lstrip", "replace", "startswith"}
_METHODS |= {"endswith", "lower", "upper", "title", "capitalize", "first", "last", "index", "index0", "length"}


def reads_only(template: str, fields: Collection[str]) -> bool:
    """Tell whether a template stands alone, has only filters that exist, and reads only these fields."""
    environment = jinja2.Environment(extensions=["jinja2.ext.loopcontrols"])
    environment.filters |= HELPER_FILTERS
    try:
        tree = environment.parse(template)
        undeclared = meta.find_undeclared_variables(tree)
    except (jinja2.TemplateError, RecursionError):
        return False
    return (
        undeclared <= _NAMES
        and not any(tree.find_all((nodes.Include, nodes.Import, nodes.FromImport, nodes.Extends)))
        and all(node.attr in fields or node.attr in _METHODS for node in tree.find_all(nodes.Getattr))
        and all(node.name in environment.filters for node in tree.find_all(nodes.Filter))
    )
