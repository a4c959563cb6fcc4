"""Tera's filters for lists and objects."""

from typing import Any

from changelog.model.context import MISSING, Node, lookup
from changelog.render.values import (
    TemplateFault,
    by_name,
    count,
    encoded,
    flag,
    is_number,
    is_object,
    items,
    joined,
    kind,
    number,
    printed,
    same,
    text,
    unescaped,
    wrong,
)
from changelog.support.limits import RANGE_ITEMS


def _path(attribute: object) -> list[str]:
    return [key for key in text(attribute, "attribute").split(".") if key]


def first(value: object, **_: object) -> object:
    return next(iter(items(value)), "")


def last(value: object, **_: object) -> object:
    return next(reversed(items(value)), "")


def nth(value: object, n: object = MISSING, **_: object) -> object:
    elements = items(value)
    return elements[count(n, "n")] if elements and count(n, "n") < len(elements) else ""


def join(value: object, sep: object = "", **_: object) -> str:
    return joined(items(value), unescaped(sep, "sep"))


def length(value: object, **_: object) -> int:
    if isinstance(value, str | list | dict | Node):
        return len(value.shown if isinstance(value, Node) else value)
    raise wrong(value, "text, a list or an object")


def reverse(value: object, **_: object) -> object:
    return value[::-1] if isinstance(value, str) else items(value)[::-1]


def _keys(elements: list[Any], attribute: object, allowed: tuple[type, ...], skip_missing: bool) -> list[Any]:
    path = _path(attribute)
    keys = [lookup(element, path) for element in elements]
    if keys[0] is MISSING or (not skip_missing and any(key is MISSING for key in keys)):
        raise TemplateFault(f"an item has no `{attribute}`; put `filter(attribute=...)` first")
    for key in keys:
        alike = type(key) is type(keys[0]) or (is_number(key) and is_number(keys[0]))
        if key is not MISSING and not (alike and type(key) in allowed):
            raise TemplateFault(
                f"{kind(keys[0])} cannot be compared with {kind(key)}; put `filter(attribute=...)` first"
            )
    return keys


def sort(value: object, attribute: object = "", **_: object) -> list[Any]:
    if not (elements := items(value)):
        return elements
    keys = _keys(elements, attribute, (str, int, float, bool, list), skip_missing=False)
    if isinstance(keys[0], list):
        keys = [len(key) for key in keys]
    return [elements[index] for index in sorted(range(len(keys)), key=keys.__getitem__)]


def unique(value: object, attribute: object = "", case_sensitive: object = False, **_: object) -> list[Any]:
    if not (elements := items(value)):
        return elements
    exact = flag(case_sensitive, "case_sensitive")
    firsts: dict[object, object] = {}
    for element, key in zip(elements, _keys(elements, attribute, (str, int, bool), skip_missing=True), strict=True):
        if key is not MISSING:
            firsts.setdefault(key.lower() if isinstance(key, str) and not exact else key, element)
    return list(firsts.values())


def group_by(value: object, attribute: object = MISSING, **_: object) -> dict[str, list[Any]]:
    """Group items by a field, in order of first appearance. Items without the field are left out."""
    groups: dict[str, list[Any]] = {}
    path = _path(attribute) if items(value) else []
    for item in items(value):
        key = lookup(item, path)
        if key is not None and key is not MISSING:
            groups.setdefault(key if isinstance(key, str) else encoded(key), []).append(item)
    return groups


def filter_(elements: object, /, attribute: object = MISSING, value: object = None, **_: object) -> list[Any]:
    path = _path(attribute) if items(elements) else []
    if value is None:
        return [item for item in items(elements) if (found := lookup(item, path)) is not None and found is not MISSING]
    return [item for item in items(elements) if same(lookup(item, path), value)]


def map_(value: object, attribute: object = MISSING, **_: object) -> list[object]:
    path = _path(attribute) if items(value) else []
    return [found for item in items(value) if (found := lookup(item, path)) is not None and found is not MISSING]


def slice_(value: object, start: object = 0, end: object = MISSING, **_: object) -> list[Any]:
    if not (elements := items(value)):
        return elements
    edges = number(start, "start"), len(elements) if end is MISSING else number(end, "end")
    low, high = (int(edge if edge >= 0 else max(0, len(elements) + edge)) for edge in edges)
    return elements[low:high]


def concat(value: object, with_: object = MISSING, **_: object) -> list[Any]:
    if with_ is MISSING:
        raise wrong(with_, "", "with")
    result = items(value) + (with_ if isinstance(with_, list) else [with_])
    if len(result) > RANGE_ITEMS:
        raise TemplateFault(f"a list grows past the limit of {RANGE_ITEMS:,} items")
    return result


def get(value: object, key: object = MISSING, default: object = MISSING, **_: object) -> object:
    name = text(key, "key")
    if not is_object(value):
        raise wrong(value, "an object")
    if (found := lookup(value, [name])) is MISSING and default is MISSING:
        raise TemplateFault(f"there is no key `{name}`; give `get` a `default`")
    return default if found is MISSING else found


def json_encode(value: object, pretty: object = False, **_: object) -> str:
    return encoded(value, pretty is True)


def as_str(value: object, **_: object) -> str:
    return printed(value)


LIST_FILTERS = by_name(
    *(as_str, concat, filter_, first, get, group_by, join, json_encode),
    *(last, length, map_, nth, reverse, slice_, sort, unique),
)
