"""Flags as data: a table row makes the Typer option, the environment variable and the configuration override."""

import inspect
import os
import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import typer
from typer.core import TyperCommand, TyperGroup

from changelog.model.flag import Flag
from changelog.support.errors import ChangelogError

HELP_SETTINGS = {"help_option_names": ["-h", "--help"]}
_TYPES: dict[str, Any] = {"switch": bool, "count": int, "value": str | None, "values": list[str] | None}
_OFF = ("", "0", "false", "no", "off", "n", "f")


class Arguments:
    """What one command was given, by each flag's long name. A flag that the command lacks reads as not given."""

    def __init__(self, given: Mapping[Flag, Any]) -> None:
        self.given = {flag: value for flag, raw in given.items() if (value := _settled(flag, raw)) is not None}
        self._values = {flag.long: value for flag, value in self.given.items()}

    def has(self, name: str) -> bool:
        return name in self._values

    def count(self, name: str) -> int:
        return int(self._values.get(name, 0))

    def text(self, name: str) -> str | None:
        value: str | None = self._values.get(name)
        return value

    def texts(self, name: str) -> tuple[str, ...]:
        return tuple(self._values.get(name, ()))

    def path(self, name: str) -> Path | None:
        return Path(os.path.expanduser(text)) if (text := self.text(name)) else None


def _settled(flag: Flag, value: Any) -> Any:
    if flag.kind == "value" and value is not None:
        value = _as_utf_8(value) if flag.spelling.endswith(("MESSAGE", "TEXT", "TAG", "PATTERN")) else value
    elif not value:
        text = os.environ.get(flag.variable or "") or None
        if flag.kind == "switch":
            return True if text and text.lower() not in _OFF else None
        value = [text] if text and flag.kind == "values" else text
    if value is not None and flag.choices and value not in flag.choices:
        raise ChangelogError(f"{flag.long} cannot be `{value}`; choose from {', '.join(flag.choices)}")
    return value


def _as_utf_8(text: str) -> str:
    """Under an ASCII locale, Python hands over UTF-8 arguments as escaped bytes."""
    return text.encode(errors="surrogateescape").decode(errors="replace")


class Command(NamedTuple):
    run: Callable[[Arguments], int | None]
    """Its docstring is the help text, and its result the exit status."""
    groups: Mapping[str, Sequence[Flag]]
    examples: Sequence[str]

    @property
    def flags(self) -> list[Flag]:
        return [flag for group in self.groups.values() for flag in group]


class _TextCommand(TyperCommand):
    """`Arguments` checks the values. Typer's own conversion would import pydantic, a fifth of a short run."""

    def get_params(self, ctx: Any) -> Any:
        parameters = _without_type_names(super().get_params(ctx))
        for parameter in parameters:
            parameter.process_value = partial(_unconverted, parameter)
        return parameters


class PlainGroup(TyperGroup):
    def get_params(self, ctx: Any) -> Any:
        return _without_type_names(super().get_params(ctx))


def _without_type_names(parameters: list[Any]) -> list[Any]:
    """The help would give each of Typer's own switches the type `<bool>`."""
    for parameter in parameters:
        parameter.metavar = parameter.metavar or ""
    return parameters


def _unconverted(parameter: Any, ctx: Any, value: object) -> object:
    return parameter.callback(ctx, parameter, value) if parameter.callback else value


def register(app: typer.Typer, name: str, command: Command, run: Callable[[Command, Arguments], None]) -> None:
    flags = {re.sub(r"\W", "_", flag.long.lstrip("-")) + "_": flag for flag in command.flags}
    panels = {flag: panel for panel, group in command.groups.items() for flag in group}

    def callback(**values: object) -> None:
        run(command, Arguments({flags[parameter]: value for parameter, value in values.items()}))

    callback.__annotations__ = {parameter: _TYPES[flag.kind] for parameter, flag in flags.items()}
    callback.__signature__ = inspect.Signature(  # type: ignore[attr-defined]
        [
            inspect.Parameter(
                parameter,
                inspect.Parameter.KEYWORD_ONLY,
                default=_option(flag, panels[flag]),
                annotation=_TYPES[flag.kind],
            )
            for parameter, flag in flags.items()
        ]
    )
    examples = "\n".join(f"  changelog {name} {example}".rstrip() for example in command.examples)
    app.command(
        name.split()[-1],
        cls=_TextCommand,
        context_settings=HELP_SETTINGS,
        help=command.run.__doc__,
        epilog=f"Examples:\n{examples}",
    )(callback)


def _option(flag: Flag, panel: str) -> Any:
    metavar = flag.spelling.split()[-1]
    help_text = flag.help + (f" (${flag.variable})" if flag.variable else "")
    if not flag.names:
        return typer.Argument(None, metavar=metavar, help=help_text, show_default=False)
    takes_value = flag.kind.startswith("value")
    if flag.choices:
        metavar = "|".join(flag.choices)
    return typer.Option(
        {"switch": False, "count": 0}.get(flag.kind),
        *flag.names,
        help=help_text,
        metavar=(metavar if flag.bare is None else f"[{metavar}]") if takes_value else "",
        count=flag.kind == "count",
        show_default=False,
        rich_help_panel=panel,
    )


def spelled_out(words: Sequence[str], flags: Sequence[Flag]) -> list[str]:
    """Rewrite the forms that git-cliff takes and Typer does not: optional values, `-o=FILE` and `-r A B`."""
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
            pending += [f"-{attached}"] * bool(attached)
        elif attached:
            result += [flag.long, attached.removeprefix("=")]
        elif flag.bare is not None and not value_follows():
            result += [flag.long, flag.bare]
        else:
            result += [flag.long, *[pending.pop() for _ in pending[-1:]]]
            while flag.greedy and value_follows():
                result += [flag.long, pending.pop()]
    return result
