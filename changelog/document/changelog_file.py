"""A changelog on disk, kept in the encoding that it came in."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from changelog.document.markup import lines_of
from changelog.support.errors import ChangelogError
from changelog.support.files import Encoding, read_bytes
from changelog.support.writing import emit, encode


class ChangelogFile:
    def __init__(self, path: Path) -> None:
        self.path = path
        if path.exists() and not path.is_file():
            raise ChangelogError(f"{path} is not a regular file, so it cannot be updated; name a file")
        data = read_bytes(path, "the changelog") if path.exists() else b""
        self._encoding = Encoding.of(data)
        # Bytes of a legacy code page pass through as lone surrogates, and are written back unchanged.
        self.text = self._encoding.decode(
            data, str(path), "surrogateescape" if self._encoding.name == "utf-8" else "strict"
        )

    @property
    def is_blank(self) -> bool:
        return not self.text or self.text.isspace()

    def encoded(self, text: str) -> bytes:
        name, mark = self._encoding
        if name != "utf-8":
            return mark + text.encode(name, "replace")
        if encode(self.text).decode(errors="replace") != self.text and _beyond_ascii(text) > _beyond_ascii(self.text):
            raise ChangelogError(
                f"{self.path} is not UTF-8, and the new entries need more than ASCII; save it as UTF-8"
            )
        return mark + encode(text)

    def difference(self, text: str) -> str:
        from difflib import unified_diff

        lines = unified_diff(
            lines_of(self.text), lines_of(text), f"a/{self.path.as_posix()}", f"b/{self.path.as_posix()}"
        )
        return "".join(line if line.endswith("\n") else f"{line}\n\\ No newline at end of file\n" for line in lines)


class FileEdit(NamedTuple):
    """A changelog and the text that it should have. Nothing is written yet."""

    file: ChangelogFile
    text: str

    @property
    def changes_file(self) -> bool:
        return self.text != self.file.text

    def encoded(self) -> bytes:
        return self.file.encoded(self.text)

    def difference(self) -> str:
        return self.file.difference(self.text)


def write_edits(edits: Sequence[FileEdit]) -> None:
    contents = [edit.encoded() for edit in edits]  # One file's refusal must come before any other is written.
    for path in (edit.file.path for edit in edits):
        if not path.parent.is_dir():
            raise ChangelogError(f"cannot write {path}: its folder does not exist; create it, or check the path")
    for edit, content in zip(edits, contents, strict=True):
        emit(content, edit.file.path)


def _beyond_ascii(text: str) -> int:
    return len(text) - len(text.encode("ascii", "ignore"))
