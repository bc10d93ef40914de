"""The books' worked examples and tables, computed again through the public interface alone.

An example computes quantities by name. What the book prints for each is in the .txt file beside it.
"""

import importlib
import inspect
import pkgutil
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import TypeAlias

from .figures import Figure
from .printed import Computed, beside, printed_tables

__all__: list[str] = []

Figures: TypeAlias = Iterable[Computed]


@dataclass(frozen=True)
class Example:
    book: str
    section: str
    line: int  # where it starts
    run: Callable[[], Figures]

    @property
    def title(self) -> str:
        return (inspect.getdoc(self.run) or "").partition("\n")[0].removesuffix(".")

    @cached_property
    def figures(self) -> list[Figure]:
        tables = printed_tables(Path(inspect.getfile(self.run)).with_suffix(".txt"))
        return beside(tables[self.run.__name__], self.run())


def example(book: str, section: str, line: int) -> Callable[[Callable[[], Figures]], Example]:
    """The first line of the function's docstring is the example's title."""
    return lambda run: Example(book, section, line, run)


@cache
def all_examples() -> list[Example]:
    modules = (
        importlib.import_module(found.name) for found in pkgutil.walk_packages(__path__, f"{__name__}.")
    )
    found = {x for module in modules for x in vars(module).values() if isinstance(x, Example)}
    return sorted(found, key=lambda x: (x.book, x.line, x.title))
