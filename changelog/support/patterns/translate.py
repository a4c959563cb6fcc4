"""From the syntax of Rust's `regex` crate to that of Python's `regex` package (version 1 behaviour)."""

import re
from functools import reduce
from typing import NamedTuple

from changelog.support.limits import PATTERN_NESTING, PATTERN_REPEATS
from changelog.support.patterns.cost import Cost

_ASCII_CLASSES = {
    "alnum": "0-9A-Za-z",
    "alpha": "A-Za-z",
    "ascii": r"\x00-\x7f",
    "blank": r"\t ",
    "cntrl": r"\x00-\x1f\x7f",
    "digit": "0-9",
    "graph": r"\x21-\x7e",
    "lower": "a-z",
    "print": r"\x20-\x7e",
    "punct": r"\x21-\x2f\x3a-\x40\x5b-\x60\x7b-\x7e",
    "space": r"\t-\r ",
    "upper": "A-Z",
    "word": "0-9A-Za-z_",
    "xdigit": "0-9A-Fa-f",
}
_PERL_CLASSES = {"d": "digit", "s": "space", "w": "word"}
_CONTROL_ESCAPES = {"a": "\a", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v"}
_HEX_DIGITS = {"x": 2, "u": 4, "U": 8}
_BOUNDARIES = {"start": r"\m", "end": r"\M", "start-half": r"(?<!\w)", "end-half": r"(?!\w)"}
_ASSERTIONS = {"A": r"\A", "z": r"\Z", "b": r"\b", "B": r"\B", "<": r"\m", ">": r"\M"}
# Keyed by the character, then by whether flags `m` and `R` are on.
_ANCHORS = {
    "^": ((r"\A", r"\A"), (r"(?<![^\n])", r"(?<![^\r\n])(?!(?<=\r)\n)")),
    "$": ((r"\Z", r"\Z"), (r"(?![^\n])", r"(?![^\r\n])(?!(?<=\r)\n)")),
}


class PatternSyntaxError(Exception):
    pass


class Translation(NamedTuple):
    source: str
    group_numbers: dict[str, int]
    cost: Cost


class _Piece(NamedTuple):
    text: str
    copies: int = 1
    """How many atoms the engine makes of it, since it unrolls counted repetition."""
    cost: Cost = Cost()


def translate(source: str) -> Translation:
    translator = _Translator(source)
    whole = translator.alternatives(frozenset("u"), 0)
    if translator.position < len(source):
        raise PatternSyntaxError("`)` closes no group; write `\\)` for a parenthesis")
    return Translation("(?-f)" + whole.text, translator.group_numbers, whole.cost)


def _literal(character: str) -> str:
    return character if character.isalnum() or not character.isascii() else f"\\x{ord(character):02x}"


def _assertion(text: str) -> _Piece:
    return _Piece(text, cost=Cost(is_anchored=text == r"\A"))


class _Translator:
    def __init__(self, source: str) -> None:
        self.source = source
        self.position = 0
        self.groups = 0
        self.group_numbers: dict[str, int] = {}

    def take(self, expression: str) -> re.Match[str] | None:
        found = re.compile(expression).match(self.source, self.position)
        if found:
            self.position = found.end()
        return found

    def accept(self, text: str) -> bool:
        found = self.source.startswith(text, self.position)
        self.position += len(text) * found
        return found

    def peek(self, flags: frozenset[str]) -> str:
        if "x" in flags:
            self.take(r"(?:\s|#.*)*")
        return self.source[self.position : self.position + 1]

    def advance(self, if_at_end: str) -> str:
        if self.position >= len(self.source):
            raise PatternSyntaxError(if_at_end)
        self.position += 1
        return self.source[self.position - 1]

    def alternatives(self, flags: frozenset[str], depth: int) -> _Piece:
        parts: list[str] = []
        copies = 0
        case_switch = ""
        branches: list[list[Cost]] = [[]]
        while (character := self.peek(flags)) not in ("", ")"):
            if self.accept("|"):
                parts.append("|" + case_switch)
                branches.append([])
            elif character == "(" and (setting := self.take(r"\(\?([a-zA-Z-]+)\)")):
                flags = _with_flags(flags, setting[1])
                case_switch = "(?i)" if "i" in flags else "(?-i)"
                parts.append(case_switch)
            else:
                piece = self.repeated_atom(flags, depth)
                parts.append(piece.text)
                copies += piece.copies
                branches[-1].append(piece.cost)
        costs = (reduce(Cost.followed_by, branch or [Cost()]) for branch in branches)
        return _Piece("".join(parts), copies, reduce(Cost.or_else, costs))

    def repeated_atom(self, flags: frozenset[str], depth: int) -> _Piece:
        piece = self.atom(flags, depth)
        while (operator := self.peek(flags)) in ("*", "+", "?", "{"):
            depth = _deeper(depth)
            cost = piece.cost.or_else(Cost()) if operator == "?" else piece.cost.repeated()
            least = 1
            if operator == "{":
                counts = self.take(r"\{\s*([0-9]{1,9})\s*(?:(,)\s*(?:([0-9]{1,9})\s*)?)?\}")
                if not counts or int(counts[3] or counts[1]) < int(counts[1]):
                    raise PatternSyntaxError("`{` must start a count such as `{2,5}`; write `\\{` for a brace")
                operator, least = "{" + "".join(counts.groups("")) + "}", max(1, int(counts[1]))
            else:
                self.position += 1
            lazy = self.accept("?") != ("U" in flags)
            piece = _Piece(f"(?:{piece.text}){operator}{'?' * lazy}", piece.copies * least, cost)
            if piece.copies > PATTERN_REPEATS:
                raise PatternSyntaxError(f"its counts multiply to more than the limit of {PATTERN_REPEATS:,}")
        return piece

    def atom(self, flags: frozenset[str], depth: int) -> _Piece:
        character = self.advance("it ends too early")
        if character == "(":
            return self.group(flags, _deeper(depth))
        if character == "[":
            return _Piece(self.character_class(flags, _deeper(depth)))
        if character in "*+?{":
            raise PatternSyntaxError(f"`{character}` has nothing to repeat; write `\\{character}` for the character")
        if character == ".":
            return _Piece("(?s:.)" if "s" in flags else r"[^\r\n]" if "R" in flags else ".")
        if character in _ANCHORS:
            return _assertion(_ANCHORS[character]["m" in flags]["R" in flags])
        if character != "\\":
            return _Piece(_literal(character))
        if self.source.startswith("b{", self.position) and (edge := self.take(r"b\{((?:start|end)(?:-half)?)\}")):
            return _Piece(_BOUNDARIES[edge[1]])
        if assertion := _ASSERTIONS.get(self.source[self.position : self.position + 1]):
            self.position += 1
            return _assertion(assertion if "u" in flags else f"(?a:{assertion})")
        escaped = self.escape(flags)
        return _Piece(_literal(escaped) if len(escaped) == 1 else escaped)

    def group(self, flags: frozenset[str], depth: int) -> _Piece:
        opening = "("
        if not self.accept("?"):
            self.groups += 1
        elif named := self.take(r"P?<([^\W\d][\w.\[\]]*)>"):
            if named[1] in self.group_numbers:
                raise PatternSyntaxError(f"two groups are named `{named[1]}`")
            self.groups += 1
            self.group_numbers[named[1]] = self.groups
        elif setting := self.take(r"([a-zA-Z-]*):"):
            flags = _with_flags(flags, setting[1])
            opening = "(?i:" if "i" in flags else "(?-i:"
        else:
            raise PatternSyntaxError("`(?` must start flags or a named group; look-around is not supported")
        inner = self.alternatives(flags, depth)
        self.advance("a `(` is never closed; write `\\(` for a parenthesis")
        return _Piece(f"{opening}{inner.text})", max(1, inner.copies), inner.cost)

    def escape(self, flags: frozenset[str]) -> str:
        """Return the one character that the escape stands for, or a longer text that is a class."""
        letter = self.advance("it ends in a lone backslash")
        if letter in "dswDSW":
            ascii_class = f"[{'^' * letter.isupper()}{_ASCII_CLASSES[_PERL_CLASSES[letter.lower()]]}]"
            return "\\" + letter if "u" in flags else ascii_class
        if letter in "pP" and (name := self.take(r"\{([\w .&=:!-]+)\}|([A-Za-z])")):
            negated = (letter == "P") != ("!=" in name[0])
            return f"\\{'P' if negated else 'p'}{{{(name[1] or name[2]).replace('!=', '=')}}}"
        if letter in _HEX_DIGITS:
            digits = self.take(rf"\{{([0-9a-fA-F]{{1,8}})\}}|([0-9a-fA-F]{{{_HEX_DIGITS[letter]}}})")
            code = int(digits[1] or digits[2], 16) if digits else -1
            if not 0 <= code <= 0x10FFFF or 0xD800 <= code <= 0xDFFF:
                raise PatternSyntaxError(f"`\\{letter}` needs the hexadecimal code of a character")
            return chr(code)
        if letter in _CONTROL_ESCAPES:
            return _CONTROL_ESCAPES[letter]
        if letter.isascii() and not letter.isalnum() and letter not in "<>":
            return letter
        raise PatternSyntaxError(
            "back-references are not supported" if letter.isdigit() else f"`\\{letter}` is not a known escape here"
        )

    def character_class(self, flags: frozenset[str], depth: int) -> str:
        self.peek(flags)
        negated = self.accept("^")
        members = ""
        while self.peek(flags) == "-":
            members += _literal(self.advance(""))
        if not members and self.accept("]"):
            members = _literal("]")
        left = ""
        while not (self.peek(flags) == "]" and self.accept("]")):
            if operator := self.take(r"&&|--|~~"):
                left, members = f"[{left}{_set_of(members)}]{operator[0]}", ""
                depth = _deeper(depth)
            else:
                members += self.class_member(flags, depth)
        whole = f"[{left}{_set_of(members)}]" if left else members
        return f"[{'^' * negated}{whole}]"

    def class_member(self, flags: frozenset[str], depth: int) -> str:
        if self.accept("["):
            start = self.position
            if (named := self.take(r":(\^?)([a-z]+):\]")) and named[2] in _ASCII_CLASSES:
                return f"[{named[1]}{_ASCII_CLASSES[named[2]]}]"
            self.position = start
            return self.character_class(flags, _deeper(depth))
        low = self.class_character(flags)
        if self.peek(flags) != "-" or not self.take(r"-(?![\]-])"):
            return _literal(low) if len(low) == 1 else low
        self.peek(flags)
        high = self.class_character(flags)
        if len(low) > 1 or len(high) > 1 or low > high:
            raise PatternSyntaxError(f"`{low}-{high}` is not a range; put a plain `-` last in the class")
        return f"{_literal(low)}-{_literal(high)}"

    def class_character(self, flags: frozenset[str]) -> str:
        character = self.advance("a `[` is never closed; write `\\[` for a bracket")
        return self.escape(flags) if character == "\\" else character


def _set_of(members: str) -> str:
    return f"[{members}]" if members else r"[^\x00-\U0010ffff]"


def _deeper(depth: int) -> int:
    if depth >= PATTERN_NESTING:
        raise PatternSyntaxError(f"it nests deeper than the limit of {PATTERN_NESTING}")
    return depth + 1


def _with_flags(flags: frozenset[str], setting: str) -> frozenset[str]:
    on, _, off = setting.partition("-")
    if set(on + off) - set("imsRUux") or len(set(setting)) < len(setting) or setting.endswith("-"):
        raise PatternSyntaxError(f"`{setting}` is not a set of the flags i, m, s, R, U, u and x")
    return (flags | set(on)) - set(off)
