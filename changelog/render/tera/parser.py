"""Parsing Tera's tags into statements, with whitespace control applied."""

import re
from collections.abc import Callable

from changelog.render.tera.expressions import ExpressionParser
from changelog.render.tera.lexer import BOOLEAN, NAME, SPACE
from changelog.render.tera.nodes import Expression, Statement, TeraSyntaxError
from changelog.support.text import WHITESPACE

_OPENING = re.compile(r"\{([{%#])(-?)")
_COMMENT = re.compile(r"(?s)(?:(?!-?#\}).)++(-?)#\}")
_END_OF_RAW = re.compile(rf"\{{%(-?){SPACE}*endraw{SPACE}*(-?)%\}}")
_LOOP_NAMES = re.compile(rf"({NAME.pattern})(?:,{SPACE}*({NAME.pattern}))?{SPACE}+in{SPACE}")
_INCLUDE_OPTION = re.compile(f"ignore{SPACE}*missing")
_EQUALS = re.compile("=")

# Which tags need a particular parent. An `if` passes on its own parent.
_PARENTS = {"macro": ("top",), "block": ("top", "if", "block", "filter"), "break": ("for",), "continue": ("for",)}


def parse(source: str) -> list[Statement]:
    return _Parser(source).block("top")[0]


class _Parser(ExpressionParser):
    def __init__(self, source: str) -> None:
        super().__init__(source)
        self._trim_next = False
        self._obeys_dashes = True
        self._defined: set[tuple[str, str]] = set()
        self._tags: dict[str, Callable[[int, str], list[Statement]]] = {
            "if": self._if,
            "for": self._for,
            "set": lambda place, _: self._set(Statement("set", place)),
            "set_global": lambda place, _: self._set(Statement("set_global", place)),
            "filter": self._filter,
            "macro": self._macro,
            "block": self._named_block,
            "raw": self._raw,
            "include": self._include,
            "break": lambda place, _: self._closed(Statement("break", place)),
            "continue": lambda place, _: self._closed(Statement("continue", place)),
        }

    def block(self, parent: str, *ends: str, opened: int = 0) -> tuple[list[Statement], str, bool]:
        """Parse up to one of the `ends` tags. Return the body, that tag, and whether it opens with a dash."""
        body: list[Statement] = []
        while True:
            opening = _OPENING.search(self.source, self.position)
            text = self.source[self.position : opening.start() if opening else None]
            if text := text.lstrip(WHITESPACE) if self._trim_next else text:
                body.append(Statement("text", expression=Expression("literal", text)))
            if not opening:
                if ends:
                    raise TeraSyntaxError(f"this tag is never closed; add {{% {ends[-1]} %}}", opened)
                return body, "", False
            self.position = self.furthest = opening.end()
            name = self.take(NAME) if opening[1] == "%" else None
            if name and name[0] in ends:
                return body, name[0], bool(opening[2])
            self._trim_end(body, bool(opening[2]))
            body += self._tag(opening, name[0] if name else "", parent)

    def _tag(self, opening: re.Match[str], name: str, parent: str) -> list[Statement]:
        place = opening.start()
        if opening[1] == "{":
            statement = Statement("print", place, expression=self._required(self.value(), "an expression"))
            return self._closed(statement, "}}")
        if opening[1] == "#":
            if not (comment := self.take(_COMMENT, skip=False)):
                raise TeraSyntaxError("this comment is empty or never closed", place)
            self._trim_next = bool(comment[1]) and self._obeys_dashes
            return [_NOTHING]
        if name in ("extends", "import"):
            raise TeraSyntaxError(f'a Tera template here has no other file to {name}; use engine = "jinja2"', place)
        if name not in self._tags or parent not in _PARENTS.get(name, (parent,)):
            raise TeraSyntaxError(
                f"`{name}` is not a tag that can stand here" if name else "this tag has no name", place
            )
        if name not in ("raw", "break", "continue"):
            self._space()
        with self:
            return self._tags[name](place, parent)

    def _trim_end(self, body: list[Statement], dash: bool) -> None:
        if dash and self._obeys_dashes and body and body[-1].kind == "text":
            body[-1] = Statement("text", expression=Expression("literal", body[-1].expression.value.rstrip(WHITESPACE)))

    def _space(self) -> None:
        if not self.skip_space():
            raise self.expected("a space")

    def _required(self, expression: Expression | None, what: str) -> Expression:
        if expression is None:
            raise self.expected(what)
        return expression

    def _name(self) -> str:
        if not (name := self.take(NAME)):
            raise self.expected("a name")
        return name[0]

    def _close(self, end: str = "%}") -> None:
        if not (found := self.accept("-" + end, end)):
            raise self.expected(f"`{end}`")
        self._trim_next = found != end and self._obeys_dashes

    def _closed(self, statement: Statement, end: str = "%}") -> list[Statement]:
        self._close(end)
        return [statement]

    def _body(self, parent: str, place: int, *ends: str) -> tuple[list[Statement], str]:
        self._close()
        body, end, dash = self.block(parent, *ends, opened=place)
        self._trim_end(body, dash)
        return body, end

    def _if(self, place: int, parent: str) -> list[Statement]:
        parent = "if" if parent == "top" else parent
        branches: list[Statement] = []
        end = "elif"
        while end == "elif":
            if branches:
                self._space()
            tag = self.source.rfind("{%", 0, self.position)
            condition = self._required(self.logic(), "a condition")
            body, end = self._body(parent, place, "elif", "else", "endif")
            branches.append(Statement("if", tag, expression=condition, body=body))
        otherwise = self._body(parent, place, "endif")[0] if end == "else" else []
        for branch in reversed(branches):
            otherwise = [branch._replace(otherwise=otherwise)]
        self._close()
        return otherwise

    def _for(self, place: int, _: str) -> list[Statement]:
        if not (names := self.take(_LOOP_NAMES)):
            raise self.expected("`item in list` or `key, value in object`")
        container = self._required(self.filtered_term() or self.filtered_list(), "a variable, call or list")
        self._close()
        body, end, dash = self.block("for", "else", "endfor", opened=place)
        # Tera ignores every dash inside a loop's `else`, and gives that of `endfor` to the main body.
        otherwise: list[Statement] = []
        obeyed, self._obeys_dashes = self._obeys_dashes, False
        while end == "else":
            self._close()
            otherwise, end, dash = self.block("for", "else", "endfor", opened=place)
        self._obeys_dashes = obeyed
        self._trim_end(body, dash)
        return self._closed(Statement("for", place, list(filter(None, names.groups())), container, body, otherwise))

    def _set(self, statement: Statement) -> list[Statement]:
        name = self._name()
        if not self.accept("="):
            raise self.expected("`=`")
        return self._closed(statement._replace(names=[name], expression=self._required(self.value(), "an expression")))

    def _filter(self, place: int, _: str) -> list[Statement]:
        call = self._required(self.filter(), "a filter")
        return self._closed(
            Statement("filter", place, expression=call, body=self._body("filter", place, "endfilter")[0])
        )

    def _defined_body(self, kind: str, name: str, place: int) -> list[Statement]:
        if (kind, name) in self._defined:
            raise TeraSyntaxError(f"the {kind} `{name}` is defined twice; rename one", place)
        self._defined.add((kind, name))
        body = self._body(kind, place, f"end{kind}")[0]
        self.take(NAME)
        self._close()
        return body

    def _macro(self, place: int, _: str) -> list[Statement]:
        """The statement's names are the parameters, and its expression holds the macro's name and defaults."""
        name = self._name()
        if not self.accept("("):
            raise self.expected("`(`")
        parameters: list[str] = []
        defaults = {}
        while not self.accept(")"):
            if parameters and not self.accept(","):
                raise self.expected("`,` or `)`")
            parameters.append(self._name())
            if self.take(_EQUALS, skip=False):
                defaults[parameters[-1]] = self._required(None if self.skip_space() else self._literal(), "a literal")
        signature = Expression("macro", name, arguments=defaults)
        return [Statement("macro", place, parameters, signature, self._defined_body("macro", name, place))]

    def _literal(self) -> Expression | None:
        truth = self.take(BOOLEAN)
        return Expression("literal", truth[0].lower() == "true") if truth else self.string() or self.number()

    def _named_block(self, place: int, _: str) -> list[Statement]:
        return [*self._defined_body("block", self._name(), place), _NOTHING]

    def _raw(self, place: int, _: str) -> list[Statement]:
        self._close()
        if not (end := _END_OF_RAW.search(self.source, self.position)):
            raise TeraSyntaxError("this tag is never closed; add {% endraw %}", place)
        text = self.source[self.position : end.start()]
        text = text.lstrip(WHITESPACE) if self._trim_next else text
        text = text.rstrip(WHITESPACE) if end[1] and self._obeys_dashes else text
        self.position, self._trim_next = end.end(), bool(end[2]) and self._obeys_dashes
        return [Statement("text", expression=Expression("literal", text)), _NOTHING]

    def _include(self, place: int, _: str) -> list[Statement]:
        self._required(self.string() or self.filtered_list(), "a file name")
        if self.take(_INCLUDE_OPTION):
            return self._closed(_NOTHING)
        problem = 'a Tera template here has no other file to include; use engine = "jinja2"'
        return self._closed(Statement("fail", place, expression=Expression("literal", problem)))


_NOTHING = Statement("text", expression=Expression("literal", ""))
"""Stands for a tag that prints nothing, so that a dash after it does not reach the text before it."""
