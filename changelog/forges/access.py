"""Which repository to ask for, where, and with which token."""

import logging
import os
import re
from typing import NamedTuple

import httpx

from changelog.config import Config
from changelog.config.remote import ForgeSection, Secret
from changelog.forges.servers import LAYOUTS, api_of_site, api_variable, chosen_api_url, owner_on, stated_site
from changelog.model.hosting import Hosting
from changelog.support.errors import ChangelogError
from changelog.support.http import site_of, web_address

log = logging.getLogger(__name__)

_NO_TOKEN = Secret("")


class Access(NamedTuple):
    forge: str
    owner: str
    repo: str
    url: httpx.URL
    url_setting: str
    """The variable or the key that decides `url`."""
    token: Secret
    timeout: float
    native_tls: bool

    @property
    def has_token(self) -> bool:
        return bool(self.token.reveal())

    @property
    def token_setting(self) -> str:
        return f"{self.forge.upper()}_TOKEN or --{self.forge.replace('_', '-')}-token"

    @property
    def token_cure(self) -> str:
        return f"give a token in {self.token_setting}"


def find_access(forge: str, config: Config, hosting: Hosting) -> Access:
    section: ForgeSection = getattr(config.remote, forge)
    named = section if section.is_set else hosting.detected[forge]
    variable, public_url = api_variable(forge), LAYOUTS[forge].api_url
    from_variable = os.environ.get(variable, "").strip()
    setting = variable if from_variable else f"remote.{forge}.api_url"
    url = web_address(chosen_api_url(forge, section) or _implied_api_url(forge, section, hosting))
    if not url or url.query or url.fragment:
        raise ChangelogError(f"{setting} is not the address of an API; write it like {public_url}")
    timeout, token = section.http_timeout.total_seconds(), section.token or _NO_TOKEN
    if not timeout:
        raise ChangelogError(f"remote.{forge}.http_timeout leaves no time for a reply; raise it, or --http-timeout")
    owner = owner_on(site_of(url), named.owner)
    access = Access(forge, owner, named.repo, url, setting, token, timeout, bool(section.native_tls))
    if not re.fullmatch("[ -~]*", token.reveal()):
        raise ChangelogError(f"the token has a line break or a letter that no token has; check {access.token_setting}")

    is_chosen_by_user = from_variable or forge not in config.provenance.downloaded_api_urls
    if access.has_token and not is_chosen_by_user and site_of(url) != site_of(httpx.URL(public_url)):
        message = "the token is not sent to %s, which a downloaded configuration chose; if you trust it, set %s"
        log.warning(message, site_of(url), variable)
        return access._replace(token=_NO_TOKEN)
    return access


def _implied_api_url(forge: str, section: ForgeSection, hosting: Hosting) -> str:
    if site := stated_site(forge, section):
        return api_of_site(forge, site)
    job = hosting.job
    if job and job.forge == forge and (not section.is_set or job.ends_with(section.owner, section.repo)):
        return api_of_site(forge, job.site_below(section.owner.count("/") + 1) if section.is_set else job.site)
    return LAYOUTS[forge].api_url
