"""What the pipeline asks of a target."""

from collections.abc import Sequence
from typing import Protocol

from ..routines import Module


class Target(Protocol):
    """A folder here, with a `Printer` and templates. Its module is the target, and `TARGETS` names it."""

    SUMMARY: str  # what it writes, in a few words, for the command's help
    IMPORTABLE: bool  # whether the folder that it writes is a Python package

    def files(self, modules: Sequence[Module]) -> dict[str, str]:
        """The text of each file, by its relative path. The first line of each holds `templating.MARK`."""
