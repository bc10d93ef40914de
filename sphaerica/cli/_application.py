"""Gathering the commands into one program."""

import importlib
import pkgutil
from pathlib import Path
from typing import Annotated

import typer

from ._usage import Command, Group


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        from .. import backend

        print(f"sphaerica {version('sphaerica')} (kernels: {backend()})")
        raise typer.Exit


def _program(
    version: Annotated[
        bool,
        typer.Option(
            "--version",
            callback=_print_version,
            is_eager=True,
            help="Show the version and the kernels in use.",
        ),
    ] = False,
) -> None:
    """Classical astronomy: verify a formula, generate code from it, or compute with it.

    `sphaerica COMMAND --help` gives each command's options.
    """


def application() -> typer.Typer:
    program = typer.Typer(
        cls=Group,
        callback=_program,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for module in pkgutil.iter_modules([str(Path(__file__).parent)]):
        if not module.name.startswith("_"):
            command = getattr(importlib.import_module(f".{module.name}", __package__), module.name)
            if isinstance(command, typer.Typer):
                program.add_typer(command, name=module.name)
            else:
                program.command(module.name, cls=Command)(command)
    return program
