"""Typed access to parsed JSON, with the record's place in every complaint."""

from datetime import datetime
from typing import Any, TypeVar, cast

from changelog.support.errors import ChangelogError

T = TypeVar("T")

_KINDS = {str: "text", int: "a whole number", bool: "true or false", list: "a list", dict: "an object"}


class MalformedError(ChangelogError):
    """A record of the wrong form. `problem` never quotes a value, since a record may hold a password."""

    def __init__(self, place: str, problem: str) -> None:
        self.problem = problem
        super().__init__(f"{place}: {problem}; correct it, or have the file written again")


class Fields:
    """A JSON object. A key may be dotted; a null or absent object on the way, such as a deleted user, gives None."""

    def __init__(self, data: object, place: str, path: str = "") -> None:
        if not isinstance(data, dict):
            raise MalformedError(place, f"`{path[:-1]}` must be an object" if path else "this must be a JSON object")
        self.data: dict[str, Any] = data
        self.place = place
        self._path = path

    def fault(self, key: str, problem: str) -> MalformedError:
        return MalformedError(self.place, f"`{self._path}{key}` {problem}")

    def get(self, key: str, kind: type[T]) -> T | None:
        outer, dot, inner = key.partition(".")
        if dot:
            return self.child(outer).get(inner, kind)
        value: Any = self.data.get(key)
        if value is None:
            return None
        if type(value) is not kind:
            raise self.fault(key, f"must be {_KINDS[kind]}")
        return cast(T, well_formed(value)) if isinstance(value, str) else value

    def need(self, key: str, kind: type[T]) -> T:
        value = self.get(key, kind)
        if value is None:
            raise self.fault(key, "is missing")
        return value

    def text(self, key: str) -> str | None:
        return self.get(key, str)

    def time(self, key: str) -> int | None:
        """Read an ISO date as seconds. Commits carry impossible dates, so a bad one counts as none."""
        try:
            return int(datetime.fromisoformat(self.text(key) or "").timestamp())
        except (ValueError, OverflowError, OSError):
            return None

    def child(self, key: str, required: bool = False) -> "Fields":
        return Fields(
            self.need(key, dict) if required else self.get(key, dict) or {}, self.place, f"{self._path}{key}."
        )

    def children(self, key: str) -> list["Fields"]:
        items = enumerate(self.get(key, list) or ())
        return [Fields(item, self.place, f"{self._path}{key}[{index}].") for index, item in items]

    def each(self, key: str, kind: type[T]) -> list[T]:
        items: list[T] = self.get(key, list) or []
        if any(type(item) is not kind for item in items):
            raise self.fault(key, f"must be a list in which each item is {_KINDS[kind]}")
        return items


def well_formed(text: str) -> str:
    """Replace each half of a surrogate pair, which JSON can spell but no encoding can write."""
    return text if text.isascii() else text.encode(errors="replace").decode()
