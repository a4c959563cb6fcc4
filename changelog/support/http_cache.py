"""Replies kept on disk to be revalidated by their ETags. Whatever goes wrong here only costs a full reply."""

import hashlib
import os
import re
import sys
import tempfile
import time
import zlib
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

from changelog.support.limits import CACHE_DAYS, MIB, REPLY_BYTES

_SUFFIX = ".reply"
_HEADER_VALUE = re.compile(b"[!-~]+")


class Entry(NamedTuple):
    etag: bytes
    link: bytes
    content: bytes


def load(url: str) -> Entry | None:
    with suppress(OSError, RuntimeError, ValueError, zlib.error):
        path = _path(url)
        unpacker = zlib.decompressobj()
        etag, link, content = unpacker.decompress(path.read_bytes(), REPLY_BYTES + MIB).split(b"\n", 2)
        # Only at the end has zlib compared its checksum.
        if unpacker.eof and _HEADER_VALUE.fullmatch(etag):
            with suppress(OSError):
                path.touch()
            return Entry(etag, link, content)
    return None


def store(url: str, entry: Entry) -> None:
    with suppress(OSError, RuntimeError):
        path = _path(url)
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        _prune(path.parent)
        handle, draft = tempfile.mkstemp(_SUFFIX, dir=path.parent)
        with open(handle, "wb") as file:
            file.write(zlib.compress(b"\n".join(entry), 1))
        os.replace(draft, path)


def _path(url: str) -> Path:
    folder = Path(os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME", ""))
    if not folder.is_absolute():
        folder = Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache")
    return folder / "changelog" / "http" / (hashlib.sha256(url.encode()).hexdigest() + _SUFFIX)


@cache
def _prune(folder: Path) -> None:
    for path in folder.glob(f"*{_SUFFIX}"):
        with suppress(OSError):
            if time.time() - path.stat().st_mtime > CACHE_DAYS * 86_400:
                path.unlink()
