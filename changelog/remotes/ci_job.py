"""The repository that a CI job was started for, from the variables that its forge sets."""

import os

from changelog.model.hosting import Origin
from changelog.remotes.urls import parse_origin, parse_site


def job_origin() -> Origin | None:
    variables = os.environ
    if path := variables.get("GITHUB_REPOSITORY"):
        # The runners of Gitea and Forgejo set GitHub's variables too.
        is_gitea = variables.get("GITEA_ACTIONS") or variables.get("FORGEJO_ACTIONS")
        return _origin(
            "gitea" if is_gitea else "github", variables.get("GITHUB_SERVER_URL", "https://github.com"), path
        )
    if path := variables.get("CI_PROJECT_PATH"):
        return _origin("gitlab", variables.get("CI_SERVER_URL", "https://gitlab.com"), path)
    if path := variables.get("BITBUCKET_REPO_FULL_NAME"):
        return _origin("bitbucket", "https://bitbucket.org", path)
    if variables.get("BUILD_REPOSITORY_PROVIDER") == "TfsGit":
        return parse_origin(variables.get("BUILD_REPOSITORY_URI", ""))
    return None


def _origin(forge: str, server: str, path: str) -> Origin | None:
    site = parse_site(server)
    owner, _, repo = path.rpartition("/")
    return Origin(forge, site, owner, repo) if site and owner and repo else None


def is_clone_of(remote: Origin, job: Origin) -> bool:
    """Tell whether a remote is the job's repository. A job may reach it under another host, and may clone others."""
    return remote.ends_with(job.owner, job.repo) and remote.forge in (job.forge, None)
