"""A bound on the backtracking of a pattern, which tells the texts that are too short to stall it."""

import math
from typing import NamedTuple

_HARMLESS_STEPS = 10_000_000


class Cost(NamedTuple):
    """A match attempt on n characters takes about `ways` times n to the `power` steps, at worst."""

    ways: float = 1.0
    power: float = 0
    is_anchored: bool = False
    """Whether an attempt fails at once anywhere but at the start of the text."""

    def followed_by(self, other: "Cost") -> "Cost":
        return Cost(self.ways * other.ways, self.power + other.power, self.is_anchored)

    def or_else(self, other: "Cost") -> "Cost":
        return Cost(self.ways + other.ways, max(self.power, other.power), self.is_anchored and other.is_anchored)

    def repeated(self) -> "Cost":
        return Cost(power=1 if (self.ways, self.power) == (1, 0) else math.inf)

    @property
    def harmless_length(self) -> float:
        power = max(1, self.power + (not self.is_anchored))
        return float((_HARMLESS_STEPS / self.ways) ** (1 / power)) if self.ways < _HARMLESS_STEPS else 0
