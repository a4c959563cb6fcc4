"""Compiling Tera's statements into a Jinja2 syntax tree.

A variable that `set` assigns lives in a dictionary of its scope, because Jinja2's own scoping would hide a
`set_global` made inside a loop. A node's line number is its tag's place in the source, plus one.
"""

from collections.abc import Collection, Iterator, Sequence

from jinja2 import nodes

from changelog.render.tera.evaluation import Evaluator, VariableScope, apply, failure, load
from changelog.render.tera.nodes import Statement, TeraSyntaxError
from changelog.support.limits import TEMPLATE_LOOP_NESTING


def compile_template(body: Sequence[Statement], context_names: Collection[str]) -> tuple[nodes.Template, set[str]]:
    """Return the tree and the context variables that it reads. It needs `root` and `budget` to run."""
    macros = {statement.expression.value: statement for statement in body if statement.kind == "macro"}
    evaluator = Evaluator(context_names, macros)
    compiler = _Compiler(evaluator)
    tree: list[nodes.Node] = [_assign("variables", nodes.Dict([]))]
    for name, macro in macros.items():
        inner = compiler.function(macro.body, "arguments", macro.names)
        tree.append(nodes.Macro(f"macro_{name}", [nodes.Name("arguments", "param")], [], inner))
    tree += compiler.function(body, "variables", ())
    return nodes.Template(tree).set_lineno(1), evaluator.names_read  # type: ignore[return-value]


def _assign(name: str, value: nodes.Expr) -> nodes.Assign:
    return nodes.Assign(nodes.Name(name, "store"), value)


def _assigned(body: Sequence[Statement], kind: str, enter_loops: bool) -> Iterator[str]:
    pending = list(body)
    while pending:
        statement = pending.pop()
        if statement.kind == kind:
            yield statement.names[0]
        if statement.kind != "macro" and (enter_loops or statement.kind != "for"):
            pending += statement.body
        pending += statement.otherwise


class _Compiler:
    def __init__(self, evaluator: Evaluator) -> None:
        self._evaluator = evaluator
        self._loops = 0

    def function(self, body: Sequence[Statement], table: str, parameters: Sequence[str]) -> list[nodes.Node]:
        names = {*parameters, *_assigned(body, "set", False), *_assigned(body, "set_global", True)}
        self._evaluator.scopes = [VariableScope(table, names)]
        return self._block(body)

    def _block(self, body: Sequence[Statement]) -> list[nodes.Node]:
        return [node.set_lineno(statement.place + 1) for statement in body for node in self._statement(statement)]

    def _statement(self, statement: Statement) -> list[nodes.Node]:
        evaluator, expression = self._evaluator, statement.expression
        match statement.kind:
            case "text":
                return [nodes.Output([nodes.TemplateData(expression.value)])] if expression.value else []
            case "print":
                return [nodes.Output([apply("printed", evaluator.value(expression))])]
            case "set" | "set_global":
                table = load(evaluator.scopes[-1 if statement.kind == "set" else 0].table)
                name = nodes.Const(statement.names[0])
                return [nodes.ExprStmt(apply("setitem", table, name, evaluator.value(expression)))]
            case "if":
                return [self._if(statement)]
            case "for":
                return self._for(statement)
            case "filter":
                result = None if expression.value == "safe" else evaluator.filter(None, expression)
                return [nodes.FilterBlock(self._block(statement.body), apply("printed", result))]
            case "break" | "continue" if len(evaluator.scopes) > 1:
                return [nodes.Break() if statement.kind == "break" else nodes.Continue()]
            case "macro":
                return []
            case _:
                return [nodes.ExprStmt(failure(expression.value or f"`{statement.kind}` is not in a loop"))]

    def _if(self, statement: Statement) -> nodes.If:
        branches = [statement]
        while [inner.kind for inner in branches[-1].otherwise] == ["if"]:
            branches.append(branches[-1].otherwise[0])
        first, *others = (
            nodes.If(
                self._evaluator.condition(branch.expression), self._block(branch.body), [], [], lineno=branch.place + 1
            )
            for branch in branches
        )
        first.elif_, first.else_ = others, self._block(branches[-1].otherwise)
        return first

    def _for(self, statement: Statement) -> list[nodes.Node]:
        evaluator = self._evaluator
        if statement.expression.kind not in ("path", "function", "list"):
            return [nodes.ExprStmt(failure("a loop needs a variable, a function's result or a list"))]
        if len(evaluator.scopes) > TEMPLATE_LOOP_NESTING:
            raise TeraSyntaxError(f"loops nest deeper than the limit of {TEMPLATE_LOOP_NESTING}", statement.place)
        self._loops += 1
        table = f"loop{self._loops}"
        held = [f"{table}_{number}" for number in range(len(statement.names))]
        elements = apply(
            "loop_items", evaluator.value(statement.expression), load("budget"), nodes.Const(len(held) > 1)
        )
        scope = VariableScope(
            table, set(_assigned(statement.body, "set", False)), dict(zip(statement.names, held, strict=True))
        )
        evaluator.scopes.append(scope)
        body = ([_assign(table, nodes.Dict([]))] if scope.assigned else []) + self._block(statement.body)
        evaluator.scopes.pop()

        targets: list[nodes.Expr] = [nodes.Name(name, "store") for name in held]
        target = nodes.Tuple(targets, "store") if len(held) > 1 else targets[0]
        source: nodes.Expr = load(f"{table}_items")
        if table in evaluator.counted_loops:
            target = nodes.Tuple([nodes.Name(f"{table}_index", "store"), target], "store")
            source = apply("enumerate", source)
        loop = nodes.For(target, source, body, [], None, False)
        return [
            _assign(f"{table}_items", elements),
            nodes.If(load(f"{table}_items"), [loop], [], self._block(statement.otherwise)),
        ]
