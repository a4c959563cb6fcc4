"""Writing TOML as a person would: patterns unescaped, and one table of a list on each line."""

import re

import tomlkit

_WIDTH = 110
_NEEDS_ESCAPES = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")


def comment(text: str) -> str:
    return "# " + "".join(character if character.isprintable() else " " for character in text)


def assignment(key: str, value: object) -> str:
    if key == "body" and isinstance(value, str) and "'''" not in value and not _NEEDS_ESCAPES.search(value):
        return f"{key} = '''\n{value}'''"
    line = f"{key} = {_inline(value)}"
    if isinstance(value, list) and len(line) > _WIDTH:
        return f"{key} = [\n" + "".join(f"  {_inline(item)},\n" for item in value) + "]"
    return line


def _inline(value: object) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_inline(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(_inline, value)) + "]"
    if isinstance(value, bool):
        return str(value).lower()
    text = str(value).encode(errors="replace").decode()
    is_literal = bool(re.search(r'[\\"^]', text)) and "'" not in text and text.isprintable()
    return tomlkit.string(text, literal=is_literal).as_string()
