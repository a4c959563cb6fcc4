"""Help, shell completion and complaints about a command line, from Typer."""

import inspect
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import typer
from typer.core import TyperCommand, TyperGroup

from changelog import __version__
from changelog.cli.flags import Command
from changelog.model.flag import Flag
from changelog.support.errors import ChangelogError

Runner = Callable[[Command, Mapping[Flag, Any]], int]

_HELP_SETTINGS = {"help_option_names": ["-h", "--help"]}
_TYPES: dict[str, Any] = {"switch": bool, "count": int, "value": str | None, "values": list[str] | None}
_GROUPS = {"export": "Write the history in another format."}


def answer_for_command(name: str, command: Command, words: Sequence[str], run: Runner) -> int:
    app = _new_application(with_completion=False)
    _register(app, name, command, run)
    return _answer(app, f"changelog {name}", words)


def answer_for_program(commands: Mapping[str, Command], examples: str, words: Sequence[str], run: Runner) -> int:
    app = _new_application(with_completion=True)
    app.callback(cls=_PlainGroup, epilog=examples)(_root)
    parents = {"": app}
    for name, command in commands.items():
        group = name.rpartition(" ")[0]
        if group not in parents:
            parents[group] = typer.Typer(cls=_PlainGroup, help=_GROUPS[group])
            app.add_typer(parents[group], name=group)
        _register(parents[group], name, command, run)
    return _answer(app, "changelog", words or ["--help"])


def _new_application(with_completion: bool) -> typer.Typer:
    return typer.Typer(add_completion=with_completion, context_settings=_HELP_SETTINGS, pretty_exceptions_enable=False)


def _answer(app: typer.Typer, program: str, words: Sequence[str]) -> int:
    try:
        return int(app(list(words), prog_name=program, standalone_mode=False) or 0)
    except typer.TyperException as error:
        raise ChangelogError(f"{error.format_message().rstrip('.')}; see `{program} --help`") from None


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"changelog {__version__}")
        raise typer.Exit


def _root(
    version: bool = typer.Option(False, "-V", "--version", help="Print the version.", callback=_show_version),
) -> None:
    """Generate a changelog from conventional commits."""


class _PlainCommand(TyperCommand):
    def get_params(self, ctx: Any) -> Any:
        return _without_type_names(super().get_params(ctx))


class _PlainGroup(TyperGroup):
    def get_params(self, ctx: Any) -> Any:
        return _without_type_names(super().get_params(ctx))


def _without_type_names(parameters: list[Any]) -> list[Any]:
    """The help would give each of Typer's own switches the type `<bool>`."""
    for parameter in parameters:
        parameter.metavar = parameter.metavar or ""
    return parameters


def _register(app: typer.Typer, name: str, command: Command, run: Runner) -> None:
    flags = {re.sub(r"\W", "_", flag.long.lstrip("-")) + "_": flag for flag in command.flags}
    panels = {flag: panel for panel, group in command.groups.items() for flag in group}

    def callback(**values: object) -> None:
        raise typer.Exit(run(command, {flags[parameter]: value for parameter, value in values.items()}))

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
        cls=_PlainCommand,
        context_settings=_HELP_SETTINGS,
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
