"""Finding, reading, overriding and validating the configuration. It is immutable afterwards."""

from changelog.config.schema import Config
from changelog.config.selection import Selection

__all__ = ["Config", "Selection"]
