"""Which forge a repository lives on, from the configuration, the CI job and the git remote."""

import logging
from collections.abc import Collection

from changelog.config.remote import ForgeSection, RemoteSection
from changelog.forges.servers import LAYOUTS, chosen_api_url, host_of, is_public, owner_on, site_of_api, stated_site
from changelog.model.context import FORGES
from changelog.model.history import RemoteUrl
from changelog.model.hosting import Hosting, Origin
from changelog.remotes.ci_job import is_clone_of, job_origin
from changelog.remotes.urls import is_web_url, parse_origin, parse_site

log = logging.getLogger(__name__)

_OFTEN_SELF_HOSTED = ("gitlab", "gitea")


def find_hosting(remote: RemoteSection, url: RemoteUrl | None) -> Hosting:
    origin = parse_origin(url.url) if url else None
    job = job_origin()
    if not (job and origin and is_clone_of(origin, job)):
        job = None
    origin = job or origin

    if configured := [forge for forge in FORGES if getattr(remote, forge).is_set]:
        forge = origin.forge if origin and origin.forge in configured else configured[0]
        section: ForgeSection = getattr(remote, forge)
        site = _configured_site(forge, section)
        if not site and origin and url:
            site = _site_of_remote(forge, section, origin, is_web=bool(job) or is_web_url(url.url))
        site = site or LAYOUTS[forge].site
        return Hosting(Origin(forge, site, owner_on(site, section.owner), section.repo), job=job)
    if not origin or not url:
        return Hosting()

    own = _on_own_server(remote, origin)
    origin = own or origin
    # git-cliff puts the last two parts of any remote's path under `github`, and templates rely on it.
    detected = {"github": origin._replace(owner=origin.owner.rpartition("/")[2])}
    if origin.forge not in (None, "github"):
        detected[origin.forge] = origin
    is_askable = bool(own or job) or is_public("github", origin.site)
    linked = origin if origin.forge and origin.has_pages else None
    return Hosting(linked, detected, origin if url.tracked else None, is_askable, job)


def _configured_site(forge: str, section: ForgeSection) -> str | None:
    api_url = chosen_api_url(forge, section)
    return stated_site(forge, section) or (site_of_api(forge, api_url) if api_url else None)


def _site_of_remote(forge: str, section: ForgeSection, origin: Origin, is_web: bool) -> str | None:
    """Return the remote's server, if the configured repository may be there. The remote may be a fork or a mirror."""
    is_same = origin.ends_with(section.owner, section.repo)
    is_likely = origin.forge is None and is_same and (is_web or forge in _OFTEN_SELF_HOSTED)
    if not origin.has_pages or not (origin.forge == forge or is_likely):
        return None
    if not (is_web or forge == "azure_devops") or is_public(forge, origin.site):
        return origin.site
    if forge == "gitlab" and not is_same:
        return origin.site  # A fork's groups cannot be told from the server's path.
    return origin.site_below(owner_steps=section.owner.count("/") + 1)


def _on_own_server(remote: RemoteSection, origin: Origin) -> Origin | None:
    """Place the remote on a server that is configured without a repository."""
    if origin.forge and is_public(origin.forge, origin.site):
        return None
    for forge in [origin.forge] if origin.forge else FORGES:
        section: ForgeSection = getattr(remote, forge)
        site = _configured_site(forge, section)
        server = site or parse_site(chosen_api_url(forge, section) or "")
        if server and _hosts_remote(forge, section, server, origin):
            return origin.on(forge, site or origin.site)
    return None


def _hosts_remote(forge: str, section: ForgeSection, server: str, origin: Origin) -> bool:
    """Whether the remote is on the configured server.

    A key speaks of this project. A variable may be set for all of them, so the remote has to agree with it.
    """
    if section.api_url or section.web_url:
        return True
    is_same_host = f".{host_of(origin.site)}".endswith(f".{host_of(server)}")
    return is_same_host or (origin.forge == forge and not is_public(forge, server))


def forges_to_ask(remote: RemoteSection, hosting: Hosting, forges_in_templates: Collection[str]) -> list[str]:
    """List the forges whose repository is configured, or else that of the tracked remote if a template reads it."""
    if remote.offline:
        return []
    forge = hosting.tracked.forge if hosting.tracked else None
    if forge and forge in forges_in_templates:
        if hosting.is_askable:
            return [forge]
        if forge == "github":
            log.warning("the remote is not on github.com, so no forge is asked; set remote.github.api_url to its API")
    return [forge for forge in FORGES if getattr(remote, forge).is_set]
