"""What the two engines have in common."""

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import TYPE_CHECKING, Protocol

from changelog.render.budget import LimitFault
from changelog.support.limits import DOCUMENT_BYTES

if TYPE_CHECKING:
    import jinja2  # Imported later, while git is already at work.

_PIECES_PER_CHECK = 16


class Template(Protocol):
    names: frozenset[str]
    """The context variables that it may read."""
    is_dynamic: bool
    """Whether, as a header, it needs the end-of-header marker."""

    def asks_for(self, forge: str) -> bool:
        """Whether it prints data that must be fetched from the forge."""

    def render(self, variables: Mapping[str, object]) -> str: ...


def collected(pieces: Iterator[str]) -> str:
    text: list[str] = []
    size = 0
    while batch := list(islice(pieces, _PIECES_PER_CHECK)):
        size += sum(map(len, batch))
        if size > DOCUMENT_BYTES:
            raise LimitFault(f"one section grows past the limit of {DOCUMENT_BYTES:,} characters")
        text.append("".join(batch))
    return "".join(text)


def template_frames(error: BaseException) -> Iterator[tuple["jinja2.Template", int]]:
    """The templates that were running, outermost first, each with its line."""
    step = error.__traceback__
    while step:
        if template := step.tb_frame.f_globals.get("__jinja_template__"):
            yield template, template.get_corresponding_lineno(step.tb_lineno)
        step = step.tb_next
