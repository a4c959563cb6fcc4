"""Compiling Tera's expressions into Jinja2's.

Tera evaluates an expression in three ways: as a value, as a condition and as a number. They disagree in
places, such as whether filters apply, and templates depend on that.
"""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from jinja2 import nodes

from changelog.render.functions import FUNCTIONS
from changelog.render.tera.environment import DEFERRED, FILTERS
from changelog.render.tera.nodes import Expression, Statement
from changelog.render.tera.testers import TESTERS
from changelog.render.values import is_number, printed
from changelog.support.text import suggestion

CONTEXT_DUMP = "__tera_context"
_LOOP_FIELDS = ("index", "index0", "first", "last")


def apply(operation: str, subject: nodes.Expr | None, *arguments: nodes.Expr) -> nodes.Filter:
    return nodes.Filter(subject, operation, list(arguments), [], None, None)


def load(name: str) -> nodes.Name:
    return nodes.Name(name, "load")


def failure(problem: str) -> nodes.Filter:
    """Return a node that fails when it runs. Tera reports most faults only in a branch that it takes."""
    return apply("fail", nodes.Const(problem))


class VariableScope(NamedTuple):
    """A loop, a macro or the template, and the Jinja2 variables that hold its names."""

    table: str
    assigned: Collection[str]
    """The names that `set` may put into the dictionary called `table`."""
    bound: Mapping[str, str] = {}
    """A loop's own names."""


class Evaluator:
    def __init__(self, context_names: Collection[str], macros: Mapping[str, Statement]) -> None:
        self.scopes: list[VariableScope] = []
        self.names_read: set[str] = set()
        self.counted_loops: set[str] = set()
        self._context_names = context_names
        self._macros = macros

    def value(self, expression: Expression) -> nodes.Expr:
        is_path = expression.kind == "path"
        if is_path and expression.filters and expression.filters[0].value == "default":
            fallback = expression.filters[0].arguments.get("value")
            default = self.value(fallback) if fallback else failure("`default` needs the argument `value`")
            result = self._filtered(apply("or_default", self._found(expression), apply(DEFERRED, default)), expression)
        elif is_path and expression.negated:
            filtered = nodes.Not(self._filtered(self._found(expression), expression))
            if not expression.filters:
                return filtered
            return apply("unless_missing", self._found(expression), apply(DEFERRED, filtered))
        else:
            result = self._filtered(self._unfiltered(expression), expression)
        return nodes.Not(result) if expression.negated else result

    def condition(self, expression: Expression) -> nodes.Expr:
        kind, operands = expression.kind, expression.operands
        result: nodes.Expr
        if kind == "path" and expression.filters:
            return apply("attempt", apply(DEFERRED, self.value(expression)))
        if kind == "path":
            result = self._found(expression)
        elif kind == "logic":
            result = (nodes.And if expression.value == "and" else nodes.Or)(*map(self.condition, operands))
        elif kind == "compare" and expression.value in ("==", "!="):
            wanted = (expression.value == "==") != expression.negated
            return apply("equal", *map(self.value, operands), nodes.Const(wanted))
        elif kind == "compare":
            result = apply("ordered", self.number(operands[0]), nodes.Const(expression.value), self.number(operands[1]))
        elif kind == "math":
            result = self._arithmetic(expression)
        elif kind == "function":
            result = apply("strict_boolean", self._unfiltered(expression))
        elif kind == "concat":
            result = self._filtered(self._unfiltered(expression), expression)
        else:
            result = self._unfiltered(expression)
        return nodes.Not(result) if expression.negated else result

    def number(self, expression: Expression) -> nodes.Expr:
        if expression.kind == "math" and not expression.filters:
            return self._arithmetic(expression)
        return apply("number", self.value(expression))

    def _arithmetic(self, expression: Expression) -> nodes.Expr:
        left, right = map(self.number, expression.operands)
        return apply("calculated", left, nodes.Const(expression.value), right)

    def _unfiltered(self, expression: Expression) -> nodes.Expr:
        operands = expression.operands
        match expression.kind:
            case "literal":
                return nodes.Const(expression.value)
            case "path":
                return apply("required", self._found(expression), nodes.Const(expression.value))
            case "list":
                return nodes.List([self.value(element) for element in operands])
            case "concat":
                pieces = [
                    nodes.Const(printed(piece.value)) if is_number(piece.value) else self.value(piece)
                    for piece in operands
                ]
                return apply("concatenated", nodes.Tuple(pieces, "load"))
            case "math":
                return apply("number_or_nan", self._arithmetic(expression))
            case "compare" | "logic":
                return apply("bool", self.condition(expression))
            case "in":
                found = apply("contains", self.value(operands[1]), self.value(operands[0]))
                return found if expression.value == "in" else nodes.Not(found)
            case "test":
                outcome = self._test(expression.value[0], operands[0], operands[1:])
                return nodes.Not(outcome) if expression.value[1] else outcome
            case "macro":
                return self._macro_call(expression)
            case "function":
                if expression.value not in FUNCTIONS:
                    return failure(
                        f"there is no function `{expression.value}`{suggestion(expression.value, FUNCTIONS)}"
                    )
                return self._with_arguments(apply("call", nodes.Const(expression.value)), expression)

    def _filtered(self, subject: nodes.Expr, expression: Expression) -> nodes.Expr:
        for call in expression.filters:
            if call.value not in ("safe", "default"):
                subject = self.filter(subject, call)
        return subject

    def filter(self, subject: nodes.Expr | None, call: Expression) -> nodes.Filter:
        if call.value not in FILTERS:
            return failure(f"there is no filter `{call.value}`{suggestion(call.value, FILTERS)}")
        return self._with_arguments(apply(f"filter:{call.value}", subject), call)

    def _with_arguments(self, node: nodes.Filter, call: Expression) -> nodes.Filter:
        # Tera ignores an argument that a filter does not know, even one named like the filter's subject.
        taken = ("from", "with") if call.value == "filter" else ("from", "with", "value")
        named = {
            f"{name}_" if name in taken or name[0] == "_" else name: value for name, value in call.arguments.items()
        }
        node.kwargs = [nodes.Keyword(name, self.value(value)) for name, value in named.items()]  # type: ignore[misc]
        return node

    def _test(self, name: str, subject: Expression, arguments: Sequence[Expression]) -> nodes.Expr:
        if name in ("defined", "undefined") and not arguments:
            defined = apply("is_defined", self._found(subject))
            return defined if name == "defined" else nodes.Not(defined)
        if name not in TESTERS or TESTERS[name][0] != len(arguments):
            known = f"the test `{name}` does not take {len(arguments)} arguments"
            return failure(known if name in TESTERS else f"there is no test `{name}`{suggestion(name, TESTERS)}")
        return apply(f"test:{name}", self.value(subject), *map(self.value, arguments))

    def _macro_call(self, call: Expression) -> nodes.Expr:
        namespace, name = call.value
        if namespace != "self" or name not in self._macros:
            return failure(f"there is no macro `{namespace}::{name}`{suggestion(name, self._macros)}")
        macro = self._macros[name]
        given = {**macro.expression.arguments, **call.arguments}
        if lacking := [parameter for parameter in macro.names if parameter not in given]:
            return failure(f"the macro `{name}` needs the argument `{lacking[0]}`")
        pairs = [nodes.Pair(nodes.Const(parameter), self.value(given[parameter])) for parameter in macro.names]
        return apply("invoke", load(f"macro_{name}"), nodes.Dict(pairs), load("budget"))

    def _found(self, path: Expression) -> nodes.Expr:
        """The path's value, or MISSING."""
        name, keys = path.operands[0].value, path.operands[1:]
        if name == CONTEXT_DUMP:
            return self._context_dump()
        candidates = self._candidates(name, keys)
        everywhere = nodes.Tuple(candidates, "load")
        if any(key.kind == "path" for key in keys):
            computed = [apply("as_key", self._found(key) if key.kind == "path" else self.value(key)) for key in keys]
            return apply("computed_path", everywhere, nodes.Tuple(list(computed), "load"))
        fixed = nodes.Const(tuple(str(key.value) for key in keys))
        if len(candidates) != 1:
            return apply("first_found", everywhere, fixed)
        return apply("lookup", candidates[0], fixed) if keys else candidates[0]

    def _candidates(self, name: str, keys: Sequence[Expression]) -> list[nodes.Expr]:
        """Every variable of this name that may exist here, innermost first."""
        found: list[nodes.Expr] = []
        for scope in reversed(self.scopes):
            if name in scope.assigned:
                found.append(apply("entry", load(scope.table), nodes.Const(name)))
            if name == "loop" and scope.bound and keys and keys[0].value in _LOOP_FIELDS:
                self.counted_loops.add(scope.table)
                found.append(apply("loop_state", load(f"{scope.table}_index"), load(f"{scope.table}_items")))
            elif name in scope.bound:
                found.append(load(scope.bound[name]))
                if not keys:
                    return found
        if name in self._context_names:
            self.names_read.add(name)
            found.append(apply("entry", load("root"), nodes.Const(name)))
        return found

    def _context_dump(self) -> nodes.Expr:
        self.names_read.update(self._context_names)
        tables: list[nodes.Expr] = [] if self.scopes[0].table == "arguments" else [load("root")]
        for scope in self.scopes:
            tables += [load(scope.table)] if scope.assigned else []
            tables.append(nodes.Dict([nodes.Pair(nodes.Const(name), load(held)) for name, held in scope.bound.items()]))
        return apply("context_dump", nodes.List(tables))
