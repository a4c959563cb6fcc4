"""XML, read into elements that know where their text and attributes stand in the file."""

import re
from collections.abc import Iterator

from changelog.ecosystems.editing.place import Place
from changelog.ecosystems.editing.source import Source, Span
from changelog.support.errors import ChangelogError

_TAG_NAME = re.compile(r"<([^\s/>]+)")
_ATTRIBUTE = re.compile(r"""\s+([^\s=/>]+)\s*=\s*(["'])\s*(.*?)\s*\2""", re.DOTALL)
# Without `&`, no entity is expanded. Without the others, each character is two bytes of UTF-16.
_HIDDEN_FROM_EXPAT = re.compile("[&\ud800-\udfff\U00010000-\U0010ffff]")


class Element:
    """An element. Names are local, without a namespace's prefix, and values are as the file spells them."""

    def __init__(self, source: Source, name: str) -> None:
        self.source = source
        self.name = name
        self.attributes: dict[str, Place] = {}
        self.children: list[Element] = []
        self.text_spans: list[Span] = []

    @property
    def text(self) -> str:
        """The element's own text, without comments and the whitespace around it."""
        return "".join(self.source.text[start:end] for start, end in self.text_spans).strip()

    @property
    def place(self) -> Place | None:
        """Where the text stands. None if there is no text, or if markup splits it."""
        text = self.text
        for start, end in self.text_spans:
            if piece := self.source.text[start:end].lstrip():
                start = end - len(piece)
                is_whole = self.source.text.startswith(text, start)
                return Place.at(self.source, (start, start + len(text))) if is_whole else None
        return None

    def find_all(self, *names: str) -> list["Element"]:
        """Return the elements at a path of names below this one, in which `*` stands for any name."""
        found = [self]
        for name in names:
            found = [child for each in found for child in each.children if name in ("*", child.name)]
        return found

    def text_at(self, *names: str) -> str | None:
        return next((each.text for each in self.find_all(*names)), None)

    def places_at(self, *names: str) -> list[Place]:
        return [place for each in self.find_all(*names) if (place := each.place)]

    def attribute(self, name: str) -> str | None:
        return self.attributes[name].text if name in self.attributes else None

    def walk(self) -> Iterator["Element"]:
        """Yield this element and all below it, in the order of the file."""
        waiting = [self]
        while waiting:
            element = waiting.pop()
            yield element
            waiting.extend(reversed(element.children))


def local_name(name: str) -> str:
    return name.rpartition(":")[2]


def parse_xml(source: Source) -> Element:
    """Return the document: an element without a name, whose only child is the root."""
    from xml.parsers import expat

    text = source.text.lstrip("\ufeff \t\n")
    skipped = len(source.text) - len(text)
    parser = expat.ParserCreate("UTF-16LE")  # The text is decoded already, whatever its declaration says.
    open_elements = [Element(source, "")]

    def position() -> int:
        return skipped + parser.CurrentByteIndex // 2

    def start_element(_name: str, _attributes: object) -> None:
        element = _read_start_tag(source, position())
        open_elements[-1].children.append(element)
        open_elements.append(element)

    parser.StartElementHandler = start_element
    parser.EndElementHandler = lambda _: open_elements.pop()
    parser.CharacterDataHandler = lambda data: open_elements[-1].text_spans.append((position(), position() + len(data)))
    try:
        parser.Parse(_HIDDEN_FROM_EXPAT.sub("_", text.rstrip("\x1a")).encode("utf-16-le"), True)
    except expat.ExpatError as error:
        line = error.lineno + source.text.count("\n", 0, skipped)
        raise ChangelogError(
            f"{source.name} is not valid XML: {expat.ErrorString(error.code)} in line {line}; "
            "mend it, or give it a `pattern` in version_files"
        ) from None
    return open_elements[0]


def _read_start_tag(source: Source, start: int) -> Element:
    """Read a tag that expat has checked, since expat does not tell where attributes stand."""
    found = _TAG_NAME.match(source.text, start)
    assert found
    element = Element(source, local_name(found[1]))
    while found := _ATTRIBUTE.match(source.text, found.end()):
        name = local_name(found[1])
        is_namespace = found[1].partition(":")[0] == "xmlns"
        if not is_namespace and (name == found[1] or name not in element.attributes):
            element.attributes[name] = Place.at(source, found.span(3))
    return element
