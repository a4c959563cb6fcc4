"""Which forge a repository lives on, from the configuration and the git remote."""

from collections.abc import Collection

from changelog.config.remote import RemoteSection
from changelog.model.context import FORGES
from changelog.model.history import RemoteUrl
from changelog.model.hosting import Hosting, Origin, parse_origin

_PUBLIC_SITES = {
    "github": "https://github.com",
    "gitlab": "https://gitlab.com",
    "gitea": "https://codeberg.org",
    "bitbucket": "https://bitbucket.org",
    "azure_devops": "https://dev.azure.com",
}


def find_hosting(remote: RemoteSection, url: RemoteUrl | None) -> Hosting:
    origin = parse_origin(url.url) if url else None
    configured = [forge for forge in FORGES if getattr(remote, forge).is_set]
    if configured:
        forge = next((forge for forge in configured if origin and forge == origin.forge), configured[0])
        section = getattr(remote, forge)
        site = origin.site if origin and origin.forge in (forge, None) else _site(forge, section.api_url)
        return Hosting(Origin(forge, site, section.owner, section.repo))
    if not origin or not url:
        return Hosting()
    # git-cliff puts the last two parts of any remote's path under `github`, and templates rely on it.
    detected = {"github": origin._replace(owner=origin.owner.rpartition("/")[2])}
    if origin.forge:
        detected[origin.forge] = origin
    return Hosting(origin if origin.forge else None, detected, url.tracked)


def forges_to_ask(remote: RemoteSection, hosting: Hosting, forges_in_templates: Collection[str]) -> list[str]:
    """As in git-cliff: a forge that the configuration or a flag names, or the tracked remote if a template reads it."""
    if remote.offline:
        return []
    is_elsewhere = hosting.origin and hosting.origin.forge != "github"
    if hosting.is_tracked and not is_elsewhere and "github" in forges_in_templates:
        return ["github"]
    return [forge for forge in FORGES if getattr(remote, forge).is_set]


def _site(forge: str, api_url: str | None) -> str:
    served = parse_origin(f"{api_url}/owner/repo") if api_url else None
    return served.site.replace("://api.", "://") if served else _PUBLIC_SITES[forge]
