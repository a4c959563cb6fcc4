"""Making a release: the changelog, the version files, the commit, the tags and the push, all or nothing."""

from changelog.jobs.release.make import ReleaseOutcome, ReleaseSteps, make_release, release_all

__all__ = ["ReleaseOutcome", "ReleaseSteps", "make_release", "release_all"]
