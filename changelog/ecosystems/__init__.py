"""Files that hold the version. Each kind is one module, and only the version's own characters ever change."""

from changelog.ecosystems.plan import write_version
from changelog.ecosystems.source import Sources, inside
from changelog.ecosystems.target import Target

__all__ = ["Sources", "Target", "inside", "write_version"]
