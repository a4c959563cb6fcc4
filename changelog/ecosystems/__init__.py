"""Reading a project's manifests, and writing its version into them and into other files.

Each ecosystem is one module behind `protocol.Ecosystem`. Only the version's own characters ever change.
"""

from changelog.ecosystems.editing import Source, Sources, Target, inside
from changelog.ecosystems.protocol import Manifest
from changelog.ecosystems.registry import ecosystem_of, read_manifest
from changelog.ecosystems.requirements import Requirement, find_requirements, write_requirements
from changelog.ecosystems.version_files import write_version

__all__ = [
    "Manifest",
    "Requirement",
    "Source",
    "Sources",
    "Target",
    "ecosystem_of",
    "find_requirements",
    "inside",
    "read_manifest",
    "write_requirements",
    "write_version",
]
