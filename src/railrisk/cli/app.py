"""The `railrisk` command."""

import io
import sys
from typing import Annotated

import typer

from railrisk.cli import auditing, methods, starting
from railrisk.core.version import VERSION

app = typer.Typer(
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (starting.demo, starting.init, methods.allocate, methods.rank):
    app.command()(command)
app.command("sum")(methods.total)
for command in (methods.tree, auditing.verify, auditing.diff, auditing.sign, auditing.validate, starting.schema):
    app.command()(command)


def _version(asked: bool) -> None:
    if asked:
        print(f"railrisk {VERSION}")
        raise typer.Exit


@app.callback()
def railrisk(
    _: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Railway safety figures, with reports that can prove themselves.

    \b
    Example:
      railrisk demo

    Exit status: 0 done; 1 done, but a limit is broken or a difference was found; 2 bad input, and nothing was written.
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a name that the console cannot show is no reason to stop
    app(prog_name="railrisk")
