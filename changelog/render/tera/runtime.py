"""What compiled templates call for Tera's operators, look-ups and loops."""

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NoReturn

from changelog.model.context import MISSING, Node, lookup
from changelog.render.budget import Budget, LimitFault
from changelog.render.tera.text_filters import graphemes
from changelog.render.values import (
    TemplateFault,
    by_name,
    encoded,
    finite,
    is_number,
    is_object,
    members,
    number,
    printed,
    same,
    text,
    within_limit,
    wrong,
)
from changelog.support.errors import ChangelogError

_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul}
_ORDER = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


class UndefinedFault(TemplateFault):
    def __init__(self, path: str) -> None:
        super().__init__(f"variable `{path}` is not defined")
        self.path = path


def fail(problem: str) -> NoReturn:
    raise TemplateFault(problem)


def required(value: object, path: str) -> object:
    if value is MISSING:
        raise UndefinedFault(path)
    return value


def first_found(candidates: Sequence[object], path: Sequence[str]) -> object:
    """Look a path up in the variables of one name, from the innermost outwards."""
    for candidate in candidates:
        if (value := lookup(candidate, path)) is not MISSING:
            return value
    return MISSING


def as_key(value: object) -> str | None:
    return value if isinstance(value, str) else encoded(value) if is_number(value) else None


def computed_path(candidates: Sequence[object], path: Sequence[str | None]) -> object:
    keys = [key for key in path if key is not None]
    return first_found(candidates, keys) if len(keys) == len(path) else MISSING


def entry(scope: Mapping[str, object], name: str) -> object:
    return scope.get(name, MISSING)


def or_default(value: object, default: Callable[[], object]) -> object:
    return default() if value is None or value is MISSING else value


def unless_missing(value: object, then: Callable[[], object]) -> object:
    return True if value is MISSING else then()


def attempt(evaluate: Callable[[], object]) -> object:
    """Evaluate a condition, which is false if one of its filters fails."""
    try:
        return evaluate()
    except LimitFault:
        raise
    except (TemplateFault, ChangelogError):
        return False


def concatenated(pieces: Sequence[object]) -> str:
    texts = [encoded(piece) if is_number(piece) else text(piece) for piece in pieces]
    within_limit(sum(map(len, texts)))
    return "".join(texts)


def calculated(left: float | None, sign: str, right: float | None) -> float | None:
    """Apply an arithmetic operator as Tera does. None stands for not-a-number."""
    if left is None or right is None:
        return None
    if sign == "/":
        quotient = finite(left / right) if right else None
        return (
            int(max(-(2**63), min(quotient, 2**63 - 1))) if quotient is not None and quotient.is_integer() else quotient
        )
    if isinstance(left, float) or isinstance(right, float):
        return (math.fmod(left, right) if right else None) if sign == "%" else finite(_ARITHMETIC[sign](left, right))
    if sign == "%":
        return (abs(left) % abs(right)) * (-1 if left < 0 else 1) if right else fail("it takes a remainder by zero")
    result: int = _ARITHMETIC[sign](left, right)
    return result if -(2**63) <= result < 2**63 else fail("the result does not fit 64 bits")


def number_or_nan(value: float | None) -> object:
    return "NaN" if value is None else value


def ordered(left: float | None, sign: str, right: float | None) -> bool:
    return fail("it compares with NaN") if left is None or right is None else bool(_ORDER[sign](left, right))


def equal(left: Any, right: Any, wanted: bool) -> bool:
    """Compare as `==` or `!=` does. A number is neither equal nor unequal to a value of another type."""
    if is_number(left) or is_number(right):
        return is_number(left) and is_number(right) and (left == right) == wanted
    return same(left, right) == wanted


def contains(container: object, item: object) -> bool:
    if isinstance(container, list):
        return any(same(element, item) for element in container)
    if isinstance(container, str | dict | Node):
        return text(item) in (container.shown if isinstance(container, Node) else container)
    raise wrong(container, "text, a list or an object")


def loop_items(container: object, budget: Budget, with_keys: bool) -> Sequence[object]:
    if with_keys != is_object(container):
        raise wrong(container, "an object to loop with a key" if with_keys else "a list to loop without a key")
    if with_keys:
        container = list(members(container).items())
    elif isinstance(container, str):
        container = graphemes(container)
    if not isinstance(container, list):
        raise wrong(container, "a list")
    budget.spend(len(container))
    return container


def loop_state(index: int, elements: Sequence[object]) -> dict[str, object]:
    return {"index": index + 1, "index0": index, "first": index == 0, "last": index == len(elements) - 1}


def invoke(macro: Callable[[dict[str, object]], str], arguments: dict[str, object], budget: Budget) -> str:
    budget.enter_call()
    try:
        output = macro(arguments)
    finally:
        budget.depth -= 1
    within_limit(len(output))
    return output


def context_dump(scopes: Sequence[Mapping[str, object]]) -> str:
    return encoded({name: value for scope in scopes for name, value in scope.items()}, pretty=True)


def strict_boolean(value: object) -> bool:
    return value if isinstance(value, bool) else fail("a function used as a condition must give true or false")


OPERATIONS = by_name(
    *(as_key, attempt, calculated, computed_path, concatenated, contains, context_dump, entry, equal, fail),
    *(first_found, invoke, lookup, loop_items, loop_state, number, number_or_nan, or_default, ordered),
    *(printed, required, strict_boolean, unless_missing, bool, enumerate, operator.setitem),
)
