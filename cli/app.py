"""The `shopwright` command: its subcommands, and the exit code of each kind of failure."""

import gc
import sys
from importlib import import_module
from typing import Annotated, NoReturn

import typer

from ..instances.errors import InputError
from .console import ExitCode, Outlet, say
from .failures import report_failure
from .notes import show_notes
from .signals import end_process, stop_on_signals

# Each is a file here with a function `command`. The help lists them in this order.
_COMMANDS = (
    *("solve", "replan", "report", "verify", "pareto"),
    *("compare", "tune", "reproduce"),
    *("template", "convert", "generate", "export", "problems", "compile", "crosscheck"),
)

app = typer.Typer(
    help="Production scheduling: checked schedules in seconds, with proven bounds.",
    epilog="Try: shopwright solve zhang-gen-17 --out chart.png",
    no_args_is_help=True,
    add_completion=False,
    # Plain help keeps rich from loading, which would double the wait.
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["--help", "-h"], "max_content_width": 100},
)

for _name in _COMMANDS:
    app.command(_name)(import_module(f".{_name}", __package__).command)


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        say(f"shopwright {version('shopwright')}")
        raise typer.Exit


@app.callback()
def _flags(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Gives the command its own flags, which come before a subcommand."""


def main() -> NoReturn:
    stop_on_signals()
    output = Outlet(sys.stdout)
    sys.stdout, sys.stderr = output, Outlet(sys.stderr)
    show_notes()
    gc.set_threshold(50_000)  # importing the solvers makes many objects, and little garbage
    code: int = ExitCode.YES
    try:
        app(sys.argv[1:], prog_name="shopwright")
    except SystemExit as ending:
        code = int(ending.code or 0)
    except KeyboardInterrupt:
        code = ExitCode.INTERRUPTED
    except Exception as error:
        code = report_failure(error)
    if output.failure:
        cause = f"cannot be written: {output.failure.strerror}"
        code = report_failure(InputError(cause, file="standard output"))
    end_process(code)
