"""Python before pyproject.toml: setup.cfg, and setup.py, which is read and never run."""

import ast
import re

from changelog.ecosystems.editing import Place, Source, Sources
from changelog.ecosystems.protocol import Ecosystem, Manifest
from changelog.ecosystems.python.modules import Modules, parse
from changelog.ecosystems.scripts import lone_version, open_named


class Setuptools(Ecosystem):
    manifest_names = ("setup.cfg", "setup.py")
    spelling = "pep440"
    is_lenient = True

    def read(self, source: Source, sources: Sources) -> Manifest:
        return _read_script(source, sources) if source.path.suffix == ".py" else _read_config(source, sources)


def _read_script(source: Source, sources: Sources) -> Manifest:
    for node in ast.walk(parse(source)):
        if isinstance(node, ast.Call) and ast.unparse(node.func).rpartition(".")[2] == "setup":
            arguments = {keyword.arg: keyword.value for keyword in node.keywords}
            if "version" in arguments and "use_scm_version" not in arguments:
                modules = Modules(source.path.parent, sources, _literal_table(arguments.get("package_dir")))
                name = arguments.get("name")
                places = modules.value(source, arguments["version"])
                return Manifest(source, str(name.value) if isinstance(name, ast.Constant) else None, places)
    return Manifest(source, None, [])


def _literal_table(node: ast.expr | None) -> dict[str, object]:
    pairs = zip(node.keys, node.values, strict=True) if isinstance(node, ast.Dict) else ()
    return {
        str(key.value): value.value
        for key, value in pairs
        if isinstance(key, ast.Constant) and isinstance(value, ast.Constant)
    }


def _read_config(source: Source, sources: Sources) -> Manifest:
    folder = source.path.parent
    name, version = _option(source, "metadata", "name"), _option(source, "metadata", "version")
    places = [version] if version and re.fullmatch(r"[\w.+-]+", version.text) else []
    directive, _, argument = (version.text if version else "").partition(":")
    if directive == "file":
        places = lone_version(open_named(sources, folder / argument.strip()))
    elif directive == "attr":
        package_dir = _option(source, "options", "package_dir")
        folders = dict(re.findall(r"([\w.]*) *= *([^\s,]+)", package_dir.text if package_dir else ""))
        places = Modules(folder, sources, folders).attribute(argument)
    return Manifest(source, name.text if name else None, places)


def _option(source: Source, section: str, key: str) -> Place | None:
    """Find a value, with the indented lines that continue it. configparser tells no positions."""
    body = re.search(rf"(?ms)^\ufeff?\[{section}\](.*?)(?=^\[|\Z)", source.text)
    option = re.compile(rf"(?mi)^{key}[ \t]*[=:][ \t]*(?:\n[ \t]+)?(\S(?:.*\S)?(?:[ \t]*\n[ \t]+[^\s#;](?:.*\S)?)*)")
    found = option.search(source.text, *body.span(1)) if body else None
    return Place.at(source, found.span(1)) if found else None
