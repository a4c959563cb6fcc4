"""The sandboxed Jinja2 environment that runs compiled Tera.

Every operation is registered as a filter, which Jinja2 calls directly. A Tera template can name none of them
but its own filters, and reads the context only through `model.lookup`.
"""

from functools import cache
from typing import Any

from jinja2 import nodes
from jinja2.compiler import CodeGenerator, Frame
from jinja2.sandbox import SandboxedEnvironment

from changelog.model.context import MISSING
from changelog.render.functions import FUNCTIONS
from changelog.render.helpers import HELPER_FILTERS
from changelog.render.tera.list_filters import LIST_FILTERS
from changelog.render.tera.number_filters import NUMBER_FILTERS
from changelog.render.tera.runtime import OPERATIONS
from changelog.render.tera.testers import TESTERS
from changelog.render.tera.text_filters import TEXT_FILTERS

FILTERS = TEXT_FILTERS | LIST_FILTERS | NUMBER_FILTERS | HELPER_FILTERS
DEFERRED = "deferred"


class _Generator(CodeGenerator):
    def visit_Filter(self, node: nodes.Filter, frame: Frame) -> None:
        """Jinja2 has no node for an expression that is evaluated later, or not at all."""
        if node.name == DEFERRED and node.node:
            self.write("(lambda: ")
            self.visit(node.node, frame)
            self.write(")")
        else:
            super().visit_Filter(node, frame)

    def _output_child_to_const(self, node: nodes.Expr, frame: Frame, finalize: Any) -> str:
        """Only text is constant. Folding a call would run it outside the limits and hide its errors' lines."""
        if not isinstance(node, nodes.TemplateData):
            raise nodes.Impossible
        return node.data


def _call(name: str, /, **arguments: object) -> object:
    return FUNCTIONS[name](**arguments)


@cache
def environment() -> SandboxedEnvironment:
    sandbox = SandboxedEnvironment(optimized=False)
    sandbox.code_generator_class = _Generator
    sandbox.filters = {
        **OPERATIONS,
        **{f"filter:{name}": function for name, function in FILTERS.items()},
        **{f"test:{name}": function for name, (_, function) in TESTERS.items()},
        "call": _call,
        "is_defined": lambda value: value is not MISSING,
        DEFERRED: lambda value: value,
    }
    sandbox.globals = {}
    return sandbox
