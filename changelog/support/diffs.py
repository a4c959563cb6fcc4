"""The difference between two contents of a file."""

from difflib import unified_diff

from changelog.support.files import Encoding


def unified_difference(old: bytes | None, new: bytes, name: str) -> str:
    """Return a patch that `git apply` takes. `old` is None for a new file."""
    source = "/dev/null" if old is None else f"a/{name}"
    lines = unified_diff(_lines(old or b"", name), _lines(new, name), source, f"b/{name}")
    return "".join(line if line.endswith("\n") else f"{line}\n\\ No newline at end of file\n" for line in lines)


def _lines(data: bytes, name: str) -> list[str]:
    encoding = Encoding.of(data)
    if encoding.name != "utf-8":
        data = encoding.decode(data, name, "replace").encode()
    return [line.decode(errors="surrogateescape") for line in data.splitlines(keepends=True)]
