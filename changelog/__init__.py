"""Generate a changelog from conventional commits.

config = changelog.load_config()
releases = changelog.get_releases(config, changelog.Selection(unreleased=True))
print(changelog.render_releases(releases, config))
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from changelog.api import get_next_version, get_releases, make_release, plan_release, render_releases
    from changelog.config import Config, Selection
    from changelog.config.load import load_config
    from changelog.jobs.release import ReleaseOutcome, ReleaseSteps
    from changelog.model.context import Commit, Contributor, Footer, Link, Release, Signature
    from changelog.model.package import Package
    from changelog.model.plan import PackageRelease, ReleasePlan
    from changelog.support.errors import ChangelogError

__version__ = "0.1.0"
__all__ = [
    "ChangelogError",
    "Commit",
    "Config",
    "Contributor",
    "Footer",
    "Link",
    "Package",
    "PackageRelease",
    "Release",
    "ReleaseOutcome",
    "ReleasePlan",
    "ReleaseSteps",
    "Selection",
    "Signature",
    "get_next_version",
    "get_releases",
    "load_config",
    "make_release",
    "plan_release",
    "render_releases",
]
_HOMES = ("support.errors", "model.context", "model.plan", "config", "config.load", "api")


def __getattr__(name: str) -> object:
    """The command line imports this package too, and must not pay for what it does not use."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    modules = (import_module(f"{__name__}.{module}") for module in _HOMES)
    return next(getattr(module, name) for module in modules if hasattr(module, name))
