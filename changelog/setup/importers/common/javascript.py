"""Reading the object that a JavaScript configuration exports, without running any of it."""

import re
from typing import Any

_TOKEN = re.compile(
    r"""(?P<gap>\s+|//[^\n]*|/\*.*?\*/)
    |"(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+'|`(?:[^`\\]|\\.)*+`
    |[\w$]+|\.\.\.|=>|[=!]=+|.""",
    re.VERBOSE | re.DOTALL,
)
_REGEX_LITERAL = re.compile(r"/(?![/*])(?:[^/\\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*+\])++/[a-z]*")
_ESCAPE = re.compile(r"\\(?:u\{([0-9a-fA-F]{1,5})\}|u([0-9a-fA-F]{4})|x([0-9a-fA-F]{2})|(.))", re.DOTALL)
_ESCAPED = {"n": "\n", "t": "\t", "r": "\r", "\n": ""}
_WORDS = {"true": True, "false": False, "null": None, "undefined": None}
_OPENING, _CLOSING = ("(", "[", "{"), (")", "]", "}")
_STATEMENTS = ("const", "let", "var", "module", "export", "function", "if", "import")
_OPERATORS = ("as", "satisfies", "in", "instanceof")
_PREFIXES = ("async", "await", "new", "typeof", "function", "get")
_EXPORTS = (["module", ".", "exports", "="], ["export", "default"])
_MOST_TOKENS = 200_000


class Code:
    """A value that only running the file would give."""


def exported_value(source: str) -> Any:
    """Return what the file exports. Literals and constants that hold literals are read; all else is `Code`."""
    return _Reader(_tokens(source)).program()


def _tokens(source: str) -> list[str]:
    tokens: list[str] = []
    position = 0
    while position < len(source):
        may_be_regex = bool(tokens) and tokens[-1] in "(,=:[!&|?"
        found = (may_be_regex and _REGEX_LITERAL.match(source, position)) or _TOKEN.match(source, position)
        assert found
        position = found.end()
        if found.lastgroup != "gap":
            tokens.append(found[0])
    return tokens


def _unquoted(token: str) -> str:
    def character(escape: re.Match[str]) -> str:
        digits = escape[1] or escape[2] or escape[3]
        return chr(int(digits, 16)) if digits else _ESCAPED.get(escape[4], escape[4])

    return _ESCAPE.sub(character, token[1:-1]).encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _is_string(token: str) -> bool:
    return len(token) > 1 and token[0] in "'\"`" and not (token[0] == "`" and re.search(r"(?<!\\)\$\{", token))


class _Reader:
    def __init__(self, tokens: list[str]) -> None:
        self._tokens = tokens
        self._at = 0
        self._constants: dict[str, tuple[Any, int]] = {}
        self._size = 0
        """Tokens read, with those of a constant counted at each use."""

    def _peek(self, ahead: int = 0) -> str:
        return self._tokens[self._at + ahead] if self._at + ahead < len(self._tokens) else ""

    def _accept(self, *tokens: str) -> bool:
        found = self._tokens[self._at : self._at + len(tokens)] == list(tokens)
        if found:
            self._at += len(tokens)
        return found

    def program(self) -> Any:
        exported: Any = Code()
        while self._peek():
            if any(self._accept(*words) for words in _EXPORTS):
                exported = self._expression()
            elif self._peek() in ("const", "let", "var") and self._peek(2) in ("=", ":"):
                self._declaration()
            elif self._peek() in self._constants and self._peek(1) in (".", "[", "="):
                # The statement may change the constant, so mark it as partly computed.
                changed = self._constants[self._peek()][0]
                if isinstance(changed, dict):
                    changed[f"statements that use `{self._peek()}`"] = Code()
                elif isinstance(changed, list):
                    changed.append(Code())
                self._at += 1
            else:
                self._at += 1
        return exported

    def _declaration(self) -> None:
        name, size = self._peek(1), self._size
        while self._peek() not in ("=", ""):
            self._at += 1
        self._at += 1
        value = self._expression()
        self._constants[name] = value, self._size - size

    def _expression(self) -> Any:
        value = self._operand()
        while self._accept("+"):
            right = self._operand()
            value = value + right if isinstance(value, str) and isinstance(right, str) else Code()
        is_annotation = self._peek() in ("as", "satisfies")
        return value if not self._skip_rest() or is_annotation else Code()

    def _skip_rest(self) -> bool:
        """Pass over what is left of an expression, and tell whether there was any."""
        start, depth = self._at, 0
        while token := self._peek():
            if not depth and (token in (",", ";", *_CLOSING, *_STATEMENTS) or self._starts_statement(start)):
                break
            if token in _OPENING:
                depth += 1
            elif token in _CLOSING:
                depth -= 1
            self._at += 1
        return self._at > start

    def _starts_statement(self, start: int) -> bool:
        """A name right after a value begins a statement that follows no semicolon."""
        return self._at == start and self._peek().isidentifier() and self._peek() not in _OPERATORS

    def _operand(self) -> Any:
        token = self._peek()
        value, size = self._constants.get(token, (Code(), 1))
        self._size += size + len(token) // 10
        if self._size > _MOST_TOKENS:
            raise ValueError("it is too large for a configuration")
        if self._accept("{"):
            return self._object()
        if self._accept("["):
            return self._array()
        if token in ("(", ",", ";", *_CLOSING):
            return Code()
        self._at += 1
        while token in _PREFIXES and self._peek().isidentifier():
            self._at += 1
        if _is_string(token):
            return _unquoted(token)
        return int(token) if token.isascii() and token.isdigit() else _WORDS.get(token, value)

    def _array(self) -> list[Any]:
        items: list[Any] = []
        while not self._accept("]"):
            is_spread = self._accept("...")
            value = self._expression()
            items += value if is_spread and isinstance(value, list) else [value]
            self._end_item("]")
        return items

    def _object(self) -> dict[str, Any]:
        members: dict[str, Any] = {}
        while not self._accept("}"):
            key = _unquoted(self._peek()) if _is_string(self._peek()) else self._peek()
            if self._accept("..."):
                value = self._expression()
                members |= value if isinstance(value, dict) else {"...": Code()}
            else:
                if self._peek(1) == ":":
                    self._at += 2
                members[key] = self._expression()
            self._end_item("}")
        return members

    def _end_item(self, closing: str) -> None:
        self._skip_rest()
        if not self._accept(",") and self._peek() != closing:
            raise ValueError(f"a `,` or `{closing}` is missing")
