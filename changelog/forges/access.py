"""Which repository to ask for, where, and with which token."""

import logging
import os
import re
from typing import NamedTuple

import httpx

from changelog.config import Config
from changelog.config.remote import ForgeSection, Secret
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


def find_access(forge: str, public_url: str, config: Config, hosting: Hosting) -> Access:
    section: ForgeSection = getattr(config.remote, forge)
    named = section if section.is_set else hosting.detected[forge]
    variable = f"{forge.upper()}_API_URL"
    from_variable = os.environ.get(variable, "").strip()
    setting = variable if from_variable else f"remote.{forge}.api_url"
    url = web_address(from_variable or section.api_url or public_url)
    if not url or url.query or url.fragment:
        raise ChangelogError(f"{setting} is not the address of an API; write it like {public_url}")
    timeout, token = section.http_timeout.total_seconds(), section.token or _NO_TOKEN
    if not timeout:
        raise ChangelogError(f"remote.{forge}.http_timeout leaves no time for a reply; raise it, or --http-timeout")
    access = Access(forge, named.owner, named.repo, url, setting, token, timeout, bool(section.native_tls))
    if not re.fullmatch("[ -~]*", token.reveal()):
        raise ChangelogError(f"the token has a line break or a letter that no token has; check {access.token_setting}")

    is_chosen_by_user = from_variable or forge not in config.provenance.downloaded_api_urls
    if access.has_token and not is_chosen_by_user and site_of(url) != site_of(httpx.URL(public_url)):
        message = "the token is not sent to %s, which a downloaded configuration chose; if you trust it, set %s"
        log.warning(message, site_of(url), variable)
        return access._replace(token=_NO_TOKEN)
    return access
