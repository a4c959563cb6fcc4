"""Chart.yaml. Its `appVersion` is that of what the chart installs, so it stays."""

from changelog.ecosystems.own_version import Found, write_own_version
from changelog.ecosystems.source import Source
from changelog.ecosystems.structured import Structure
from changelog.ecosystems.target import Target


def write_manifest(source: Source, target: Target) -> Found:
    return write_own_version(Structure(source, "yaml"), ["version"], target, "semver")
