"""sphaerica eclipse"""

import typer

from ._lunar_eclipse import lunar
from ._solar_eclipse import solar
from ._usage import Command, Group

eclipse = typer.Typer(
    cls=Group,
    help="Solar and lunar eclipses: paths, maps, and what a site sees.",
    no_args_is_help=True,
    rich_markup_mode=None,
)
eclipse.command(cls=Command)(solar)
eclipse.command(cls=Command)(lunar)
