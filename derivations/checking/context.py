"""What the letters mean at one point of a worksheet. Each directive gives a new context."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import sympy
from sympy import Expr, Symbol

from ..language.setting import Setting
from ..notation.columns import Columns
from ..notation.conventions import is_special
from ..notation.errors import Unreadable
from ..notation.interpretation import Interpretation, interpret
from ..notation.layout import statements
from ..notation.letters import is_bold, undotted
from ..notation.meaning import Meaning
from ..notation.parsing import Link, links
from ..notation.syntax import Node
from ..notation.tokens import compound_name, tokenize
from ..notation.vocabulary import FORMAT_1
from . import premises, settings
from .column_directives import with_entries
from .solving import solutions

_ARRAYS = ("matrix", "list", "nabla", "rotation")
_OF_MATRICES = (("postfix", "T"), ("postfix", "-T"), ("call", "det"), ("call", "trace"))


def name_of(text: str) -> str:
    """The one symbol that some text is, however many letters it has."""
    tokens = tokenize(text.strip())
    if re.fullmatch(r"[A-Za-z]{3,}[0-9]*", text.strip()) and len(tokens) > 1:
        return text.strip()
    if not 0 < len(tokens) <= 4 or any(token.kind != "SYMBOL" for token in tokens):
        raise ValueError(f"{text.strip()!r} is not the name of a symbol")
    return compound_name([token.value for token in tokens])


def names_in(text: str) -> list[str]:
    return [name_of(part) for part in re.split(r"(?<!\\),(?![^{}]*\})", text)]


class Assumptions(NamedTuple):
    """The last ones that were made, with the context before them and the setting that they gave."""

    texts: tuple[str, ...]
    before: "Context"
    after: Setting


@dataclass(frozen=True)
class Context:
    setting: Setting = field(default_factory=Setting)
    letters: Mapping[str, Symbol] = field(default_factory=dict)
    functions: Mapping[str, sympy.Lambda] = field(default_factory=dict)
    chosen: bool = False  # whether a setting was named
    columns: Columns | None = None
    case: str = ""  # the special case to which a general statement has been narrowed
    stored: bool = False  # whether the readings are those of worksheet format 1
    # What has no place in a setting of real numbers is read again with each claim.
    shorthands: Mapping[str, Node] = field(default_factory=dict)
    deferred: tuple[str, ...] = ()
    assumptions: "Assumptions | None" = None

    @staticmethod
    def of(setting: str | Setting | None) -> "Context":
        if isinstance(setting, Setting):
            return Context(setting, setting.symbols, chosen=True)
        if setting is None or setting.strip().lower() in ("", "none"):
            return Context()
        return Context(*settings.named(setting), chosen=True)

    @cached_property
    def names(self) -> frozenset[str]:
        called = (name + end for name in self.functions for end in ("", "("))
        return frozenset(
            [*self.letters, *self.shorthands, *called, *["∑"] * bool(self.columns), *[FORMAT_1] * self.stored]
        )

    def symbol(self, letter: str) -> Symbol:
        """A letter that is not bound is a new symbol, even if the setting has a hidden namesake."""
        name = letter
        while name in self.setting.symbols:
            name += "~"
        return self.letters.get(letter) or Symbol(name, real=True)

    def meaning(self, sign: int = 1) -> Meaning:
        return Meaning(self.symbol, self.functions, sign=sign, setting=self.setting, columns=self.columns)

    def links(self, text: str, also: Iterable[str] = ()) -> list[Link]:
        names = self.names | set(also)
        display = statements(text, tokenize(text, names), stored=self.stored)
        return [link for part in display.statements for link in links(part, names)]

    def interpret(self, found: list[Link], primed_by: str = "") -> Interpretation:
        defined = {} if self.chosen else self.setting.defined
        return interpret(
            found,
            names=self.names,
            defined=[name for name, x in self.letters.items() if x in defined],
            counted=[name for name, x in self.letters.items() if self.setting.defined.get(x, x).is_Integer],
            shorthands=self.shorthands,
            primed_by=primed_by,
        )

    def is_rich(self, link: Link) -> bool:
        """Whether it holds more than real letters and their functions: vectors, rates, units and the like."""
        return any(map(self._is_rich, link.walk()))

    def _is_rich(self, node: Node) -> bool:
        if (
            node.kind in _ARRAYS
            or node[:2] in _OF_MATRICES
            or node.text in self.shorthands
            or is_bold(node.text)
        ):
            return True
        if self.stored:
            return False
        if node.kind == "big" and any("_" in name for name in node.symbols()):
            return True
        is_dotted = node.kind == "symbol" and node.text not in self.letters and undotted(node.text)[1]
        is_primed = node.kind == "symbol" and node.text.endswith("''") and node.text not in self.letters
        return (
            bool(is_dotted or is_primed)
            or node.kind in ("unit", "derivative")
            or node == Node("constant", "i")
        )

    def factors_in(self, text: str) -> list[str]:
        """In a definition of format 1, P_1(x + y) is a product, and brings in the letter P_1."""
        tokens = tokenize(text, self.names) if self.stored else []
        return [x.value for x in tokens if x.kind == "SYMBOL" and is_special(x.value)]

    def unbound(self, found: Iterable[Link]) -> list[str]:
        return list(
            dict.fromkeys(
                name
                for link in found
                for name in link.symbols()
                if name not in self.letters and name not in self.shorthands
            )
        )

    def free(self, letters: Iterable[str], *, constant: bool = False, integer: bool = False) -> "Context":
        context = self
        for letter in letters:
            if letter in context.letters and constant and context.letters[letter] in context.setting.ranges:
                context = premises.with_range(context, context.letters[letter], constant=True)
                continue
            context._require_new(letter)
            symbol = Symbol(context.symbol(letter).name, integer=True) if integer else context.symbol(letter)
            context = context._binding(
                letter, symbol, context.setting.free(symbol, constant=constant or integer)
            )
        return context

    def rename(self, text: str) -> "Context":
        """`u=E, w=v`: each letter on the left stands for the symbol on the right, all at once."""
        pairs = [part.split("=") for part in re.split(r"(?<!\\)[,;](?![^{}]*\})", text)]
        if any(len(pair) != 2 for pair in pairs):
            raise ValueError(f"a renaming is written u=E, not {text!r}")
        changes = {name_of(letter): name_of(meant) for letter, meant in pairs}
        strangers = [meant for meant in dict.fromkeys(changes.values()) if meant not in self.letters]
        if strangers and self.chosen:
            raise ValueError(f"the setting has no symbol {strangers[0]}; write your letter first, as in u=E")
        context = self.free(strangers)
        letters = {**context.letters, **{k: context.letters[v] for k, v in changes.items()}}
        return replace(context, letters=letters, assumptions=None)

    def forget(self, letters: Iterable[str]) -> "Context":
        gone = set(letters)
        if missing := sorted(gone - self.names):
            raise ValueError(f"{missing[0]} is not bound")
        kept = {name: value for name, value in self.letters.items() if name not in gone}
        functions = {name: value for name, value in self.functions.items() if name not in gone}
        shorthands = {name: value for name, value in self.shorthands.items() if name not in gone}
        return replace(self, letters=kept, functions=functions, shorthands=shorthands, assumptions=None)

    def let(self, text: str) -> "Context":
        """`s = …` or `f(x) = …`, several with semicolons between. Other new letters become free."""
        context = self
        for part in re.split(r"(?<!\\);", text):
            head, equals, body = part.replace(":=", "=").partition("=")
            if not equals:
                raise ValueError(f"a definition is written s = (a+b+c)/2, not {part.strip()!r}")
            call = re.fullmatch(r"([^()]*[^(){\s])\s*\((.*)\)\s*", head)
            name, variables = name_of(call[1] if call else head), names_in(call[2]) if call else []
            context._require_new(name)
            found = context.links(f"0{' ' * (len(head) - 1)}={body}", variables + context.factors_in(body))
            if len(found) != 1 or name in found[0].symbols():
                raise ValueError(
                    f"{name} must be defined by one expression, which does not hold {name} itself"
                )
            if not variables and (context.is_rich(found[0]) or is_bold(name)):
                context = context._abbreviating(name, found[0].right)
            else:
                context = context.function(name, variables, found[0].right)
        return context

    def _abbreviating(self, name: str, value: Node) -> "Context":
        used = [undotted(x)[0] for x in value.symbols()]
        for x in used:
            used += [y for y in self.shorthands.get(x, Node("")).symbols() if y not in used]
        if name in used:
            raise ValueError(f"{name} must be defined by one expression, which does not hold {name} itself")
        return replace(self, shorthands={**self.shorthands, name: value}, assumptions=None)

    def function(self, name: str, variables: list[str], body: Node) -> "Context":
        """With a name defined as a function of some variables, or of none."""
        context = self.free(x for x in _outer_symbols(body) if x not in self.letters and x not in variables)
        if not variables:
            return context._let(name, context.meaning().of(body))
        dummies = {variable: sympy.Dummy(variable, real=True) for variable in variables}
        value = replace(context, letters={**context.letters, **dummies}).meaning().of(body)
        functions = {**context.functions, name: sympy.Lambda(tuple(dummies.values()), value)}
        return replace(context, functions=functions, assumptions=None)

    def define(self, found: list[Link], letters: list[str]) -> "Context":
        """Bind new letters so that some equations hold. Where none is named, the equations say which."""
        unbound = self.unbound(found)
        alone = [link.left.text for link in found if link.left.kind == "symbol" and link.left.text in unbound]
        letters = letters or (unbound if len(unbound) <= len(found) else list(dict.fromkeys(alone)))
        if not letters:
            raise ValueError(
                "this defines nothing: "
                + ("name the symbols that it defines" if unbound else "every symbol in it is already bound")
            )
        for letter in letters:
            self._require_new(letter)
        if (
            len(found) == 1
            and [found[0].left] == [Node("symbol", x) for x in letters]
            and self.is_rich(found[0])
        ):
            return self._abbreviating(letters[0], found[0].right)
        context = self.free(letter for letter in unbound if letter not in letters)
        meaning, by_symbol = context.meaning(), {context.symbol(letter): letter for letter in letters}
        zeros = [meaning.of(link.left) - meaning.of(link.right) for link in found if link.relation == "="]
        for symbol, value in solutions(zeros, list(by_symbol)):
            context = context._let(by_symbol[symbol], value)
        return context

    def assume(self, text: str, *, at_once: bool = False) -> "Context":
        """Inequalities and equations. Those on vectors or rates wait for a claim, unless `at_once`."""
        if at_once:
            return premises.assume(self, text)
        with suppress(Unreadable):
            if any(map(self.is_rich, self.links(text))):
                return replace(self, deferred=(*self.deferred, text))
        context = premises.assume(self, text)
        before, texts = self.before_its_assumptions() or (self, ())
        return replace(context, assumptions=Assumptions((*texts, text), before, context.setting))

    def before_its_assumptions(self) -> "tuple[Context, tuple[str, ...]] | None":
        """So that they can be made again of a claim in which their letters are matrices, or vary."""
        made = self.assumptions
        return (made.before, made.texts) if made and made.after is self.setting and not self.stored else None

    def equating(self, letter: str, value: Node) -> "Context":
        """With a letter given a value, whether or not it has a range or a value already."""
        if letter not in self.letters:
            return self.function(letter, [], value)
        return self.premise(Link(Node("symbol", letter), "=", value, f"{letter} is a length", 0, ()))

    def premise(self, link: Link) -> "Context":
        """Keep the instances in which an equation or an inequality holds."""
        return premises.premise(self, link)

    def rate(self, text: str) -> "Context":
        """`dx/dt = …`: x moves with t."""
        context = self
        found = self.links(text)
        shapes = {(link.left.kind, *(part.kind for part in link.left.parts)) for link in found}
        if shapes != {("derivative", "symbol", "symbol")}:
            raise ValueError(f"a rate is written dx/dt = v, not {text!r}")
        for link in found:
            context = context.free(context.unbound([link]))
            symbol, by = (context.symbol(part.text) for part in link.left.parts)
            context = replace(
                context, setting=context.setting.moving(symbol, by=by, rate=context.meaning().of(link.right))
            )
        return context

    def _let(self, letter: str, value: Expr) -> "Context":
        symbol = self.symbol(letter)
        return with_entries(
            self._binding(letter, symbol, self.setting.covering(value).let(symbol, value)), letter
        )

    def _binding(self, letter: str, symbol: Symbol, setting: Setting) -> "Context":
        # A sum may have brought in symbols such as a_1, which no formula has named yet.
        brought = {
            name: x for name, x in setting.symbols.items() if name not in self.setting.symbols and x != symbol
        }
        return replace(self, setting=setting, letters={**brought, **self.letters, letter: symbol})

    def _require_new(self, letter: str) -> None:
        if letter in self.names:
            raise ValueError(
                f"{letter} is already bound; in a worksheet, `@forget {letter}` frees the letter"
            )


def _outer_symbols(node: Node) -> list[str]:
    """Not those under a sum or an integral, which may be its own."""
    if node.kind in ("symbol", "big"):
        return [node.text] if node.kind == "symbol" else []
    return list(dict.fromkeys(name for part in node.parts for name in _outer_symbols(part)))
