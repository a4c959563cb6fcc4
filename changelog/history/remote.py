"""Which remote a repository's links come from."""

from changelog.model.history import RemoteUrl


def find_remote_url(listing: str, branch: str | None) -> RemoteUrl | None:
    """Choose the tracked remote, else `origin`, else the only one. `listing` is from `git config --list -z`."""
    settings = dict(entry.partition("\n")[::2] for entry in listing.split("\0"))
    tracked = settings.get(f"branch.{branch}.remote")
    if url := settings.get(f"remote.{tracked}.url"):
        return RemoteUrl(url, tracked=True)
    urls = [url for key, url in settings.items() if key.startswith("remote.") and key.endswith(".url")]
    url = settings.get("remote.origin.url") or (urls[0] if len(urls) == 1 else None)
    return RemoteUrl(url, tracked=False) if url else None
