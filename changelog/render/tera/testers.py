"""Tera's tests, as in `version is starting_with("v")`."""

import math
from collections.abc import Callable

from changelog.render.tera.runtime import contains
from changelog.render.values import is_number, is_object, number, text
from changelog.support.patterns import compile_pattern


def _divisible(value: object, divisor: object) -> bool:
    dividend = number(value)
    return bool(number(divisor, "divisor")) and not math.fmod(dividend, number(divisor))


# Each has the number of arguments that it takes. `defined` and `undefined` are the compiler's.
TESTERS: dict[str, tuple[int, Callable[..., bool]]] = {
    "string": (0, lambda value: isinstance(value, str)),
    "number": (0, is_number),
    "odd": (0, lambda value: not _divisible(value, 2)),
    "even": (0, lambda value: _divisible(value, 2)),
    "iterable": (0, lambda value: isinstance(value, list) or is_object(value)),
    "object": (0, is_object),
    "divisibleby": (1, _divisible),
    "starting_with": (1, lambda value, start: text(value).startswith(text(start, "prefix"))),
    "ending_with": (1, lambda value, end: text(value).endswith(text(end, "suffix"))),
    "containing": (1, contains),
    "matching": (1, lambda value, pattern: bool(compile_pattern(text(pattern, "pattern")).search(text(value)))),
}
