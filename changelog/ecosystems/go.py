"""Go: a module's version is its tag, so go.mod is never edited. Its module path decides which tags Go accepts."""

import re
from pathlib import Path
from typing import NamedTuple

from changelog.ecosystems.editing import Sources

_MODULE = re.compile(r"""(?m)^[ \t]*module\b[\s(]*["`]?([^\s"`)]+)""")


class GoModule(NamedTuple):
    file: str
    """The path of its go.mod in the repository."""
    path: str

    @property
    def major(self) -> int | None:
        """The major version that the path ends in."""
        suffix = r"\.v([0-9]+)(?:-unstable)?$" if self._is_gopkg else r"/v([2-9]|[1-9][0-9]+)$"
        found = re.search(suffix, self.path)
        return int(found[1]) if found else None

    @property
    def _is_gopkg(self) -> bool:
        return self.path.startswith("gopkg.in/")

    @property
    def tag_prefix(self) -> str:
        """What stands before the numbers of its tags. A folder named for the major version is no part of that."""
        folders = self.file.split("/")[:-1]
        if folders[-1:] == [f"v{self.major}"]:
            folders.pop()
        return "/".join([*folders, "v"])

    def accepts(self, major: int) -> bool:
        return major < 2 if self.major is None else major == self.major

    def path_for(self, major: int) -> str:
        """Return the module path that a major version needs."""
        base = self.path if self.major is None else re.sub(r"[./]v[0-9]+(?:-unstable)?$", "", self.path)
        if self._is_gopkg:
            return f"{base}.v{major}"
        return f"{base}/v{major}" if major >= 2 else base


def read_go_module(sources: Sources, folder: Path) -> GoModule | None:
    source = sources.open(folder / "go.mod")
    found = _MODULE.search(re.sub("//.*", "", source.text)) if source else None
    return GoModule(source.name, found[1]) if source and found else None
