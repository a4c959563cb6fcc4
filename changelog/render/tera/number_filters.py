"""Tera's filters for numbers."""

import math
import re
from collections.abc import Callable

from changelog.render.values import TemplateFault, by_name, count, finite, flag, integer, number, text
from changelog.support.text import WHITESPACE

_FLOAT = r"(?i)[+-]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?|inf(?:inity)?|nan)"
_BASE_PREFIXES = {2: "0b", 8: "0o", 16: "0x"}
_LARGEST = 2**63 - 1
_ROUNDING: dict[str, Callable[[float], float]] = {
    "common": lambda value: math.floor(abs(value)) + (abs(value) % 1 >= 0.5),
    "ceil": math.ceil,
    "floor": math.floor,
}


def abs_(value: object, **_: object) -> float:
    return abs(number(value))


def pluralize(value: object, singular: object = "", plural: object = "s", **_: object) -> str:
    one, many = text(singular, "singular"), text(plural, "plural")
    return one if abs(number(value)) == 1 else many


def round_(value: object, method: object = "common", precision: object = 0, **_: object) -> float | None:
    amount, digits = number(value), integer(precision, "precision")
    if (rounding := _ROUNDING.get(text(method, "method"))) is None:
        raise TemplateFault("`method` must be common, ceil or floor")
    if abs(digits) > 300 or finite(amount * 10.0**digits) is None:
        return None
    return math.copysign(rounding(amount * 10.0**digits), amount) / 10.0**digits


def filesizeformat(value: object, binary: object = False, **_: object) -> str:
    size: float = count(value)
    units = "B KiB MiB GiB TiB PiB EiB" if flag(binary, "binary") else "B kB MB GB TB PB EB"
    step = 0
    while size >= 1024:
        size, step = size / 1024, step + 1
    return f"{size:.{2 if size % 1 else 0}f} {units.split()[step]}"


def _truncated(value: float) -> int:
    return int(max(-_LARGEST - 1, min(value, _LARGEST)))


def int_(value: object, default: object = 0, base: object = 10, **_: object) -> int:
    fallback, radix = integer(default, "default"), count(base, "base")
    if not isinstance(value, str):
        return _truncated(float(number(value)))
    if not 2 <= radix <= 36:
        raise TemplateFault("`base` must be from 2 to 36")
    digits = re.sub(rf"\A(?:{_BASE_PREFIXES.get(radix, '')})*", "", value.strip(WHITESPACE))
    valid = re.fullmatch("[+-]?([0-9a-zA-Z]{1,99})", digits) if digits else None
    if valid and all(int(digit, 36) < radix for digit in valid[1]) and -_LARGEST - 1 <= int(digits, radix) <= _LARGEST:
        return int(digits, radix)
    return _truncated(float(digits)) if "." in digits and re.fullmatch(_FLOAT, digits) else fallback


def float_(value: object, default: object = 0.0, **_: object) -> float | None:
    fallback = float(number(default, "default"))
    if not isinstance(value, str):
        return float(number(value))
    return finite(float(value)) if re.fullmatch(_FLOAT, value.strip(WHITESPACE)) else fallback


NUMBER_FILTERS = by_name(abs_, filesizeformat, float_, int_, pluralize, round_)
