"""Another tool's settings. They record which keys were read, so that `init` can list those not carried over."""

from typing import Any, NoReturn

from changelog.setup.importers.common.javascript import Code
from changelog.support.errors import ChangelogError

WHOLE_FILE = "the whole file"

_TRUTHS = {"true": True, "yes": True, "on": True, "1": True, "false": False, "no": False, "off": False, "0": False}


class Settings:
    def __init__(self, values: object, source: str, prefix: str = "") -> None:
        """`prefix` stands before each key in messages."""
        self.source = source
        self.fallback: Settings | None = None
        """The settings that supply the keys that these lack."""
        self._prefix = prefix
        if isinstance(values, Code):
            values = {WHOLE_FILE if not prefix else "*": values}
        if not isinstance(values, dict):
            raise ChangelogError(f"{source}: {prefix.rstrip('.') or 'the configuration'} must be a table; correct it")
        self.values: dict[str, Any] = {str(key): value for key, value in values.items()}
        self._read: set[str] = set()
        self._parts: list[Settings] = []

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def names(self) -> list[str]:
        return list(self.values)

    def fall_back_on(self, other: "Settings") -> None:
        """Add a last fallback, and report its unread keys with ours."""
        if self.fallback:
            self.fallback.fall_back_on(other)
        else:
            self.fallback = other
            self._parts.append(other)

    def ignore(self, *keys: str) -> None:
        """Mark keys as carried over, since they need no translation."""
        self._read.update(keys)

    def leave_out(self, key: str) -> None:
        """Report a key as not carried over, although it was read."""
        if key in self.values:
            self._read.discard(key)
        elif self.fallback:
            self.fallback.leave_out(key)

    def get(self, key: str) -> Any:
        inherited = self.fallback.get(key) if self.fallback else None
        value = self.values.get(key)
        if _is_computed(value):
            return inherited
        self._read.add(key)
        return inherited if value is None else value

    def text(self, key: str, default: str = "") -> str:
        value = self.get(key)
        if isinstance(value, dict | list | bool):
            self._refuse(key, "text")
        return default if value is None else str(value)

    def flag(self, key: str, default: bool = False) -> bool:
        value = self.get(key)
        if value is None or value == "":
            return default
        if isinstance(value, dict | list) or str(value).lower() not in _TRUTHS:
            self._refuse(key, "true or false")
        return _TRUTHS[str(value).lower()]

    def items(self, key: str) -> list[Any] | None:
        """Return a list, without its items that only running code would give. One value is a list of one."""
        value = self.get(key)
        if not isinstance(value, list):
            return None if value is None else [value]
        if any(map(_is_computed, value)):
            self.nested({key + "[…]": Code()}, "")
        return [item for item in value if not _is_computed(item)]

    def texts(self, key: str, default: tuple[str, ...] = ()) -> list[str]:
        values = self.items(key)
        if values and not all(isinstance(value, str) for value in values):
            self._refuse(key, "a list of texts")
        return list(default) if values is None else values

    def table(self, key: str) -> "Settings":
        value = self.get(key)
        return self.nested({} if value is None else value, key)

    def tables(self, key: str) -> "list[Settings] | None":
        values = self.items(key)
        return None if values is None else [self.nested(value, key) for value in values]

    def nested(self, values: object, name: str) -> "Settings":
        """Wrap a nested table, and report its unread keys with ours."""
        name = f'"{name}"' if "." in name else name
        part = Settings(values, self.source, f"{self._prefix}{name}." if name else self._prefix)
        self._parts.append(part)
        return part

    def unread(self) -> list[str]:
        """Return the full names of the keys that are not carried over."""
        names = [
            self._prefix + key + (" (computed by code, which is never run)" if _is_computed(value) else "")
            for key, value in self.values.items()
            if key not in self._read
        ]
        return list(dict.fromkeys([*names, *(name for part in self._parts for name in part.unread())]))

    def _refuse(self, key: str, kind: str) -> NoReturn:
        raise ChangelogError(f"{self.source}: {self._prefix}{key} must be {kind}; correct it")


def _is_computed(value: object) -> bool:
    """JavaScript, and the expressions of a GitHub workflow, have a value only when they run."""
    return isinstance(value, Code) or (isinstance(value, str) and "${{" in value)
