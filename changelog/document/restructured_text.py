"""reStructuredText."""

import re
from collections.abc import Iterator, Sequence
from unicodedata import east_asian_width

from changelog.document.markup import Block, Kind, blocks_around, label_key, lines_of

_ADORNMENT = r"([!-/:-@\[-`{-~])\1{2,}[ \t\r]*"
_ADORNMENT_LINE = re.compile(rf"\n{_ADORNMENT}(?=\n|\Z)")
_BULLET = re.compile(r" {0,3}(?:[-*+•]|\d+\.) +\S")
_COMMENT = re.compile(r"\.\.(?:\s*$|\s+(?![\[|_]|[\w:.-]+::))")
_REFERENCE = re.compile(r"`([^`]+)`_|([\w.+-]*[^\W_])_\b|(\[[^\]\s]+\])_|(\|[^|\n]+\|)")
_WHOLE_DEFINITION = re.compile(
    r"(?m)^\.\. (?:_`?(?P<link>[^\n]+?)`?:(?= +\S|\n +\S)|(?P<other>\[[^\]\s]+\]|\|[^|\n]+\|)).*(?:\n+ +\S.*)*"
)
_USUAL_ADORNMENTS = '=-~^"+*#'


class RestructuredText:
    name = "reStructuredText"
    definition = re.compile(r"(?m)^\.\. _`?(?P<label>[^\n]+?)`?:[ \t]+(?P<address>\S+)[ \t\r]*$")
    definition_mark = ".. _"
    anchor = re.compile(r"(?m)^\.\. _[^\n]+:\s*\Z")

    def headings(self, text: str) -> list[tuple[int, Block]]:
        found = []
        levels: dict[tuple[str, bool], int] = {}
        position = 0
        for underline in _ADORNMENT_LINE.finditer(text):
            start = text.rfind("\n", 0, underline.start()) + 1
            title = text[start : underline.start()]
            above = text.rfind("\n", 0, max(start - 1, 0)) + 1
            has_overline = position <= above < start and text[above:start].strip() == underline[0].strip()
            if start < position or not title.strip() or re.fullmatch(_ADORNMENT, title):
                continue
            if has_overline:
                start = above
            elif title[0].isspace() or _BULLET.match(title):
                continue
            position = underline.end() + 1
            level = levels.setdefault((underline[1], has_overline), len(levels) + 1)
            found.append((start, Block("heading", text[start:position], level, title.strip())))
        return found

    def blocks(self, text: str) -> list[Block]:
        return blocks_around(self.headings(text), text, self._between_headings)

    def _between_headings(self, text: str) -> Iterator[Block]:
        lines = lines_of(text)
        start = 0
        while start < len(lines):
            kind = self._kind(lines[start])
            end = start + 1 if kind == "blank" else _end_of_block(lines, start, kind)
            yield Block(kind, "".join(lines[start:end]))
            start = end

    def _kind(self, line: str) -> Kind:
        if not line.strip():
            return "blank"
        if re.fullmatch(_ADORNMENT, line.rstrip()):
            return "rule"
        if _BULLET.match(line):
            return "entry"
        if self.definition.match(line):
            return "definition"
        return "comment" if _COMMENT.match(line) else "prose"

    def heading_like(self, sample: Block, title: str) -> Block:
        lines = lines_of(sample.text)
        rule = lines[-1].strip()
        width = _width(title) if len(rule) == _width(sample.title) else max(_width(title), len(rule))
        overline = rule[0] * width + "\n" if len(lines) == 3 else ""
        return Block("heading", f"{overline}{title}\n{rule[0] * width}\n", sample.level, title)

    def subheading(self, title: str, above: Sequence[Block]) -> Block:
        taken = {heading.text.rstrip()[-1] for heading in above}
        adornment = next((each for each in _USUAL_ADORNMENTS if each not in taken), "'")
        level = max(heading.level for heading in above) + 1
        return Block("heading", f"{title}\n{adornment * max(_width(title), 3)}\n", level, title)

    def labels_used(self, text: str) -> set[str]:
        return {label_key("".join(groups)) for groups in _REFERENCE.findall(text)}

    def whole_definitions(self, text: str) -> dict[str, str]:
        found = reversed(list(_WHOLE_DEFINITION.finditer(text)))
        return {label_key(each["link"] or each["other"]): each[0] for each in found}

    def without_code(self, text: str) -> str:
        """Blank out every indented line and directive, which covers code and comments and never a heading."""
        return re.sub(r"(?m)^(?:[ \t]|\.\. ).*", "", text)


def _width(title: str) -> int:
    return sum(2 if east_asian_width(character) in "WF" else 1 for character in title)


def _end_of_block(lines: Sequence[str], start: int, kind: Kind) -> int:
    """Return the line after a block, which takes in all that is indented further, and prose its whole paragraph."""
    margin = _indentation(lines[start])
    end = start + 1
    for index in range(start + 1, len(lines)):
        line = lines[index]
        if not line.strip():
            continue
        is_list_below_prose = kind == "prose" and _BULLET.match(line) and not lines[end - 1].rstrip().endswith("::")
        continues_paragraph = kind == "prose" and index == end
        if is_list_below_prose or not (_indentation(line) > margin or continues_paragraph):
            break
        end = index + 1
    return end


def _indentation(line: str) -> int:
    return len(line) - len(line.lstrip())
