"""What one rendering may spend, so that a runaway template stops quickly."""

from changelog.render.values import TemplateFault
from changelog.support.limits import MACRO_DEPTH, TEMPLATE_STEPS

_STEPS_PER_CALL = 10


class LimitFault(TemplateFault):
    """A refusal that a template's `if` must not swallow."""


class Budget:
    __slots__ = ("depth", "steps")

    def __init__(self) -> None:
        self.steps = 0
        self.depth = 0

    def spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > TEMPLATE_STEPS:
            raise LimitFault(f"loops and calls pass the limit of {TEMPLATE_STEPS:,} steps for one section")

    def enter_call(self) -> None:
        self.spend(_STEPS_PER_CALL)
        self.depth += 1
        if self.depth > MACRO_DEPTH:
            raise LimitFault(f"calls nest deeper than the limit of {MACRO_DEPTH}; give the recursion an end")
