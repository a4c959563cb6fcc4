"""A rendered changelog, still in its parts."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

from changelog.model.context import Release


class Section:
    """It is rendered on use, since `update` needs the text of few."""

    def __init__(self, release: Release, render: Callable[[Release], str]) -> None:
        self.release = release
        self._render = render

    @cached_property
    def text(self) -> str:
        return self._render(self.release)

    def changed(self, change: Callable[[str], str]) -> "Section":
        return Section(self.release, lambda _: change(self.text))


class Notes(NamedTuple):
    header: str
    sections: list[Section]
    footer: str

    def __str__(self) -> str:
        return "".join([self.header, *(section.text for section in self.sections), self.footer])
