"""Reading a well-formed command line. Typer would load pydantic for it, which makes a short run two fifths longer."""

from collections.abc import Sequence
from typing import Any

from changelog.model.flag import Flag


def spelled_out(words: Sequence[str], flags: Sequence[Flag]) -> list[str]:
    """Give each flag its long name and one value. git-cliff takes optional values, `-o=FILE` and `-r A B`."""
    by_name = {name: flag for flag in flags for name in flag.names}
    pending = list(reversed(words))
    result: list[str] = []

    def value_follows() -> bool:
        return bool(pending) and (pending[-1] == "-" or not pending[-1].startswith("-"))

    while pending:
        word = pending.pop()
        if word == "--":
            return [*result, word, *reversed(pending)]
        flag = by_name.get(word if word.startswith("--") else word[:2])
        attached = "" if word.startswith("--") else word[2:]
        if flag is None:
            result.append(word)
        elif not flag.kind.startswith("value"):
            result.append(flag.long)
            if attached:
                pending.append(f"-{attached}")
        elif attached:
            result += [flag.long, attached.removeprefix("=")]
        elif flag.bare is not None and not value_follows():
            result += [flag.long, flag.bare]
        else:
            result += [flag.long, pending.pop()] if pending else [flag.long]
            while flag.greedy and value_follows():
                result += [flag.long, pending.pop()]
    return result


def read_words(words: Sequence[str], flags: Sequence[Flag]) -> dict[Flag, Any] | None:
    """Return each flag's value, from words that are spelled out. None leaves it to Typer to help or to complain."""
    by_name = {name: flag for flag in flags for name in flag.names}
    given: dict[Flag, Any] = dict.fromkeys(flags)
    positional: list[str] = []
    remaining = iter(words)
    for word in remaining:
        if word == "--":
            positional += remaining
        elif word == "-" or not word.startswith("-"):
            positional.append(word)
        else:
            name, has_value, attached = word.partition("=")
            flag = by_name.get(name)
            if flag and flag.kind.startswith("value"):
                value = attached if has_value else next(remaining, None)
                if value is None:
                    return None
                given[flag] = [*(given[flag] or ()), value] if flag.repeats else value
            elif flag and not has_value:
                given[flag] = (given[flag] or 0) + 1 if flag.repeats else True
            else:
                return None
    for flag in flags:
        if positional and not flag.names:
            if flag.repeats:
                given[flag], positional = positional, []
            else:
                given[flag] = positional.pop(0)
    return None if positional else given
