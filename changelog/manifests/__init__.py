"""Files that hold the version. Each kind is one module, and only the version's own characters ever change."""

from changelog.manifests.plan import write_version
from changelog.manifests.source import Sources, inside
from changelog.manifests.target import Target

__all__ = ["Sources", "Target", "inside", "write_version"]
