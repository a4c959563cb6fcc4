"""A rendered changelog, still in its parts."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

from changelog.model.context import Release


class RenderedRelease:
    """A release and its text. The text is rendered on first use, since `update` needs that of few."""

    def __init__(self, release: Release, render: Callable[[Release], str]) -> None:
        self.release = release
        self._render = render

    @cached_property
    def text(self) -> str:
        return self._render(self.release)

    def changed(self, change: Callable[[str], str]) -> "RenderedRelease":
        return RenderedRelease(self.release, lambda _: change(self.text))


class Notes(NamedTuple):
    header: str
    sections: list[RenderedRelease]
    footer: str

    def __str__(self) -> str:
        return "".join([self.header, *(section.text for section in self.sections), self.footer])
