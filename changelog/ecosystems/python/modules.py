"""Following a Python name to the string that it holds, through the project's modules, without running them."""

import ast
import re
import warnings
from collections.abc import Mapping
from pathlib import Path

from changelog.ecosystems.editing import Place, Source, Sources
from changelog.ecosystems.scripts import lone_version, open_named


def parse(source: Source) -> ast.Module:
    """Parse a module. One that this Python cannot parse counts as empty."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return ast.parse(_parsable(source).lstrip("\ufeff").rstrip("\x1a"))
    except (SyntaxError, ValueError, RecursionError):
        return ast.Module([], [])


def _parsable(source: Source) -> str:
    return re.sub("[\ud800-\udfff]", "?", source.text)


class Modules:
    """The modules of the project in `folder`. `package_dir` maps packages to folders, as in setuptools."""

    def __init__(self, folder: Path, sources: Sources, package_dir: Mapping[str, object] | None = None) -> None:
        self._folder = folder
        self._sources = sources
        self._package_dir = package_dir or {}
        self._followed: set[tuple[Path, str]] = set()

    def attribute(self, dotted_name: str) -> list[Place]:
        """Return the place of a name such as `tiles.__version__`."""
        module, _, name = dotted_name.strip().rpartition(".")
        return self.variable(self._find(module or "__init__"), name)

    def variable(self, source: Source | None, name: str) -> list[Place]:
        """Return the place of the string that a module last binds to `name`, at its top level."""
        if not source or (source.path, name) in self._followed:
            return []
        self._followed.add((source.path, name))
        for statement in reversed(parse(source).body):
            if isinstance(statement, ast.Assign | ast.AnnAssign) and statement.value:
                targets = statement.targets if isinstance(statement, ast.Assign) else [statement.target]
                if any(isinstance(target, ast.Name) and target.id == name for target in targets):
                    return self.value(source, statement.value)
            elif isinstance(statement, ast.ImportFrom):
                for alias in statement.names:
                    if name == (alias.asname or alias.name):
                        return self.variable(self._imported(source, statement), alias.name)
                    if alias.name == "*" and (places := self.variable(self._imported(source, statement), name)):
                        return places
        return []

    def value(self, source: Source, node: ast.expr) -> list[Place]:
        """Return the place of the string that an expression stands for."""
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            return _literal(source, node, node.value)
        if isinstance(node, ast.Name):
            return self.variable(source, node.id)
        if isinstance(node, ast.Attribute):
            return self.variable(self._module_named(source, ast.unparse(node.value)), node.attr)
        if isinstance(node, ast.Call) and (read := re.search(r"'([\w./-]+)'.*\.read(_text)?\(", ast.unparse(node))):
            return lone_version(open_named(self._sources, self._folder / read[1]))
        return []

    def _module_named(self, source: Source, name: str) -> Source | None:
        for statement in ast.walk(parse(source)):
            if isinstance(statement, ast.Import | ast.ImportFrom):
                for alias in statement.names:
                    if name == (alias.asname or alias.name):
                        if isinstance(statement, ast.Import):
                            return self._find(alias.name)
                        return self._imported(source, statement, alias.name)
        return self._find(name)

    def _imported(self, source: Source, statement: ast.ImportFrom, submodule: str = "") -> Source | None:
        module = ".".join(filter(None, (statement.module, submodule)))
        if not statement.level:
            return self._find(module)
        package = source.path.parents[min(statement.level, len(source.path.parents)) - 1]
        return self._open(package.joinpath(*module.split(".")))

    def _find(self, module: str) -> Source | None:
        parts = module.split(".")
        for length in range(len(parts), -1, -1):
            folder = self._package_dir.get(".".join(parts[:length]))
            if isinstance(folder, str) and (source := self._open(self._folder.joinpath(folder, *parts[length:]))):
                return source
        return self._open(self._folder.joinpath(*parts)) or self._open(self._folder.joinpath("src", *parts))

    def _open(self, path: Path) -> Source | None:
        return open_named(self._sources, path / "__init__.py") or open_named(self._sources, Path(f"{path}.py"))


def _literal(source: Source, node: ast.expr, text: str) -> list[Place]:
    lines = _parsable(source).split("\n")
    line = lines[node.lineno - 1]
    column = len(line.encode()[: node.col_offset].decode(errors="ignore"))  # `ast` counts bytes.
    line_start = sum(len(each) + 1 for each in lines[: node.lineno - 1])
    found = re.compile(rf"""["']({re.escape(text)})["']""").search(line, column)
    return [Place.at(source, (line_start + found.start(1), line_start + found.end(1)))] if found and text else []
