"""The keys of `[remote]`. docs/forges.md describes them."""

from datetime import timedelta
from typing import NamedTuple


class Secret:
    """A token. It has to be asked for by name, so that it cannot slip into a message."""

    def __init__(self, value: str) -> None:
        self._value = value.strip()

    def reveal(self) -> str:
        return self._value

    def __repr__(self) -> str:
        return "Secret(...)"


class ForgeSection(NamedTuple):
    owner: str = ""
    repo: str = ""
    token: Secret | None = None
    api_url: str | None = None
    web_url: str | None = None
    http_timeout: timedelta = timedelta(seconds=30)
    native_tls: bool | None = None

    @property
    def is_set(self) -> bool:
        return bool(self.owner and self.repo)


class RemoteSection(NamedTuple):
    offline: bool = False
    whole_pulls: bool = False
    github: ForgeSection = ForgeSection()
    gitlab: ForgeSection = ForgeSection()
    gitea: ForgeSection = ForgeSection()
    bitbucket: ForgeSection = ForgeSection()
    azure_devops: ForgeSection = ForgeSection()
