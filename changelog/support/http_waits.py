"""What a reply says about trying again."""

import time
from email.utils import mktime_tz, parsedate_tz

import httpx

_LIMIT_PREFIXES = ("x-ratelimit-", "ratelimit-")
_LEAST_EPOCH = 1_000_000_000
_SECONDARY_LIMIT_SECONDS = 60  # What GitHub asks for, where no header gives a time.


def is_rate_limited(status: int, headers: httpx.Headers, content: bytes) -> bool:
    """Whether a rate limit is spent. GitHub says so with 403, as it does for a lack of permission."""
    if status == 403:
        return "retry-after" in headers or bool(_spent_limits(headers)) or _is_secondary_limit(content)
    return status == 429


def asked_wait(headers: httpx.Headers, content: bytes) -> float:
    """The seconds that the server wants to be left alone, or 0 if it does not say."""
    now = _date(headers.get("date", "")) or time.time()  # The server's clock decides when its limit resets.
    retry_after = headers.get("retry-after", "")
    if (seconds := _number(retry_after)) is not None:
        return seconds
    if moment := _date(retry_after):
        return max(moment - now, 0)
    for prefix in _spent_limits(headers):
        if reset := _number(headers.get(f"{prefix}reset", "")):
            return max(reset - now + 1, 0) if reset >= _LEAST_EPOCH else reset
    return _SECONDARY_LIMIT_SECONDS if _is_secondary_limit(content) else 0


def _is_secondary_limit(content: bytes) -> bool:
    """Whether the reply names GitHub's secondary rate limit, which older servers call abuse detection."""
    return b"secondary rate limit" in content or b"abuse detection" in content


def _spent_limits(headers: httpx.Headers) -> list[str]:
    return [prefix for prefix in _LIMIT_PREFIXES if headers.get(f"{prefix}remaining") == "0"]


def _number(text: str) -> int | None:
    return int(text[:18]) if text.isdecimal() else None


def _date(text: str) -> int | None:
    try:
        parts = parsedate_tz(text)
        return mktime_tz(parts) if parts else None
    except (ValueError, OverflowError):
        return None
