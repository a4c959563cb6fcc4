"""The environment that plain Jinja2 templates run in: what they can reach, and what they may spend."""

import re
from collections.abc import Callable, Iterable, Sized
from functools import wraps
from pathlib import Path
from typing import Any, NoReturn

import jinja2
from jinja2 import nodes
from jinja2.runtime import Context
from jinja2.sandbox import ImmutableSandboxedEnvironment
from jinja2.visitor import NodeTransformer

from changelog.model.context import FIELDS_OF_EVERY_COMMIT, Commit, Node
from changelog.render.budget import Budget
from changelog.render.functions import FUNCTIONS, bounded_range
from changelog.render.helpers import HELPER_FILTERS
from changelog.render.values import TemplateFault, members, within_limit
from changelog.support.files import read_text
from changelog.support.limits import CONFIG_BYTES

_LARGEST_POWER_BITS = 4096
_PADDING = ("batch", "center", "expandtabs", "indent", "ljust", "rjust", "slice", "zfill")
"""Filters and methods whose result is as large as a number says."""


class _Undefined(jinja2.ChainableUndefined):
    """False in a condition, so that optional fields are easy to test, and an error anywhere else."""

    __slots__ = ()

    def _refuse(self, *_: object) -> NoReturn:
        self._fail_with_undefined_error()

    __str__ = __iter__ = __len__ = _refuse


class _LimitInserter(NodeTransformer):
    """Charges every loop to the budget and checks every concatenation."""

    def visit_For(self, node: nodes.For) -> nodes.Node:
        self.generic_visit(node)
        node.iter = nodes.Filter(node.iter, "_counted", [], [], None, None, lineno=node.lineno)
        return node

    def visit_Concat(self, node: nodes.Concat) -> nodes.Node:
        return nodes.Filter(self.generic_visit(node), "_sized", [], [], None, None, lineno=node.lineno)


def _sized(value: Any) -> Any:
    if isinstance(value, Sized):
        within_limit(len(value) * (1 if isinstance(value, str) else 8))
    return value


def _check_widths(values: Iterable[object]) -> None:
    for value in values:
        if isinstance(value, int):
            within_limit(value)


def _check_format(layout: object) -> None:
    if isinstance(layout, str):
        _check_widths(map(int, re.findall(r"(?:%|\{\w*:)[^\w\s]*(\d+)", layout)))


def _checked_filter(name: str, function: Callable[..., object]) -> Callable[..., object]:
    @wraps(function)
    def call(*arguments: object, **named: object) -> object:
        if name == "format":
            _check_format(arguments[0])
        else:
            _check_widths([*arguments[1:], *named.values()])
        return function(*arguments, **named)

    return call


class _FolderLoader(jinja2.BaseLoader):
    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def get_source(self, environment: jinja2.Environment, template: str) -> tuple[str, str, None]:
        path = (self._folder / template).resolve()
        inside = path.relative_to(self._folder.resolve()).parts if path.is_relative_to(self._folder.resolve()) else ()
        if not inside or ".git" in inside or not path.is_file():
            raise jinja2.TemplateNotFound(template, f"there is no file `{template}` inside {self._folder.resolve()}")
        return read_text(path, "the template", CONFIG_BYTES), template, None


class Sandbox(ImmutableSandboxedEnvironment):
    intercepted_binops = frozenset(["*", "**", "+", "%"])

    def __init__(self, folder: Path) -> None:
        super().__init__(
            loader=_FolderLoader(folder),
            undefined=_Undefined,
            keep_trailing_newline=True,
            optimized=False,
            extensions=["jinja2.ext.loopcontrols"],
        )
        self.budget = Budget()
        self._absent_fields: dict[tuple[type, str], jinja2.Undefined] = {}
        self.filters |= HELPER_FILTERS
        self.filters |= {"_counted": self._counted, "_sized": _sized}
        self.globals |= FUNCTIONS | {"range": bounded_range}
        for name in self.filters.keys() & {*_PADDING, "format"}:
            self.filters[name] = _checked_filter(name, self.filters[name])
        self.policies["json.dumps_kwargs"] = {"sort_keys": True, "default": members}

    def _parse(self, source: str, name: str | None, filename: str | None) -> nodes.Template:
        tree: nodes.Template = _LimitInserter().visit(super()._parse(source, name, filename))
        tree.set_environment(self)
        return tree

    def _counted(self, values: Iterable[object]) -> Iterable[object]:
        listed = list(members(values) if isinstance(values, Node) else values)
        self.budget.spend(len(listed))
        return listed

    def getattr(self, obj: Any, attribute: str) -> Any:
        """The context's objects show their documented fields, and nothing else."""
        if type(obj) is Commit and attribute in FIELDS_OF_EVERY_COMMIT:
            return getattr(obj, attribute)
        if type(obj) is _Undefined:
            return obj
        if isinstance(obj, Node):
            return getattr(obj, attribute) if attribute in obj.shown else self._absent(obj, attribute)
        if type(obj) is dict and attribute in obj:
            return obj[attribute]
        return super().getattr(obj, attribute)

    def _absent(self, node: Node, attribute: str) -> jinja2.Undefined:
        """Return the undefined value for a field. It is cached, since a template may ask each commit for a rare one."""
        if (key := (type(node), attribute)) not in self._absent_fields:
            self._absent_fields[key] = self.undefined(obj=node, name=attribute)
        return self._absent_fields[key]

    def getitem(self, obj: Any, argument: Any) -> Any:
        return self.getattr(obj, str(argument)) if isinstance(obj, Node) else super().getitem(obj, argument)

    def wrap_str_format(self, value: Any) -> Callable[..., str] | None:
        if formatter := super().wrap_str_format(value):
            _check_format(value.__self__)
        return formatter

    def call(self, context: Context, function: Any, /, *arguments: Any, **named: Any) -> Any:
        if getattr(function, "__name__", None) in _PADDING:
            _check_widths(arguments)
        self.budget.enter_call()
        try:
            return _sized(super().call(context, function, *arguments, **named))
        finally:
            self.budget.depth -= 1

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        if operator == "%":
            _check_format(left)
        if operator == "*":
            for sequence, times in ((left, right), (right, left)):
                if isinstance(sequence, Sized) and isinstance(times, int):
                    within_limit(len(sequence) * times * (1 if isinstance(sequence, str) else 8))
        if operator in ("*", "**") and isinstance(left, int) and isinstance(right, int):
            bits = left.bit_length() * right if operator == "**" else left.bit_length() + right.bit_length()
            if bits > _LARGEST_POWER_BITS:
                raise TemplateFault(f"a number grows past the limit of {_LARGEST_POWER_BITS} bits")
        return _sized(super().call_binop(context, operator, left, right))
