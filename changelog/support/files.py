"""Reading the user's text files, however their editor saved them."""

import codecs
import os
import sys
from pathlib import Path
from typing import NamedTuple

from changelog.support.errors import ChangelogError
from changelog.support.limits import DOCUMENT_BYTES, MIB

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}


class Encoding(NamedTuple):
    name: str = "utf-8"
    mark: bytes = b""

    @classmethod
    def of(cls, data: bytes) -> "Encoding":
        for mark, name in _MARKS.items():
            if data.startswith(mark):
                return cls(name, mark)
        # Text holds no zero bytes, except as the upper half of UTF-16's ASCII letters.
        even, odd = data[0:200:2].count(0), data[1:200:2].count(0)
        if abs(even - odd) * 4 > len(data[:200]):
            return cls("utf-16-be" if even > odd else "utf-16-le")
        return cls()

    def decode(self, data: bytes, source: str, errors: str = "strict") -> str:
        data = data[len(self.mark) :]
        try:
            return data.decode(self.name, errors)
        except UnicodeDecodeError as error:
            line = data[: error.start].decode(self.name, "replace").count("\n") + 1
            raise ChangelogError(f"{source}, line {line}: this is not {self.name.upper()}; save it as UTF-8") from None


def read_bytes(path: Path, what: str, limit: int = DOCUMENT_BYTES) -> bytes:
    """Read a file, or standard input for `-`. `what` names it in messages, as in "the configuration"."""
    chunks = []
    size = 0
    try:
        with open(sys.stdin.fileno() if str(path) == "-" else path, "rb", closefd=str(path) != "-") as file:
            stated_size = os.fstat(file.fileno()).st_size
            while max(stated_size, size) <= limit and (chunk := file.read(max(stated_size - size, MIB))):
                chunks.append(chunk)
                size += len(chunk)
    except OSError as error:
        raise ChangelogError(f"cannot read {what} {path}: {error.strerror}; check the path") from None
    if max(stated_size, size) > limit:
        raise ChangelogError(f"{what} {path} is larger than the limit of {limit // MIB} MiB; check the path")
    return b"".join(chunks)


def decode_text(data: bytes, source: str, errors: str = "strict") -> str:
    text = Encoding.of(data).decode(data, source, errors).lstrip("\ufeff")
    return text.replace("\r\n", "\n") if "\n" in text else text.replace("\r", "\n")


def read_text(path: Path, what: str, limit: int = DOCUMENT_BYTES, errors: str = "strict") -> str:
    """Read a file as text with LF line ends and no byte-order mark."""
    return decode_text(read_bytes(path, what, limit), str(path), errors)
