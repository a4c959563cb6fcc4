"""The command line. Only the module of the command that runs is imported."""

import gc
import signal
import sys
from importlib import import_module
from typing import NoReturn

import typer

from changelog import __version__
from changelog.cli.flags import HELP_SETTINGS, Arguments, Command, PlainGroup, register, spelled_out
from changelog.cli.reporting import say, start_logging
from changelog.formats import FORMATS
from changelog.support import progress
from changelog.support.errors import ChangelogError

_EXPORTS = [f"export {format_.name}" for format_ in FORMATS if format_.export]
COMMANDS = ("generate", "update", "release", "preview", "next-version", "lint", "explain", "init", *_EXPORTS)
_GROUPS = {"export": "Write the history in another format."}
_EXAMPLES = """Examples:
  changelog generate            # print the whole changelog
  changelog preview             # the coming release
  changelog release             # write, commit and tag it
  changelog generate --help     # the flags of one command"""


def load_command(name: str) -> Command:
    first_word, _, format_name = name.partition(" ")
    module = import_module(f"{__name__}.{first_word.replace('-', '_')}")
    command: Command = module.export_command(format_name) if format_name else module.COMMAND
    return command


def _run(command: Command, arguments: Arguments) -> None:
    start_logging(arguments.count("--verbose"))
    with progress.displayed():
        raise typer.Exit(command.run(arguments) or 0)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"changelog {__version__}")
        raise typer.Exit


def _root(
    version: bool = typer.Option(False, "-V", "--version", help="Print the version.", callback=_show_version),
) -> None:
    """Generate a changelog from conventional commits."""


def _new_application(with_completion: bool) -> typer.Typer:
    return typer.Typer(add_completion=with_completion, context_settings=HELP_SETTINGS, pretty_exceptions_enable=False)


def _whole_application() -> typer.Typer:
    app = _new_application(with_completion=True)
    app.callback(cls=PlainGroup, epilog=_EXAMPLES)(_root)
    parents = {"": app}
    for name in COMMANDS:
        group = name.rpartition(" ")[0]
        if group not in parents:
            parents[group] = typer.Typer(cls=PlainGroup, help=_GROUPS[group])
            app.add_typer(parents[group], name=group)
        register(parents[group], name, load_command(name), _run)
    return app


def _dispatch(words: list[str]) -> int:
    chosen = next((name for name in COMMANDS if words[: len(name.split())] == name.split()), None)
    if chosen:
        app, program, command = _new_application(with_completion=False), f"changelog {chosen}", load_command(chosen)
        register(app, chosen, command, _run)
        words = spelled_out(words[len(chosen.split()) :], command.flags)
    else:
        app, program, words = _whole_application(), "changelog", words or ["--help"]
    try:
        return int(app(words, prog_name=program, standalone_mode=False) or 0)
    except typer.TyperException as error:
        raise ChangelogError(f"{error.format_message().rstrip('.')}; see `{program} --help`") from None


def main() -> NoReturn:
    # A run makes a great many objects and hardly a cycle, so collecting would only cost time.
    gc.disable()
    # Unwinding, unlike dying on the spot, removes the draft of a file that is being written.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        status = _dispatch(sys.argv[1:])
    except ChangelogError as error:
        say(f"error: {error}")
        status = 1
    except OSError as error:
        say(f"error: {error}; check the path and its permissions")
        status = 1
    except KeyboardInterrupt:
        status = 130
    gc.freeze()  # Spares the interpreter one last pass over all those objects.
    sys.exit(status)
