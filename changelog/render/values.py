"""Templates see JSON-like values. These are the checks and conversions that filters share."""

import json
import math
from collections.abc import Callable, Iterator
from typing import Any

from changelog.model.context import MISSING, Commit, Node, fields_of
from changelog.support.limits import VALUE_SIZE


class TemplateFault(Exception):
    """Something went wrong while rendering. Whoever catches it adds the place."""


def kind(value: object) -> str:
    if value is None:
        return "null"
    if isinstance(value, bool):
        return "a boolean"
    names = {str: "text", int: "a whole number", float: "a fraction", list: "a list"}
    return next((name for type_, name in names.items() if isinstance(value, type_)), "an object")


def wrong(value: object, wanted: str, argument: str = "") -> TemplateFault:
    if value is MISSING:
        return TemplateFault(f"the argument `{argument}` is missing")
    if fail_with_its_name := getattr(value, "_fail_with_undefined_error", None):  # A variable that Jinja2 lacks.
        fail_with_its_name()
    cure = "; guard it with `if` or `default`" if value is None else ""
    return TemplateFault(f"{f'`{argument}`' if argument else 'the value'} must be {wanted}, not {kind(value)}{cure}")


def text(value: object, argument: str = "") -> str:
    if isinstance(value, str):
        return value
    raise wrong(value, "text", argument)


def items(value: object, argument: str = "") -> list[Any]:
    if isinstance(value, list):
        return value
    if isinstance(value, tuple | Iterator):  # What Jinja2's own filters give.
        return list(value)
    raise wrong(value, "a list", argument)


def as_commit(value: object) -> Commit:
    if isinstance(value, Commit):
        return value
    raise wrong(value, "a commit")


def flag(value: object, argument: str = "") -> bool:
    if isinstance(value, bool):
        return value
    raise wrong(value, "true or false", argument)


def is_number(value: object) -> bool:
    return type(value) in (int, float)


def number(value: Any, argument: str = "") -> float:
    if is_number(value):
        return value  # type: ignore[no-any-return]
    raise wrong(value, "a number", argument)


def integer(value: object, argument: str = "") -> int:
    if type(value) is int:
        return value
    raise wrong(value, "a whole number", argument)


def count(value: object, argument: str = "") -> int:
    if type(value) is int and value >= 0:
        return value
    raise wrong(value, "a whole number that is not negative", argument)


def is_object(value: object) -> bool:
    return isinstance(value, dict | Node)


def members(value: object) -> dict[str, Any]:
    """An object's fields in key order, which is how Tera holds them."""
    if not isinstance(value, dict | Node):
        raise wrong(value, "an object")
    fields = fields_of(value) if isinstance(value, Node) else value
    return {key: fields[key] for key in sorted(fields)}


def unescaped(pattern: object, argument: str) -> str:
    """Turn `\\n` and `\\t` into their characters, as some filters do although Tera's strings have no escapes."""
    return text(pattern, argument).replace("\\n", "\n").replace("\\t", "\t")


def within_limit(size: int) -> None:
    if size > VALUE_SIZE:
        raise TemplateFault(f"a value grows past the limit of {VALUE_SIZE:,} characters")


def same(left: Any, right: Any) -> bool:
    """Equality as in JSON, where true is not 1 and 1 is not 1.0."""
    if left is right:
        return True
    if isinstance(left, list):
        return isinstance(right, list) and len(left) == len(right) and all(map(same, left, right))
    if is_object(left) and is_object(right):
        left, right = members(left), members(right)
        return list(left) == list(right) and all(map(same, left.values(), right.values()))
    return type(left) is type(right) and left == right


def printed(value: object) -> str:
    if isinstance(value, str):
        return value
    if value is None:
        return ""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, float):
        from decimal import Decimal

        return f"{Decimal(repr(value)):f}".removesuffix(".0")
    if isinstance(value, list):
        return f"[{joined(value, ', ')}]"
    return str(value) if isinstance(value, int) else "[object]"


def joined(values: list[Any], separator: str) -> str:
    return _joined_within_limit(map(printed, values), separator)


def encoded(value: object, pretty: bool = False) -> str:
    separators = (",", ": " if pretty else ":")
    encoder = json.JSONEncoder(
        ensure_ascii=False, sort_keys=True, indent=2 if pretty else None, separators=separators, default=members
    )
    return _joined_within_limit(encoder.iterencode(value), "")


def _joined_within_limit(pieces: Iterator[str], separator: str) -> str:
    parts = []
    size = 0
    for piece in pieces:
        parts.append(piece)
        within_limit(size := size + len(piece) + len(separator))
    return separator.join(parts)


def by_name(*functions: Callable[..., object]) -> dict[str, Callable[..., object]]:
    """Return functions by the names that templates call them. A final `_` only avoids one of Python's names."""
    return {function.__name__.rstrip("_"): function for function in functions}


def finite(value: float) -> float | None:
    """Return None for infinity and NaN, which JSON does not have."""
    return value if math.isfinite(value) else None
