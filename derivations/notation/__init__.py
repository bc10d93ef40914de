"""Reading formulas as books print them and as people type them. No text is ever run as Python."""

from collections.abc import Collection

from sympy import Expr, Symbol

from .errors import Unreadable
from .layout import statements
from .meaning import Meaning
from .parsing import links
from .tokens import tokenize
from .vocabulary import FORMAT_1

__all__ = ["Unreadable", "read_equation"]


def read_equation(text: str, names: Collection[str] = ()) -> tuple[Expr, Expr, str, tuple[str, ...]]:
    """The sides of one equation in real symbols, how it was read, and notes on any doubtful reading.

    `names` are words that stand for one symbol each, such as the columns of a table.
    """
    names = [*names, FORMAT_1]
    found = [
        link
        for part in statements(text, tokenize(text, names), stored=True).statements
        for link in links(part, names)
    ]
    if len(found) != 1 or found[0].relation != "=":
        raise Unreadable("expected one equation", 0)
    meaning = Meaning(lambda name: Symbol(name, real=True))
    return meaning.of(found[0].left), meaning.of(found[0].right), found[0].read_as, found[0].notes
