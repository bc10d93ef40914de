"""A line of a derivation: one link of a chain a = b = c, as it was written and as it was understood."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import sympy

from ...notation.documents import Piece, Position
from ...notation.parsing import Link
from ...notation.syntax import Node
from ..numeric.equations import Pair
from . import prose
from .figures import is_rounded
from .senses import Senses


class Side(NamedTuple):
    text: str  # with its macros expanded, and blanks in place of its layout
    offset: int  # in the document


class Form(NamedTuple):
    """Scalar equations that a link stands for, with their derivatives not yet worked out."""

    pairs: tuple[Pair, ...]
    condition: str = ""
    lengths: tuple[Any, ...] = ()  # a form for each of its letters that is the length of a vector


@dataclass(eq=False)
class Line:
    index: int
    piece: Piece
    position: Position
    label: str | None = None
    problem: str = ""  # why it is unreadable
    link: Link | None = None
    sides: tuple[Side, ...] = ()
    forms: tuple[Form, ...] = ()  # the link itself, and then other ways to establish it
    whole: Form | None = None  # in a chain, its first side against this link's last
    head: Node | None = None
    previous: int | None = None  # the link before it in its chain
    is_inexact: bool = False  # written with ≈ or with dots
    is_chain_inexact: bool = False
    is_given: bool = False  # by the author's mark
    words: str = ""  # the prose that leads to it
    cites: tuple[int, ...] = ()
    glosses: tuple[int, ...] = ()  # the lines whose letters it explains: "where x = …"
    senses: Senses = field(default_factory=Senses, repr=False)

    @property
    def premise(self) -> Form | None:
        """What later lines may use. After a slip in a chain, that is what the author goes on with."""
        return self.whole or (self.forms[0] if self.forms else None)

    @cached_property
    def letters(self) -> frozenset[str]:
        pairs = (*self.forms[0].pairs, *(self.whole.pairs if self.whole else ())) if self.forms else ()
        return frozenset(x.name for pair in pairs for side in pair for x in side.free_symbols)

    @cached_property
    def stated(self) -> frozenset[str]:
        """The letters of what later lines may use."""
        pairs = self.premise.pairs if self.premise else ()
        return frozenset(x.name for pair in pairs for side in pair for x in side.free_symbols)

    @cached_property
    def subjects(self) -> frozenset[str]:
        """The letters that stand alone on the left."""
        pairs = self.premise.pairs if self.premise else ()
        return frozenset(x.name for x, y in pairs if x.is_Symbol and x not in y.free_symbols)

    @cached_property
    def hints(self) -> frozenset[str]:
        return prose.hints(self.words)

    @cached_property
    def _last_hints(self) -> frozenset[str]:
        return prose.hints(prose.last_sentence(self.words))

    @property
    def is_supposed(self) -> bool:
        return "supposing" in self._last_hints or bool(self.glosses) or bool(self.link and self.link.defines)

    @property
    def is_concluded(self) -> bool:
        return "concluding" in self._last_hints or bool(self.cites)

    @property
    def is_neglecting(self) -> bool:
        return "neglecting" in self._last_hints

    @cached_property
    def size(self) -> int:
        """How many letters, numbers, signs and functions it has."""
        nodes = self.link.walk() if self.link else ()
        return sum(node.kind not in ("sum", "product", "times") for node in nodes)

    @cached_property
    def is_measured(self) -> bool:
        """Whether it has a rounded number or a unit."""
        return self.link is not None and any(map(is_rounded, self.link.walk()))

    @property
    def has_figures(self) -> bool:
        """Whether it has any rounded number but the 1″ by which seconds are turned into radians."""
        nodes = self.link.walk() if self.link else ()
        return any(is_rounded(node) and node.text not in ("1″", "1′") for node in nodes)

    @cached_property
    def is_value(self) -> bool:
        """Whether it gives one letter, or a function of one, a number."""
        pairs = self.premise.pairs if self.premise else ()
        if len(pairs) != 1 or any(side.has(sympy.Derivative) for side in pairs[0]):
            return False
        return sorted(len(side.free_symbols) for side in pairs[0]) == [0, 1]

    @cached_property
    def is_case(self) -> bool:
        """Whether it is as x = 0 or x = x_1 is: most often true of one case, and not for long."""
        pairs = self.premise.pairs if self.premise else ()
        return self.is_value or (len(pairs) == 1 and all(x.is_Symbol and "[" not in x.name for x in pairs[0]))

    def joined(self, left: str, right: str) -> str:
        relation = self.link.relation if self.link else "="
        return f"{left} {_TEX.get(relation, relation)} {right}"


_TEX = {"≈": "\\approx", "<=": "\\le", ">=": "\\ge", "≠": "\\ne"}
