"""Writing a result so that a failure at any moment leaves the old file or the new one."""

import contextlib
import errno
import os
import stat
import sys
from pathlib import Path

from changelog.support import progress
from changelog.support.errors import ChangelogError


def is_standard_output(path: Path | None) -> bool:
    return path is None or str(path) in ("-", "/dev/stdout")


def encode(text: str) -> bytes:
    """Encode as UTF-8. Lone surrogates, from arguments that were not UTF-8, go back out as the bytes they were."""
    try:
        return text.encode(errors="surrogateescape")
    except UnicodeEncodeError:
        return text.encode(errors="replace")


def emit(content: str | bytes, path: Path | None = None) -> None:
    """Write text as UTF-8 with its own line ends, whatever the locale, to a file or to standard output."""
    data = encode(content) if isinstance(content, str) else content
    try:
        if path is not None and not is_standard_output(path):
            _write_file(path, data)
            return
        progress.clear()
        with open(sys.stdout.fileno(), "wb", closefd=False) as stream:
            stream.write(data)
    except BrokenPipeError:
        return  # The reader, such as `head`, has had enough.
    except OSError as error:
        cure = (
            "free some space"
            if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
            else "check the path and its permissions"
        )
        raise ChangelogError(f"cannot write {path or 'the output'}: {error.strerror}; {cure}") from None


def _write_file(path: Path, data: bytes) -> None:
    try:
        old = path.stat()
    except FileNotFoundError:
        old = None
    if old and not stat.S_ISREG(old.st_mode):
        path.write_bytes(data)  # A device or a pipe must not be replaced.
        return
    if old and not (old.st_mode & 0o222 and os.access(path, os.W_OK)):
        raise PermissionError(errno.EACCES, "the file is read-only")
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name[:40]}.{os.urandom(4).hex()}.tmp")
    try:
        with open(draft, "xb") as file:
            if old:
                _copy_ownership(old, draft)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def _copy_ownership(old: os.stat_result, draft: Path) -> None:
    if sys.platform != "win32":
        for owner, group in ((-1, old.st_gid), (old.st_uid, -1)):
            with contextlib.suppress(OSError):
                os.chown(draft, owner, group)
    draft.chmod(stat.S_IMODE(old.st_mode))
