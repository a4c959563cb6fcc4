"""A changelog on disk, kept in the encoding that it came in."""

from pathlib import Path

from changelog.model.actions import WriteFile
from changelog.support.errors import ChangelogError
from changelog.support.files import Encoding, read_bytes
from changelog.support.writing import encode


class ChangelogFile:
    def __init__(self, path: Path) -> None:
        self.path = path
        if path.exists() and not path.is_file():
            raise ChangelogError(f"{path} is not a regular file, so it cannot be updated; name a file")
        self._content = read_bytes(path, "the changelog") if path.exists() else None
        data = self._content or b""
        self._encoding = Encoding.of(data)
        # Bytes of a legacy code page pass through as lone surrogates, and are written back unchanged.
        self.text = self._encoding.decode(
            data, str(path), "surrogateescape" if self._encoding.name == "utf-8" else "strict"
        )

    @property
    def is_blank(self) -> bool:
        return not self.text or self.text.isspace()

    def edit(self, text: str) -> WriteFile:
        """Return the edit that gives the file this text."""
        return WriteFile(self.path, self._content, (self._content or b"") if text == self.text else self._encoded(text))

    def _encoded(self, text: str) -> bytes:
        name, mark = self._encoding
        if name != "utf-8":
            return mark + text.encode(name, "replace")
        if encode(self.text).decode(errors="replace") != self.text and _beyond_ascii(text) > _beyond_ascii(self.text):
            raise ChangelogError(
                f"{self.path} is not UTF-8, and the new entries need more than ASCII; save it as UTF-8"
            )
        return mark + encode(text)


def _beyond_ascii(text: str) -> int:
    return len(text) - len(text.encode("ascii", "ignore"))
